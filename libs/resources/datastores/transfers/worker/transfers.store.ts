import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, databaseNow, FOR_UPDATE } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { Run } from '#reconcile';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { StoredDumps } from '../stored-dumps.store.js';
import { Transfer } from '../transfer.entity.js';
import type { Ending } from '../transfer.entity.js';

/** How workers read and write a transfer's row. */
@Injectable()
export class TransfersStore {
  constructor(
    private readonly db: Database,
    private readonly dumps: StoredDumps,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  private get transfers() {
    return this.db.unscoped(Transfer);
  }

  find(id: string): Promise<Transfer | null> {
    return this.transfers.findOneBy({ id });
  }

  async undoSqlOf({ id }: Transfer): Promise<string> {
    const found = await this.transfers.findOneOrFail({
      where: { id },
      select: { id: true, undoSql: true },
    });
    return found.undoSql ?? '';
  }

  /** The commit is copied into the object too. A dump that it replaces is released. */
  update(run: Run, transfer: Transfer, fields: Partial<Transfer>): Promise<void> {
    return run.write(async () => {
      if (fields.blob !== undefined) await this.dumps.release(transfer);
      await this.transfers.update(transfer.id, fields);
      this.db.afterCommit(() => Object.assign(transfer, fields));
    });
  }

  /** Call this in a transaction. */
  async explain(id: string, statusReason: string): Promise<void> {
    await this.transfers.update({ id, finishedAt: IsNull() }, { statusReason });
  }

  /** The first ending that is recorded stays. */
  async fail(run: Run, { id }: Transfer, why: string): Promise<void> {
    const ending = { status: 'FAILED', reason: sanitizeReason(why) } as const;
    await run.write(() => this.transfers.update({ id, ending: IsNull() }, { ending }));
  }

  finish(run: Run, { id, setId, direction }: Transfer, { status, reason }: Ending): Promise<void> {
    return run.write(async () => {
      const transfer = await this.transfers.findOneOrFail({ where: { id }, lock: FOR_UPDATE });
      const keepsDump = direction === 'export' && status === 'SUCCEEDED';
      await this.update(run, transfer, {
        status,
        statusReason: reason,
        step: null,
        sealedUrl: null,
        undoSql: '',
        finishedAt: databaseNow(),
        ...(!keepsDump && { blob: null }),
      });
      const primary = (await this.replicaSets.find(setId))?.primary;
      const details = { transfer_id: id, reason: reason ?? undefined };
      if (primary)
        await this.replicaSets.recordEvent(
          primary,
          `${direction}_${status.toLowerCase()}`,
          details,
        );
    });
  }

  /** Call this in a transaction. A request may have deleted it first. */
  async drop({ id }: Transfer): Promise<void> {
    const transfer = await this.transfers.findOne({ where: { id }, lock: FOR_UPDATE });
    if (transfer) await this.dumps.dropWithRow(transfer);
  }
}
