import { Injectable } from '@nestjs/common';
import { Counter } from 'prom-client';
import { Database, PubSub } from '#platform';
import type { Sql } from '#platform';
import type { Draft } from '../draft.js';
import type { Queue } from '../queue.entity.js';
import type { Receipt } from '../receipt.js';
import type { Want } from './deal.js';
import { insertOnce } from './deduplication.js';
import { Directory } from './directory.js';
import { regroup } from './groups.js';
import { expire, extend, insert, remove, standingsOf, transfer } from './rows.js';
import type { Extension, Sent, Standing, Touched } from './rows.js';
import { MessageSessions } from './sessions.js';
import { findUnfit, takeAny, takeInOrder } from './taking.js';
import type { Received } from './taking.js';

export const EXPIRY_BATCH = 2000;
/** How often a receive clears unfit messages out of its way before it gives up for the moment. */
const MAX_CLEARINGS = 20;
const DEAD_LETTER_BATCH = 200;

export const arrivalsTopic = (queue: { id: string }): string => `queue:${queue.id}`;

const handled = new Counter({
  name: 'cloudyard_messages_total',
  help: 'Messages of all queues, by what was done with them.',
  labelNames: ['action'],
});

/** Every change to a queue's messages. Each is on disk when it resolves, or joins a transaction. */
@Injectable()
export class MessageStore {
  constructor(
    private readonly db: Database,
    private readonly sessions: MessageSessions,
    private readonly directory: Directory,
    private readonly pubSub: PubSub,
  ) {}

  /** @param drafts as `fitted` gives them. */
  async send(queue: Queue, drafts: Draft[]): Promise<Sent[]> {
    const sent = await this.sessions.change([queue], async (sql) => {
      const rows = await (queue.isFifo ? insertOnce : insert)(sql, queue, drafts);
      await regroup(sql, queue, drafts);
      return rows;
    });
    this.tell('sent', sent.length, queue);
    return sent;
  }

  /** Resolves to a hand for each want. */
  async receive(queue: Queue, wants: Want[]): Promise<Received[][]> {
    const take = (sql: Sql) => (queue.isFifo ? takeInOrder : takeAny)(sql, queue, wants);
    for (let clearings = 1; ; clearings++) {
      const { hands, metUnfit } = await this.sessions.change([queue], take);
      const count = hands.reduce((sum, hand) => sum + hand.length, 0);
      this.tell('received', count);
      if (!metUnfit) return hands;
      await this.clear(queue);
      if (count === 0 && clearings < MAX_CLEARINGS) continue;
      // Those who wait must not take the queue for empty.
      this.ring(queue);
      return hands;
    }
  }

  /** Resolves to nothing for each receipt that worked, and to the standing of each other. */
  async delete(queue: Queue, receipts: Receipt[]): Promise<(Standing | undefined)[]> {
    const misses = await this.onHeld(queue, receipts, remove);
    // In a FIFO queue, the group's next message may have waited for this.
    this.tell('deleted', misses.filter((miss) => !miss).length, queue.isFifo ? queue : undefined);
    return misses;
  }

  /** As `delete`. A receipt that is `held` would have kept its message past the limit. */
  async extend(queue: Queue, extensions: Extension[]): Promise<(Standing | undefined)[]> {
    const misses = await this.onHeld(queue, extensions, extend);
    if (extensions.some(({ seconds }) => seconds === 0)) this.ring(queue);
    return misses;
  }

  /** Keeps others from changing a FIFO queue until the caller's transaction ends. */
  lock(queue: Queue): Promise<void> {
    return this.sessions.change([queue], () => Promise.resolve());
  }

  /** Resolves to how many were moved. Both queues are FIFO, or neither. */
  async move(from: Queue, to: Queue, seqs: number[], why: 'dead_lettered' | 'redriven') {
    const count = await this.sessions.change([from, to], async (sql) => {
      const moved = await transfer(sql, from, to, seqs, why === 'dead_lettered');
      for (const queue of [from, to]) await regroup(sql, queue, moved);
      return moved.length;
    });
    this.tell(why, count, to);
    return count;
  }

  /** Deletes a batch of what is past its retention, and resolves to how many those were. */
  async expire(queue: Queue): Promise<number> {
    const count = await this.sessions.change([queue], async (sql) => {
      const expired = await expire(sql, queue.store, queue.retentionSeconds, EXPIRY_BATCH);
      await regroup(sql, queue, expired);
      return expired.length;
    });
    this.tell('expired', count);
    return count;
  }

  /** What is left of the unfit after those that expired has had its last receive. */
  private async clear(queue: Queue): Promise<void> {
    const { tenantId, deadLetterQueueId } = queue;
    if ((await this.expire(queue)) === EXPIRY_BATCH || !deadLetterQueueId) return;
    const deadLetters = await this.directory.lookUp(tenantId, deadLetterQueueId);
    if (!deadLetters) return;
    const unfit = await this.sessions.change([queue], (sql) =>
      findUnfit(sql, queue, DEAD_LETTER_BATCH),
    );
    await this.move(queue, deadLetters, unfit, 'dead_lettered');
  }

  private onHeld<Held extends Receipt>(
    queue: Queue,
    receipts: Held[],
    act: (sql: Sql, queue: Queue, receipts: Held[]) => Promise<(Receipt & Touched)[]>,
  ) {
    return this.sessions.change([queue], async (sql) => {
      const changed = await act(sql, queue, receipts);
      await regroup(sql, queue, changed);
      const seqs = new Map(changed.map(({ token, seq }) => [token, seq]));
      const isMissed = ({ token, seq }: Receipt) => seqs.get(token) !== seq;
      const missed = receipts.filter(isMissed);
      const standingOf = missed.length > 0 ? await standingsOf(sql, queue, missed) : undefined;
      return receipts.map((receipt) => (isMissed(receipt) ? standingOf?.(receipt) : undefined));
    });
  }

  /** @param woken the queue whose receivers may now find something. */
  private tell(action: string, count: number, woken?: Queue): void {
    if (count === 0) return;
    this.db.afterCommit(() => handled.inc({ action }, count));
    if (woken) this.ring(woken);
  }

  private ring(queue: Queue): void {
    this.db.afterCommit(() => this.pubSub.publish(arrivalsTopic(queue)));
  }
}
