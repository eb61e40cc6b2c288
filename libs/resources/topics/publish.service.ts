import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, invalidField } from '#platform';
import { Ledger } from '#reconcile';
import { MAX_MESSAGE_BYTES, messageSizeOf, readAttributes } from '#resources/queues';
import { DeliveriesStore, MAX_PENDING } from './deliveries.store.js';
import type { Publication } from './delivery.entity.js';
import { EndpointSender } from './endpoint-sender.js';
import { FailedDeliveries } from './failed-deliveries.js';
import { matches } from './filter-policy.js';
import { SUBSCRIPTION, Subscription } from './subscription.entity.js';
import { SubscriptionsStore } from './subscriptions.store.js';
import type { PublishDto } from './topic.dto.js';
import { TopicsService } from './topics.service.js';

const BACKLOG_IS_FULL = `The subscription had its limit of ${MAX_PENDING} deliveries waiting.`;

/** A delivery that is to be stored. With a `refusal`, it is given up at once. */
interface NewDelivery {
  id: string;
  subscription: Subscription;
  refusal?: string;
}

/**
 * Fans a message out in the request's transaction, so that all subscriptions get it or none does.
 */
@Injectable()
export class PublishService {
  constructor(
    private readonly ledger: Ledger,
    private readonly topics: TopicsService,
    private readonly endpoints: EndpointSender,
    private readonly subscriptions: SubscriptionsStore,
    private readonly deliveries: DeliveriesStore,
    private readonly failures: FailedDeliveries,
  ) {}

  async publish(ref: string, request: PublishDto) {
    const message = publicationOf(request);
    const all = await this.subscriptions.ofTopic(await this.topics.lockShared(ref));
    const matching = all.filter(({ filterPolicy }) => matches(filterPolicy, message.attributes));
    const withProtocol = (protocol: string) =>
      matching.filter((subscription) => subscription.protocol === protocol);

    const deliveries = [
      ...(await this.webhookDeliveriesOf(withProtocol('webhook'))),
      ...(await this.sendNow([...withProtocol('function'), ...withProtocol('queue')], message)),
    ];
    if (deliveries.length > 0) await this.storeDeliveries(message, deliveries);
    const failed = deliveries.filter(({ refusal }) => refusal).length;
    return { id: message.id, matched: matching.length, failed };
  }

  private async webhookDeliveriesOf(subscriptions: Subscription[]): Promise<NewDelivery[]> {
    if (subscriptions.length === 0) return [];
    const pending = await this.deliveries.countPending(subscriptions.map(({ id }) => id));
    return subscriptions.map((subscription) => ({
      id: randomUUID(),
      subscription,
      refusal: pending.get(subscription.id) === MAX_PENDING ? BACKLOG_IS_FULL : undefined,
    }));
  }

  /** Resolves to a delivery for each queue or function that refused the message. */
  private async sendNow(subscriptions: Subscription[], message: Publication) {
    const deliveries: NewDelivery[] = [];
    for (const subscription of subscriptions) {
      const refusal = await this.endpoints.trySend(subscription, message);
      if (refusal) deliveries.push({ id: randomUUID(), subscription, refusal });
    }
    return deliveries;
  }

  private async storeDeliveries(message: Publication, deliveries: NewDelivery[]): Promise<void> {
    await this.deliveries.insert(message, deliveries, currentActor());
    for (const { id, subscription, refusal } of deliveries) {
      if (refusal) await this.failures.giveUp(id, subscription, message, refusal);
    }
    const subscriptionIds = deliveries.map(({ subscription }) => subscription.id);
    this.ledger.remindAfterCommit(SUBSCRIPTION, subscriptionIds);
  }
}

function publicationOf({ message: body, attributes: given, group_id }: PublishDto): Publication {
  const attributes = readAttributes(given);
  const bytes = messageSizeOf({ body, attributes });
  if (bytes > MAX_MESSAGE_BYTES) {
    const fault = `is ${bytes} bytes with its attributes, which is over the limit of ${MAX_MESSAGE_BYTES}`;
    throw invalidField('message', fault);
  }
  const senderId = currentActor().userId;
  return { id: randomUUID(), senderId, groupId: group_id ?? null, bytes, attributes, body };
}
