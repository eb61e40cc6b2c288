import { Injectable } from '@nestjs/common';
import { FunctionTargets } from '#platform';
import type { Publication } from './delivery.entity.js';
import { QueueSender } from './queue-sender.js';
import type { Subscription } from './subscription.entity.js';
import { topicIdOf } from './subscription.entity.js';

/** Sends a message to a subscribed queue or function, within the current transaction. */
@Injectable()
export class EndpointSender {
  constructor(
    private readonly queues: QueueSender,
    private readonly functions: FunctionTargets,
  ) {}

  /** Resolves to why the endpoint refused the message, or to nothing if it accepted it. */
  async trySend(subscription: Subscription, message: Publication): Promise<string | undefined> {
    const { id, protocol, endpoint } = subscription;
    const topicId = topicIdOf(subscription);
    if (protocol === 'queue') return this.queues.trySend(endpoint, subscription, message);
    const details = { topic_id: topicId, message_id: message.id, attributes: message.attributes };
    const source = { type: 'topic', id, details } as const;
    return (await this.functions.enqueue(endpoint, message.body, source)).refusal;
  }
}
