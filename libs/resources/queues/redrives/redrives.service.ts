import { Injectable } from '@nestjs/common';
import { Database, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { QueueError } from '../queue-error.js';
import { Queue } from '../queue.entity.js';
import { QueueDepthsStore } from '../store/queue-depths.store.js';
import { REDRIVE, Redrive } from './redrive.entity.js';
import { RedrivesStore } from './redrives.store.js';

@Injectable()
export class RedrivesService {
  constructor(
    private readonly db: Database,
    private readonly depths: QueueDepthsStore,
    private readonly store: RedrivesStore,
    private readonly ledger: Ledger,
    private readonly history: History,
  ) {}

  private get queues() {
    return this.db.owned(Queue, 'queue');
  }

  private get redrives() {
    return this.db.owned(Redrive, 'redrive');
  }

  async start(ref: string, destination?: string, perSecond?: number): Promise<Change<Redrive>> {
    const queue = await this.queues.lock(ref);
    if ((await this.redrives.count({ queueId: queue.id, status: 'RUNNING' })) > 0) {
      const message = `A redrive of ${quote(queue.name)} is running. Wait for it, or cancel it.`;
      throw new QueueError('UnsupportedOperation', message);
    }
    const destinationId = await this.destinationOf(queue, destination);
    const { visible, inFlight, delayed } = await this.depths.of(queue);
    const lastSeq = await this.store.lastSeqOf(queue);
    const redrive = await this.redrives.insert({
      queueId: queue.id,
      destinationId,
      perSecond,
      status: 'RUNNING',
      total: visible + inFlight + delayed,
      lastSeq,
    });
    await this.history.record('queue.redrive', queue, {
      name: queue.name,
      redrive_id: redrive.id,
      destination_queue_id: destinationId ?? undefined,
      total: redrive.total,
    });
    const work = [{ kind: REDRIVE, resource: redrive }];
    return this.ledger.changeThrough(
      work,
      Redrive,
      redrive,
      (current) => current?.status !== 'RUNNING',
    );
  }

  async list(ref: string, query: PageQuery): Promise<Page<Redrive>> {
    const { id: queueId } = await this.queues.get(ref);
    return this.redrives.page(query, { where: { queueId }, newestFirst: true });
  }

  /** What has been moved stays moved. */
  async cancel(id: string, ref?: string): Promise<Redrive> {
    const within = ref === undefined ? {} : { queueId: (await this.queues.get(ref)).id };
    const redrive = await this.redrives.within(within).lock(id);
    if (redrive.status !== 'RUNNING') {
      throw new QueueError('UnsupportedOperation', `The redrive is ${redrive.status} already.`);
    }
    await this.history.record(
      'queue.cancel_redrive',
      { id: redrive.queueId },
      { redrive_id: id, moved: redrive.moved },
    );
    return this.redrives.update(redrive, { status: 'CANCELLED', finishedAt: new Date() });
  }

  private async destinationOf(queue: Queue, ref?: string): Promise<string | null> {
    const invalid = (message: string) => new QueueError('InvalidParameterValue', message);
    if (ref === undefined) {
      if ((await this.queues.count({ deadLetterQueueId: queue.id })) > 0) return null;
      throw invalid(`${quote(queue.name)} is no queue's dead-letter queue. Name a destination.`);
    }
    const { id, isFifo } = await this.queues.get(ref);
    if (id === queue.id) throw invalid('The destination must be another queue than the source.');
    if (isFifo === queue.isFifo) return id;
    throw invalid('The source and the destination must both be FIFO queues, or neither.');
  }
}
