import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import { Database, PubSub } from '#platform';
import type { Sql } from '#platform';
import type { OutgoingMessage } from '../messages/outgoing-message.js';
import type { Receipt } from '../messages/receipt.js';
import type { Queue } from '../queue.entity.js';
import type { ReceiveOptions } from './assign-groups.js';
import { insertDeduplicated } from './deduplication.store.js';
import { refreshGroups } from './fifo-groups.store.js';
import {
  deleteByReceipt,
  deleteExpired,
  insertMessages,
  moveMessages,
  receiptStatesOf,
  updateVisibility,
} from './message-rows.store.js';
import type { GroupRef, ReceiptState, Sent, VisibilityChange } from './message-rows.store.js';
import { MessageSessions } from './message-sessions.store.js';
import { QueueLookupStore } from './queue-lookup.store.js';
import { findUndeliverable, receiveAny, receiveInOrder } from './receiving.store.js';
import type { Received } from './receiving.store.js';

export const EXPIRY_BATCH = 2000;
/** How often one receive removes undeliverable messages from its way, before it returns empty. */
const MAX_REMOVAL_ROUNDS = 20;
const DEAD_LETTER_BATCH = 200;

export const arrivalsTopic = (queue: { id: string }): string => `queue:${queue.id}`;

const messageCounter = new Counter({
  name: 'cloudyard_messages_total',
  help: 'Messages of all queues, by what was done with them.',
  labelNames: ['action'],
});

/**
 * Makes every change to a queue's messages. A change joins the caller's transaction, or else is on
 * disk when its promise resolves.
 */
@Injectable()
export class MessageStore {
  constructor(
    private readonly db: Database,
    private readonly sessions: MessageSessions,
    private readonly queueLookup: QueueLookupStore,
    private readonly pubSub: PubSub,
  ) {}

  /** @param messages must have passed `prepareMessage`. */
  async send(queue: Queue, messages: OutgoingMessage[]): Promise<Sent[]> {
    const sent = await this.sessions.change([queue], async (sql) => {
      const rows = await (queue.isFifo ? insertDeduplicated : insertMessages)(sql, queue, messages);
      await refreshGroups(sql, queue, messages);
      return rows;
    });
    this.report('sent', sent.length, queue);
    return sent;
  }

  /** Resolves to a batch of messages for each receiver. */
  async receive(queue: Queue, receivers: ReceiveOptions[]): Promise<Received[][]> {
    const receive = (sql: Sql) =>
      (queue.isFifo ? receiveInOrder : receiveAny)(sql, queue, receivers);
    for (let round = 1; ; round++) {
      const { batches, metUndeliverable } = await this.sessions.change([queue], receive);
      const count = batches.reduce((sum, batch) => sum + batch.length, 0);
      this.report('received', count);
      if (!metUndeliverable) return batches;
      await this.removeUndeliverable(queue);
      if (count === 0 && round < MAX_REMOVAL_ROUNDS) continue;
      // Waiting receivers must not conclude that the queue is empty.
      this.wakeReceivers(queue);
      return batches;
    }
  }

  /** Resolves to nothing for each receipt that worked, and to the state of each that did not. */
  async delete(queue: Queue, receipts: Receipt[]): Promise<(ReceiptState | undefined)[]> {
    const failures = await this.changeByReceipt(queue, receipts, deleteByReceipt);
    // In a FIFO queue, the group's next message may have waited for this.
    this.report(
      'deleted',
      failures.filter((failure) => !failure).length,
      queue.isFifo ? queue : undefined,
    );
    return failures;
  }

  /** Resolves as `delete` does. `held` means that the message would be hidden for too long. */
  async changeVisibility(
    queue: Queue,
    changes: VisibilityChange[],
  ): Promise<(ReceiptState | undefined)[]> {
    const failures = await this.changeByReceipt(queue, changes, updateVisibility);
    if (changes.some(({ seconds }) => seconds === 0)) this.wakeReceivers(queue);
    return failures;
  }

  /** Keeps others from changing a FIFO queue until the caller's transaction ends. */
  lock(queue: Queue): Promise<void> {
    return this.sessions.change([queue], () => Promise.resolve());
  }

  /** Resolves to how many were moved. Both queues are FIFO, or neither. */
  async move(from: Queue, to: Queue, seqs: number[], why: 'dead_lettered' | 'redriven') {
    const count = await this.sessions.change([from, to], async (sql) => {
      const moved = await moveMessages(sql, from, to, seqs, why === 'dead_lettered');
      for (const queue of [from, to]) await refreshGroups(sql, queue, moved);
      return moved.length;
    });
    this.report(why, count, to);
    return count;
  }

  /**
   * Deletes a batch of the messages that are past their retention, and resolves to their number.
   */
  async expire(queue: Queue): Promise<number> {
    const count = await this.sessions.change([queue], async (sql) => {
      const expired = await deleteExpired(sql, queue.store, queue.retentionSeconds, EXPIRY_BATCH);
      await refreshGroups(sql, queue, expired);
      return expired.length;
    });
    this.report('expired', count);
    return count;
  }

  /**
   * Deletes expired messages. The undeliverable ones that remain have had their last receive, and
   * move to the dead-letter queue.
   */
  private async removeUndeliverable(queue: Queue): Promise<void> {
    const { tenantId, deadLetterQueueId } = queue;
    if ((await this.expire(queue)) === EXPIRY_BATCH || !deadLetterQueueId) return;
    const deadLetterQueue = await this.queueLookup.lookUp(tenantId, deadLetterQueueId);
    if (!deadLetterQueue) return;
    const undeliverable = await this.sessions.change([queue], (sql) =>
      findUndeliverable(sql, queue, DEAD_LETTER_BATCH),
    );
    await this.move(queue, deadLetterQueue, undeliverable, 'dead_lettered');
  }

  private changeByReceipt<Entry extends Receipt>(
    queue: Queue,
    receipts: Entry[],
    change: (sql: Sql, queue: Queue, receipts: Entry[]) => Promise<(Receipt & GroupRef)[]>,
  ) {
    return this.sessions.change([queue], async (sql) => {
      const changed = await change(sql, queue, receipts);
      await refreshGroups(sql, queue, changed);
      const seqs = new Map(changed.map(({ token, seq }) => [token, seq]));
      const hasFailed = ({ token, seq }: Receipt) => seqs.get(token) !== seq;
      const failed = receipts.filter(hasFailed);
      const stateOf = failed.length > 0 ? await receiptStatesOf(sql, queue, failed) : undefined;
      return receipts.map((receipt) => (hasFailed(receipt) ? stateOf?.(receipt) : undefined));
    });
  }

  /**
   * Counts the messages in the metric.
   * @param woken the queue whose receivers may now find a message.
   */
  private report(action: string, count: number, woken?: Queue): void {
    if (count === 0) return;
    this.db.afterCommit(() => messageCounter.inc({ action }, count));
    if (woken) this.wakeReceivers(woken);
  }

  private wakeReceivers(queue: Queue): void {
    this.db.afterCommit(() => this.pubSub.publish(arrivalsTopic(queue)));
  }
}
