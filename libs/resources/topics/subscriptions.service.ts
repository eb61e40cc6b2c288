import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  currentActor,
  Database,
  FunctionTargets,
  invalidField,
  Keyring,
  permits,
  urlFault,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { Queue } from '#resources/queues';
import { Deliveries, MAX_PENDING } from './deliveries.js';
import type { DeliveriesQuery } from './delivery.dto.js';
import { Delivery, TopicMessage } from './delivery.entity.js';
import { newSigningSecret } from './signature.js';
import type { SubscribeDto } from './subscription.dto.js';
import { SUBSCRIPTION, Subscription } from './subscription.entity.js';
import { TopicsService } from './topics.service.js';

const MAX_IN_TENANT = 500;
const MAX_IN_TOPIC = 100;

@Injectable()
export class SubscriptionsService {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly ledger: Ledger,
    private readonly topics: TopicsService,
    private readonly deliveries: Deliveries,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly functions: FunctionTargets,
    private readonly dependencies: Dependencies,
  ) {}

  private get subscriptions() {
    return this.db.owned(Subscription, 'subscription');
  }

  async create(topicRef: string, request: SubscribeDto) {
    const { protocol, dead_letter_queue_id: deadLetterRef } = request;
    await this.quotas.lock();
    const { id: topicId, name } = await this.topics.lock(topicRef);
    const endpoint = await this.endpointOf(request);
    const deadLetterQueueId = deadLetterRef ? await this.writableQueue(deadLetterRef) : null;
    if (deadLetterQueueId === endpoint) {
      throw invalidField('dead_letter_queue_id', 'must not be the queue that is subscribed');
    }
    await this.assertRoom(topicId, endpoint);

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
    // Gives it the entry in the ledger that publishes remind.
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

  /** Resolves to how many messages it had not received. */
  async delete(id: string): Promise<number> {
    const subscription = await this.lock(id);
    const dropped = await this.deliveries.undelivered([subscription.id]);
    await this.subscriptions.delete(subscription);
    await this.history.record('subscription.delete', subscription, { dropped });
    await this.ledger.request(SUBSCRIPTION, subscription);
    return dropped;
  }

  async listDeliveries(id: string, query: DeliveriesQuery): Promise<Page<Delivery>> {
    const { id: subscriptionId } = await this.get(id);
    const where = { subscriptionId, ...(query.status && { status: query.status }) };
    return this.db.owned(Delivery, 'delivery').page(query, { where, newestFirst: true });
  }

  /** With its message, if that has reached no endpoint and no queue. A viewer sees no message. */
  async getDelivery(id: string) {
    const delivery = await this.db.owned(Delivery, 'delivery').get(id);
    const isKept = delivery.status === 'PENDING' || delivery.status === 'FAILED';
    const isShown = isKept && permits(currentActor().permissions, 'notify:publish');
    const messages = this.db.unscoped(TopicMessage);
    const message = isShown ? await messages.findOneBy({ id: delivery.messageId }) : null;
    return { delivery, message };
  }

  /** Gives the oldest failed deliveries new attempts, as far as there is room. Resolves to how many. */
  async redrive(id: string): Promise<number> {
    const subscription = await this.lock(id);
    const pending = (await this.deliveries.pending([subscription.id])).get(subscription.id) ?? 0;
    const { length: count } = await this.db.query(
      `UPDATE deliveries SET status = 'PENDING', status_reason = NULL, attempts = 0,
         next_attempt_at = now(), finished_at = NULL, updated_at = now()
       WHERE id IN (SELECT id FROM deliveries WHERE subscription_id = $1 AND status = 'FAILED'
                    ORDER BY position LIMIT $2)
       RETURNING 1`,
      [subscription.id, MAX_PENDING - pending],
    );
    await this.history.record('subscription.redrive', subscription, { count });
    await this.ledger.request(SUBSCRIPTION, subscription);
    return count;
  }

  private async lock(id: string): Promise<Subscription> {
    await this.topics.lock((await this.get(id)).topicId);
    return this.get(id);
  }

  private async endpointOf({ protocol, endpoint }: SubscribeDto): Promise<string> {
    if (protocol === 'function') return this.functions.reserve(endpoint);
    const fault = urlFault(endpoint);
    if (protocol === 'webhook') {
      if (fault) throw invalidField('endpoint', fault);
      return endpoint;
    }
    if (fault) return this.writableQueue(endpoint);
    throw invalidField(
      'endpoint',
      "must be a queue's id or name. A URL needs the protocol webhook",
    );
  }

  private async writableQueue(ref: string): Promise<string> {
    assertPermitted('queue:write');
    return (await this.db.owned(Queue, 'queue').get(ref)).id;
  }

  private async assertRoom(topicId: string, endpoint: string): Promise<void> {
    const [twin] = await this.subscriptions.find({ topicId, endpoint });
    if (twin) {
      const message = `This endpoint is subscribed to the topic already, as ${twin.id}.`;
      throw new ApiError('CONFLICT', message, { subscription_id: twin.id });
    }
    await this.subscriptions.assertRoom(MAX_IN_TOPIC, { topicId });
    await this.subscriptions.assertRoom(MAX_IN_TENANT);
  }
}
