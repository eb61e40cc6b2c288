import { Injectable } from '@nestjs/common';
import { History } from '#resources/history';
import { DeliveriesStore } from './deliveries.store.js';
import type { Publication } from './delivery.entity.js';
import { QueueSender } from './queue-sender.js';
import { Subscription } from './subscription.entity.js';

/** Ends the deliveries that cannot succeed, in the transaction of a publish or of a worker. */
@Injectable()
export class FailedDeliveries {
  constructor(
    private readonly deliveries: DeliveriesStore,
    private readonly queues: QueueSender,
    private readonly history: History,
  ) {}

  /** The message goes to the dead-letter queue, or else is kept for a redrive of the delivery. */
  async giveUp(id: string, subscription: Subscription, message: Publication, why: string) {
    const { deadLetterQueueId: queueId } = subscription;
    const refusal = queueId && (await this.queues.trySend(queueId, subscription, message));
    const status = queueId && !refusal ? 'DEAD_LETTERED' : 'FAILED';
    const reason = refusal ? `${why} Nor did the dead-letter queue take it. ${refusal}` : why;
    await this.deliveries.finish(id, status, reason);
    if (subscription.protocol === 'outbox') return;
    const details = { delivery_id: id, message_id: message.id, status, reason };
    await this.history.event('subscription.undelivered', subscription, details);
  }
}
