import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, Database, invalidField, Keyring } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { DeliveriesStore } from './deliveries.store.js';
import { EndpointResolver } from './endpoint-resolver.js';
import type { SubscribeDto } from './subscription.dto.js';
import { Subscription, SUBSCRIPTION, topicIdOf } from './subscription.entity.js';
import { TopicsService } from './topics.service.js';
import { newSigningSecret } from './webhook-signature.js';

const MAX_IN_TENANT = 500;
const MAX_IN_TOPIC = 100;

@Injectable()
export class SubscriptionsService {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly ledger: Ledger,
    private readonly topics: TopicsService,
    private readonly deliveries: DeliveriesStore,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly endpoints: EndpointResolver,
    private readonly dependencies: Dependencies,
  ) {}

  private get subscriptions() {
    return this.db.owned(Subscription, 'subscription');
  }

  async create(topicRef: string, request: SubscribeDto) {
    const { protocol, dead_letter_queue_id: deadLetterRef } = request;
    await this.quotas.lock();
    const { id: topicId, name } = await this.topics.lock(topicRef);
    const endpoint = await this.endpoints.resolve(request);
    const deadLetterQueueId = deadLetterRef
      ? await this.endpoints.writableQueueId(deadLetterRef)
      : null;
    if (deadLetterQueueId === endpoint) {
      throw invalidField('dead_letter_queue_id', 'must not be the queue that is subscribed');
    }
    await this.assertCanSubscribe(topicId, endpoint);

    const id = randomUUID();
    const secret = protocol === 'webhook' ? newSigningSecret() : undefined;
    const subscription = await this.subscriptions.insert({
      id,
      topicId,
      protocol,
      endpoint,
      deadLetterQueueId,
      filterPolicy: request.filter_policy,
      maxAttempts: request.max_attempts,
      sealedSecret: secret ? this.keyring.seal(secret, id) : null,
    });
    if (protocol === 'function') await this.dependencies.add(id, 'target', endpoint);
    await this.history.record('subscription.create', subscription, { topic: name, protocol });
    // Creates the subscription's entry in the ledger, which publishes then wake.
    await this.ledger.request(SUBSCRIPTION, subscription);
    return { subscription, secret };
  }

  async list(topicRef: string, query: PageQuery): Promise<Page<Subscription>> {
    const { id: topicId } = await this.topics.get(topicRef);
    return this.subscriptions.page(query, { where: { topicId } });
  }

  get(id: string): Promise<Subscription> {
    return this.subscriptions.get(id);
  }

  /** Resolves to how many messages the subscription had not received. */
  async delete(id: string): Promise<number> {
    const subscription = await this.lock(id);
    const dropped = await this.deliveries.countUndelivered([subscription.id]);
    await this.subscriptions.delete(subscription);
    await this.history.record('subscription.delete', subscription, { dropped });
    await this.ledger.request(SUBSCRIPTION, subscription);
    return dropped;
  }

  /** The topic's lock covers its subscriptions. */
  async lock(id: string): Promise<Subscription> {
    await this.topics.lock(topicIdOf(await this.get(id)));
    return this.get(id);
  }

  private async assertCanSubscribe(topicId: string, endpoint: string): Promise<void> {
    const [existing] = await this.subscriptions.find({ topicId, endpoint });
    if (existing) {
      const message = `This endpoint is subscribed to the topic already, as ${existing.id}.`;
      throw new ApiError('CONFLICT', message, { subscription_id: existing.id });
    }
    await this.subscriptions.assertBelowLimit(MAX_IN_TOPIC, { topicId });
    await this.subscriptions.assertBelowLimit(MAX_IN_TENANT);
  }
}
