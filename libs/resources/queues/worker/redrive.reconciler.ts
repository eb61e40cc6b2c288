import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE, SECOND_MS } from '#platform';
import { blocked, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Queue } from '../queue.entity.js';
import { REDRIVE, Redrive } from '../redrives/redrive.entity.js';
import { RedrivesStore } from '../redrives/redrives.store.js';
import type { MessageToRedrive } from '../redrives/redrives.store.js';
import { MessageStore } from '../store/message.store.js';

/** Each batch moves in the transaction that counts it, so no crash loses or repeats a message. */
@Injectable()
export class RedriveReconciler extends Reconciler {
  readonly kind = REDRIVE;

  constructor(
    private readonly db: Database,
    private readonly messages: MessageStore,
    private readonly store: RedrivesStore,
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
      await this.messages.lock(queue);
      const batch = await this.store.nextBatch(redrive, queue);
      await this.move(redrive, queue, batch);
      const { moved, unroutable, lastSeq, perSecond } = redrive;
      const afterSeq = batch.at(-1)?.seq ?? lastSeq;
      const isOver = afterSeq >= lastSeq;
      const end = isOver && finalStatusOf(redrive, await this.store.countRemaining(redrive, queue));
      await redrives.update(run.id, { moved, unroutable, afterSeq, ...end });
      return isOver ? gone() : blocked(perSecond ? SECOND_MS : 0, 'It is moving messages.');
    });
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    if (!isFailure) return;
    const end = { status: 'FAILED', statusReason: reason, finishedAt: new Date() } as const;
    await this.db.unscoped(Redrive).update({ id, status: 'RUNNING' }, end);
  }

  private async move(redrive: Redrive, queue: Queue, batch: MessageToRedrive[]): Promise<void> {
    const { tenantId, isFifo } = queue;
    const byDestination = new Map<string | null, number[]>();
    for (const { seq, sourceQueueId, isBlocked } of batch) {
      const id = redrive.destinationId ?? sourceQueueId;
      if (!isBlocked) byDestination.set(id, [...(byDestination.get(id) ?? []), seq]);
    }
    for (const [id, seqs] of byDestination) {
      const destination = id && (await this.db.unscoped(Queue).findOneBy({ id, tenantId, isFifo }));
      if (destination)
        redrive.moved += await this.messages.move(queue, destination, seqs, 'redriven');
      else redrive.unroutable += seqs.length;
    }
  }
}

function finalStatusOf({ unroutable }: Redrive, left: number): Partial<Redrive> {
  const finishedAt = new Date();
  if (unroutable === 0) {
    const reason = `${left} messages were left, since they or the first of their group were hidden.`;
    return { status: 'COMPLETED', statusReason: left > 0 ? reason : null, finishedAt };
  }
  const statusReason = `${unroutable} messages were left, since they have no queue to go to: it is deleted, or they were sent here directly.`;
  return { status: 'FAILED', statusReason, finishedAt };
}
