import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { DeliveriesStore } from './deliveries.store.js';
import { SUBSCRIPTION, Subscription } from './subscription.entity.js';
import { Topic } from './topic.entity.js';

const MAX_TOPICS = 200;

@Injectable()
export class TopicsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly deliveries: DeliveriesStore,
    private readonly quotas: Quotas,
    private readonly history: History,
  ) {}

  private get topics() {
    return this.db.owned(Topic, 'topic');
  }

  async create(name: string): Promise<Topic> {
    await this.quotas.lock();
    await this.topics.assertBelowLimit(MAX_TOPICS);
    const topic = await this.topics.insert({ name });
    await this.history.record('topic.create', topic, { name });
    return topic;
  }

  list(query: PageQuery): Promise<Page<Topic>> {
    return this.topics.page(query);
  }

  @Handles(grantableOf('notify'))
  get(ref: string): Promise<Topic> {
    return this.topics.get(ref);
  }

  /**
   * Locks the topic exclusively. A row lock would not do, since a stream of publishes that share it
   * could keep this waiting for ever.
   */
  async lock(ref: string): Promise<Topic> {
    const { id } = await this.get(ref);
    await this.db.lockOne('topic', id);
    return this.get(id);
  }

  /** Keeps the topic and its subscriptions as they are, until the transaction ends. */
  async lockShared(ref: string): Promise<Topic> {
    const { id } = await this.get(ref);
    await this.db.shareOne('topic', id);
    return this.get(id);
  }

  /** Resolves to how many messages the topic's subscriptions had not received. */
  async delete(ref: string): Promise<number> {
    const topic = await this.lock(ref);
    const subscriptions = await this.db
      .owned(Subscription, 'subscription')
      .find({ topicId: topic.id });
    const dropped = await this.deliveries.countUndelivered(subscriptions.map(({ id }) => id));
    await this.topics.delete(topic);
    await this.history.record('topic.delete', topic, { name: topic.name, dropped });
    await this.ledger.requestAll(
      subscriptions.map((resource) => ({ kind: SUBSCRIPTION, resource })),
    );
    return dropped;
  }
}
