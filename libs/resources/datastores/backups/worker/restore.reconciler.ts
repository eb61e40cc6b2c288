import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { DamagedBlob, Database, messageOf, SECOND_MS } from '#platform';
import { blocked, shouldRetry, done, failed, Ledger, Reconciler, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { damageOf, SnapshotContents, SnapshotCatalog } from '#resources/snapshots';
import { Datastore, RESTORE } from '../../datastore.entity.js';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import type { RestoreSource } from '../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { Backends } from '../../worker/backends.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';

const RETRIES = 2;

/**
 * Restores a snapshot into a new database or cache. No client can reach that until the snapshot has
 * matched its checksum.
 */
@Injectable()
export class RestoreReconciler extends Reconciler {
  readonly kind = RESTORE;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
    private readonly snapshots: SnapshotCatalog,
    private readonly contents: SnapshotContents,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const datastore = await this.db.unscoped(Datastore).findOneBy({ id: run.id });
    const rows =
      datastore && !datastore.deletedAt ? await this.replicaSets.find(datastore.setId) : undefined;
    const restoreSource = rows?.set.restoreSource;
    if (!rows || !restoreSource || restoreSource.failure) return done();

    const outcome = await this.restore(rows, restoreSource, run);
    if (outcome && outcome.is !== 'failed') return outcome;
    const { set } = rows;
    await run.write(async () => {
      const remainingSource = outcome
        ? { ...restoreSource, failure: sanitizeReason(outcome.reason) }
        : null;
      await this.db.unscoped(ReplicaSet).update(set.id, { restoreSource: remainingSource });
      await this.replicaSets.releaseRestoreSource(set);
      await this.ledger.request(REPLICA_SET, set);
    });
    return done();
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.db.unscoped(Datastore).update({ id, deletedAt: IsNull() }, { statusReason: reason });
  }

  private async restore(
    rows: ReplicaSetRows,
    { snapshotId }: RestoreSource,
    run: Run,
  ): Promise<Outcome | undefined> {
    const snapshot = await this.snapshots.find(snapshotId);
    if (snapshot?.status === 'CREATING')
      return blocked(SECOND_MS / 4, 'Its source is being copied.');
    if (snapshot?.status !== 'AVAILABLE') {
      return failed(snapshot?.statusReason ?? `The snapshot ${snapshotId} has been deleted.`);
    }
    try {
      const contents = await this.contents.read(snapshot);
      return await this.backends.of(rows.set.tier).restore(rows, snapshot, contents, run);
    } catch (error) {
      if (error instanceof DamagedBlob) {
        const reason = damageOf(snapshot, error.message);
        await run.write(() => this.snapshots.markDamaged(snapshot, reason));
        return failed(reason);
      }
      if (shouldRetry(error, run, RETRIES)) throw error;
      return failed(`The snapshot ${snapshotId} could not be restored. ${messageOf(error)}`);
    }
  }
}
