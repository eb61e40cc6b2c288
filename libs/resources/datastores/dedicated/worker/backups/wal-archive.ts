import { Injectable } from '@nestjs/common';
import { LessThan, MoreThanOrEqual } from 'typeorm';
import { BlobStore, Database, DAY_MS, fromNow, SECOND_MS } from '#platform';
import type { Run } from '#reconcile';
import { SnapshotCatalog } from '#resources/snapshots';
import { ActiveRestoresStore } from '../../../backups/active-restores.store.js';
import {
  archivesWal,
  baseSnapshotsOf,
  DatastoreSnapshots,
} from '../../../backups/datastore-snapshots.js';
import { WalBatch, walFolderOf } from '../../../backups/wal-batch.entity.js';
import {
  AUTOMATIC,
  outstandingSnapshotOf,
  SNAPSHOT_RECHECK_MS,
} from '../../../backups/worker/automatic-snapshots.js';
import { isChoosingPrimary, ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { SHIP_EVERY_MS, WalShipper } from './wal-shipper.js';

const SOON_MS = SECOND_MS;

/** Keeps PostgreSQL's WAL in the blob store, for as long as there is a snapshot to replay it on. */
@Injectable()
export class WalArchive {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly shipper: WalShipper,
    private readonly snapshots: SnapshotCatalog,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly activeRestores: ActiveRestoresStore,
  ) {}

  private get batches() {
    return this.db.unscoped(WalBatch);
  }

  /** Resolves to the delay until the next call in ms, or to nothing if none is needed. */
  async reconcile({ set, primary }: ReplicaSetRows, run: Run): Promise<number | undefined> {
    if (!primary || !archivesWal(set)) return undefined;
    const snapshots = await this.snapshots.ofSource(set.id);
    const bases = baseSnapshotsOf(set, snapshots, Date.now());
    const neededThrough = await this.activeRestores.latestRestoreTime(set);
    if (!neededThrough) await this.prune(run, set, bases[0]?.createdAt ?? new Date());

    if (primary.status !== 'RUNNING' || isChoosingPrimary(set)) {
      return neededThrough ? SOON_MS : SHIP_EVERY_MS;
    }
    if (bases.length === 0) {
      await this.shipper.stopSpooling(primary);
      return undefined;
    }
    const hasCurrentBase = bases.some(
      ({ source, status }) =>
        source?.archiveGeneration === set.archiveGeneration && status === 'AVAILABLE',
    );
    if (hasCurrentBase) return this.shipper.ship(run, set, primary, neededThrough);

    // After a break, the WAL needs a new base. `BackupsReconciler` retakes one that has failed.
    const pendingBase = set.snapshotFailures ?? outstandingSnapshotOf(set, snapshots);
    if (!pendingBase && !snapshots.some(({ status }) => status === 'CREATING')) {
      const expiresAt = fromNow(set.retentionDays * DAY_MS);
      const fields = { description: AUTOMATIC.afterBreak, expiresAt };
      await run.write(() => this.datastoreSnapshots.take({ datastore: primary, set }, fields));
    }
    return SNAPSHOT_RECHECK_MS;
  }

  /** Deletes all the archived WAL of a set that is being deleted. */
  async discard(run: Run, set: ReplicaSet): Promise<void> {
    if (!archivesWal(set) || !set.lastBackupAt) return;
    await this.blobs.assertShared();
    await this.blobs.clear(walFolderOf(set.id));
    await run.write(() => this.batches.delete({ setId: set.id }));
  }

  /** Blobs are deleted before their rows, so that a crash between the two leaks nothing. */
  private async prune(run: Run, { id: setId }: ReplicaSet, oldestBase: Date): Promise<void> {
    const stale = { setId, createdAt: LessThan(oldestBase) };
    if (!(await this.batches.existsBy(stale))) return;
    await this.blobs.assertShared();
    await this.blobs.clear(walFolderOf(setId), async () => {
      const needed = { setId, createdAt: MoreThanOrEqual(oldestBase) };
      return (await run.write(() => this.batches.findBy(needed))).map(({ blob }) => blob);
    });
    await run.write(() => this.batches.delete(stale));
  }
}
