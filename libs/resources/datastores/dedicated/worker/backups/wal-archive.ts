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
import { isChoosingPrimary, isPausedForUpgrade, ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { SHIP_EVERY_MS, WalShipper } from './wal-shipper.js';
import { RestoreWindows } from '../../../backups/restore-windows.js';

const SOON_MS = SECOND_MS;

/** Keeps a primary's log in the blob store, for as long as there is a snapshot to replay it on. */
@Injectable()
export class WalArchive {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly shipper: WalShipper,
    private readonly snapshots: SnapshotCatalog,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly activeRestores: ActiveRestoresStore,
    private readonly windows: RestoreWindows,
  ) {}

  private get batches() {
    return this.db.unscoped(WalBatch);
  }

  /** Resolves to the delay until the next call in ms, or to nothing if none is needed. */
  async reconcile(
    { set, primary, members }: ReplicaSetRows,
    run: Run,
  ): Promise<number | undefined> {
    if (!primary || !archivesWal(set)) return undefined;
    const snapshots = await this.snapshots.ofSource(set.id);
    const bases = baseSnapshotsOf(set, snapshots, Date.now());
    const restoreTime = await this.activeRestores.latestRestoreTime(set);
    if (!restoreTime) await this.prune(run, set, bases[0]?.createdAt ?? new Date());

    const isWanted = bases.length > 0 || set.backupSchedule !== null;
    if (primary.status !== 'RUNNING' || isChoosingPrimary(set) || isPausedForUpgrade(set)) {
      const isStarting = !set.isStopped && primary.status !== 'FAILED';
      return restoreTime || (isWanted && isStarting) ? SOON_MS : SHIP_EVERY_MS;
    }
    if (!isWanted) {
      await this.shipper.stopSpooling(primary);
      return undefined;
    }
    const open = (await this.windows.reachesOf(set, snapshots)).filter(({ isOpen }) => isOpen);
    if (open[0]) {
      const times = [restoreTime, open.at(-1)?.from, ...members.map(({ copiedAt }) => copiedAt)];
      const neededThrough = new Date(Math.max(...times.map((time) => time?.getTime() ?? 0)));
      return this.shipper.ship(run, set, primary, open[0].base, neededThrough);
    }

    // The log needs a snapshot to continue. `BackupsReconciler` retakes one that has failed.
    const pendingBase = set.snapshotFailures ?? outstandingSnapshotOf(set, snapshots);
    if (!pendingBase && !snapshots.some(({ status }) => status === 'CREATING')) {
      const expiresAt = fromNow(set.retentionDays * DAY_MS);
      const fields = {
        description: bases.length > 0 ? AUTOMATIC.afterBreak : AUTOMATIC.first,
        expiresAt,
      };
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
  private async prune(run: Run, set: ReplicaSet, oldestBase: Date): Promise<void> {
    const { id: setId } = set;
    const stale = { setId, createdAt: LessThan(oldestBase) };
    const newest = await this.batches.findOne({ where: stale, order: { position: 'DESC' } });
    if (!newest) return;
    // A longer retention must not make a base of a snapshot whose log is gone.
    const logPrunedThrough = new Date(
      Math.max(Number(newest.createdAt), Number(set.logPrunedThrough)),
    );
    await run.write(() => this.db.unscoped(ReplicaSet).update(setId, { logPrunedThrough }));
    await this.blobs.assertShared();
    await this.blobs.clear(walFolderOf(setId), async () => {
      const needed = { setId, createdAt: MoreThanOrEqual(oldestBase) };
      return (await run.write(() => this.batches.findBy(needed))).map(({ blob }) => blob);
    });
    await run.write(() => this.batches.delete(stale));
  }
}
