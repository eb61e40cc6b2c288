import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { BYTES_PER_MB, Database } from '#platform';
import { Queue } from '../queue.entity.js';
import { headOfGroup } from '../store/fifo-groups.store.js';
import { Message } from '../store/message.entity.js';
import { Redrive } from './redrive.entity.js';

const BATCH_MESSAGES = 500;
const BATCH_BYTES = 16 * BYTES_PER_MB;

export interface MessageToRedrive {
  seq: number;
  sourceQueueId: string | null;
  /** The message is hidden, or is behind one of its FIFO group that is hidden or was left behind. */
  isBlocked: boolean;
}

/** Reads the messages that a redrive is to move. */
@Injectable()
export class RedrivesStore {
  constructor(private readonly db: Database) {}

  /** The `seq` of the queue's newest message, or 0 if the queue is empty. */
  async lastSeqOf(queue: Queue): Promise<number> {
    const [last] = await this.db.query<{ seq: number }>(
      'SELECT seq FROM messages WHERE store = $1 ORDER BY seq DESC LIMIT 1',
      [queue.store],
    );
    return last?.seq ?? 0;
  }

  nextBatch({ afterSeq, lastSeq, perSecond }: Redrive, queue: Queue): Promise<MessageToRedrive[]> {
    return this.db.query<MessageToRedrive>(
      `SELECT seq, source_queue_id AS "sourceQueueId", greatest(visible_at, (
         SELECT ready_at FROM message_groups WHERE store = $1 AND group_id = next.group_id
       )) > statement_timestamp() OR ($6 AND (
         SELECT seq <= $2 FROM (${headOfGroup('next.group_id', 1)}) head)) AS "isBlocked"
       FROM (SELECT seq, source_queue_id, visible_at, group_id, sum(bytes) OVER (ORDER BY seq) AS bytes
             FROM messages WHERE store = $1 AND seq > $2 AND seq <= $3 ORDER BY seq LIMIT $4) next
       WHERE bytes <= $5 ORDER BY seq`,
      [queue.store, afterSeq, lastSeq, perSecond ?? BATCH_MESSAGES, BATCH_BYTES, queue.isFifo],
    );
  }

  /** How many of the messages that the redrive was to move are still in the queue. */
  countRemaining({ lastSeq }: Redrive, { store }: Queue): Promise<number> {
    return this.db.unscoped(Message).countBy({ store, seq: LessThanOrEqual(lastSeq) });
  }
}
