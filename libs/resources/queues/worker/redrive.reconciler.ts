import { Injectable } from '@nestjs/common';
import { LessThanOrEqual } from 'typeorm';
import { BYTES_PER_MB, Database, FOR_UPDATE, SECOND_MS } from '#platform';
import { blocked, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Queue } from '../queue.entity.js';
import { Redrive, REDRIVE } from '../redrive.entity.js';
import { headOfGroup } from '../store/groups.js';
import { MessageStore } from '../store/message-store.js';
import { Message } from '../store/message.entity.js';

const BATCH_MESSAGES = 500;
const BATCH_BYTES = 16 * BYTES_PER_MB;

interface Letter {
  seq: number;
  sourceQueueId: string | null;
  /** It is hidden, or behind one of its FIFO group that is hidden or has been left. */
  isHeld: boolean;
}

/** Each batch moves in the transaction that counts it, so no crash loses or repeats a message. */
@Injectable()
export class RedriveReconciler extends Reconciler {
  readonly kind = REDRIVE;

  constructor(
    private readonly db: Database,
    private readonly store: MessageStore,
  ) {
    super();
  }

  reconcile(run: Run): Promise<Outcome> {
    return run.write(async () => {
      const redrives = this.db.unscoped(Redrive);
      const where = { id: run.id, status: 'RUNNING' } as const;
      const redrive = await redrives.findOne({ where, lock: FOR_UPDATE });
      if (!redrive) return gone();

      const queue = await this.db.unscoped(Queue).findOneByOrFail({ id: redrive.queueId });
      await this.store.lock(queue);
      const letters = await this.next(redrive, queue);
      await this.move(redrive, queue, letters);
      const { moved, stranded, lastSeq, perSecond } = redrive;
      const afterSeq = letters.at(-1)?.seq ?? lastSeq;
      const isOver = afterSeq >= lastSeq;
      const end = isOver && endOf(redrive, await this.countLeft(redrive, queue));
      await redrives.update(run.id, { moved, stranded, afterSeq, ...end });
      return isOver ? gone() : blocked(perSecond ? SECOND_MS : 0, 'It is moving messages.');
    });
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    if (!isFailure) return;
    const end = { status: 'FAILED', statusReason: reason, finishedAt: new Date() } as const;
    await this.db.unscoped(Redrive).update({ id, status: 'RUNNING' }, end);
  }

  private next({ afterSeq, lastSeq, perSecond }: Redrive, queue: Queue): Promise<Letter[]> {
    return this.db.query<Letter>(
      `SELECT seq, source_queue_id AS "sourceQueueId", greatest(visible_at, (
         SELECT ready_at FROM message_groups WHERE store = $1 AND group_id = next.group_id
       )) > statement_timestamp() OR ($6 AND (
         SELECT seq <= $2 FROM (${headOfGroup('next.group_id', 1)}) head)) AS "isHeld"
       FROM (SELECT seq, source_queue_id, visible_at, group_id, sum(bytes) OVER (ORDER BY seq) AS bytes
             FROM messages WHERE store = $1 AND seq > $2 AND seq <= $3 ORDER BY seq LIMIT $4) next
       WHERE bytes <= $5 ORDER BY seq`,
      [queue.store, afterSeq, lastSeq, perSecond ?? BATCH_MESSAGES, BATCH_BYTES, queue.isFifo],
    );
  }

  private countLeft({ lastSeq }: Redrive, { store }: Queue): Promise<number> {
    return this.db.unscoped(Message).countBy({ store, seq: LessThanOrEqual(lastSeq) });
  }

  private async move(redrive: Redrive, queue: Queue, letters: Letter[]): Promise<void> {
    const { tenantId, isFifo } = queue;
    const bound = new Map<string | null, number[]>();
    for (const { seq, sourceQueueId, isHeld } of letters) {
      const id = redrive.destinationId ?? sourceQueueId;
      if (!isHeld) bound.set(id, [...(bound.get(id) ?? []), seq]);
    }
    for (const [id, seqs] of bound) {
      const to = id && (await this.db.unscoped(Queue).findOneBy({ id, tenantId, isFifo }));
      if (to) redrive.moved += await this.store.move(queue, to, seqs, 'redriven');
      else redrive.stranded += seqs.length;
    }
  }
}

function endOf({ stranded }: Redrive, left: number): Partial<Redrive> {
  const finishedAt = new Date();
  if (stranded === 0) {
    const held = `${left} messages were left, since they or the first of their group were hidden.`;
    return { status: 'COMPLETED', statusReason: left > 0 ? held : null, finishedAt };
  }
  const statusReason = `${stranded} messages were left, since they have no queue to go to: it is deleted, or they were sent here directly.`;
  return { status: 'FAILED', statusReason, finishedAt };
}
