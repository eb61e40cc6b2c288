import { Inject, Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_MB, quote, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { MessageStore, prepareMessage, QueueLookupStore } from '#resources/queues';
import type { OutgoingMessage } from '#resources/queues';
import type { Publication } from './delivery.entity.js';
import type { Subscription } from './subscription.entity.js';
import { topicIdOf } from './subscription.entity.js';

/** Puts a published message in a queue, within the current transaction. */
@Injectable()
export class QueueSender {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly queueLookup: QueueLookupStore,
    private readonly store: MessageStore,
  ) {}

  /** Resolves to why the queue refused the message, or to nothing if it accepted it. */
  async trySend(queueId: string, subscription: Subscription, message: Publication) {
    const { tenantId } = subscription;
    const queue = await this.queueLookup.lookUp(tenantId, queueId);
    if (!queue) return `The queue ${queueId} has been deleted.`;
    const limitMb = this.settings.CLOUDYARD_QUEUE_MAX_MB;
    if (queue.storedBytes >= limitMb * BYTES_PER_MB) {
      return `The queue ${quote(queue.name)} holds its limit of ${limitMb} MiB.`;
    }

    const { id, body, attributes, senderId, groupId } = message;
    // Each publish has its own deduplication id, so that a FIFO queue never takes two for a repeat.
    const fifoIds = queue.isFifo && {
      groupId: groupId ?? topicIdOf(subscription),
      deduplicationId: `${id}:${subscription.id}`,
    };
    let prepared: OutgoingMessage;
    try {
      prepared = prepareMessage(queue, { body, attributes, senderId, ...fifoIds });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return `The queue ${quote(queue.name)} refused it: ${error.message}.`;
    }
    await this.store.send(queue, [prepared]);
    return undefined;
  }
}
