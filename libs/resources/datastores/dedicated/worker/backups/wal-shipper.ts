import { Injectable } from '@nestjs/common';
import { DatabaseDumps, DatabaseServers, LogBreak, nameOf, volumeOf } from '#drivers';
import type { LogRange } from '#drivers';
import { BlobStore, Database, DataKeys, MINUTE_MS, SECOND_MS, storeContents } from '#platform';
import type { Run } from '#reconcile';
import type { Snapshot } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import { archivesWal } from '../../../backups/datastore-snapshots.js';
import { WalBatch, walFolderOf } from '../../../backups/wal-batch.entity.js';
import { Datastore } from '../../../datastore.entity.js';
import { isChoosingPrimary, isPausedForUpgrade, ReplicaSet } from '../../../replica-set.entity.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { ServerPlans } from '../members/server-plans.js';
import { branchOf, sharedPosition } from '../../../backups/log-history.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';

export const SHIP_EVERY_MS = MINUTE_MS;
const SOON_MS = 250;

const containerNameOf = (primary: Datastore) => nameOf(OWNERS.server(primary));

/**
 * The position up to which the archive has the primary's log. That is unknown while the archive is an
 * earlier release's. A primary that `isResuming` has not been the source of the archive so far.
 */
function startOfNextBatch(set: ReplicaSet, previous: WalBatch | null, { source }: Snapshot) {
  const { branch = 0, position } = previous
    ? { branch: previous.branch, position: previous.endPosition ?? undefined }
    : (source?.logEnd ?? {});
  const isSameBranch = branch === branchOf(set);
  if (position === undefined) return { isResuming: !isSameBranch };
  const after = Math.min(position, sharedPosition(set, branch, branchOf(set)));
  return { after, isResuming: !previous || !isSameBranch };
}

/** Copies a primary's log to the blob store: the WAL segments that it has spooled, or its binary log. */
@Injectable()
export class WalShipper {
  constructor(
    private readonly db: Database,
    private readonly blobs: BlobStore,
    private readonly keys: DataKeys,
    private readonly servers: DatabaseServers,
    private readonly dumps: DatabaseDumps,
    private readonly volumes: ManagedVolumes,
    private readonly replicaSets: ReplicaSetStore,
    private readonly plans: ServerPlans,
  ) {}

  private get batches() {
    return this.db.unscoped(WalBatch);
  }

  /** Call this before a snapshot is taken, so that no segment after its start is missed. */
  async startSpooling(set: ReplicaSet, primary: Datastore): Promise<void> {
    if (!archivesWal(set)) return;
    await this.servers.command(containerNameOf(primary), 'begin_spool', set.archiveGeneration);
  }

  async stopSpooling(primary: Datastore): Promise<void> {
    await this.servers.command(containerNameOf(primary), 'end_spool');
  }

  /**
   * Ships one batch, and resolves to the delay until the next in ms. A segment leaves the spool only
   * after its batch is recorded, so after a crash it may be in two batches.
   * @param base is the oldest snapshot that the log continues.
   * @param neededThrough the time that the archive is to reach at once.
   */
  async ship(
    run: Run,
    set: ReplicaSet,
    primary: Datastore,
    base: Snapshot,
    neededThrough: Date,
  ): Promise<number> {
    const { id: setId, archiveGeneration } = set;
    const branch = branchOf(set);
    const container = containerNameOf(primary);
    const previous = await this.batches.findOne({
      where: { setId, archiveGeneration },
      order: { position: 'DESC' },
    });
    const { after, isResuming } = startOfNextBatch(set, previous, base);
    if (isResuming && after === undefined) return this.recordBreak(run, set);
    const activitySoFar = previous?.activity ?? '';
    const isAwaited =
      isResuming || after === undefined || Number(previous?.through) < Number(neededThrough);

    // Sealing ends a segment, so each retry would otherwise leave one more on the disk.
    if (set.backupError) await this.blobs.assertWritable(walFolderOf(setId));
    const { verdict, last, through, activity, position } = await this.servers.command(
      container,
      'seal',
      archiveGeneration,
      // With no activity to compare, the server seals a segment even while it is idle.
      isAwaited ? '' : activitySoFar,
      isResuming ? String(after) : '',
      activitySoFar,
      after ?? '',
    );
    if (verdict === 'broken') return this.recordBreak(run, set);
    if (!last) return verdict === 'waiting' ? SECOND_MS : SHIP_EVERY_MS;

    const endPosition = position ? Number(position) : after;
    const range = { after: after ?? 0, end: endPosition ?? Infinity };
    const coverage = through ? { through: new Date(Number(through)), activity } : {};
    try {
      const stored = await this.store(set, primary, last, range);
      await run.write(() =>
        this.batches.insert({
          setId,
          archiveGeneration,
          branch,
          endPosition,
          ...stored,
          ...coverage,
        }),
      );
    } catch (error) {
      if (error instanceof LogBreak) return this.recordBreak(run, set);
      throw error;
    }
    await this.servers.command(container, 'trim_spool', last);
    return Number(through) >= Number(neededThrough) ? SHIP_EVERY_MS : SOON_MS;
  }

  /** A server that has been demoted since the rows were read has no spool, and that is no break. */
  private async recordBreak(run: Run, set: ReplicaSet): Promise<number> {
    await run.write(async () => {
      const { set: now } = await this.replicaSets.lock(set.id);
      if (branchOf(now) !== branchOf(set) || isChoosingPrimary(now) || isPausedForUpgrade(now))
        return;
      const archiveGeneration = Math.max(now.archiveGeneration, set.archiveGeneration + 1);
      await this.replicaSets.updateSet(run, now, { archiveGeneration });
    });
    return 0;
  }

  /** Stores the log that a seal has named as `last`, as one blob. */
  private async store(set: ReplicaSet, primary: Datastore, last: string, range: LogRange) {
    await this.blobs.assertShared();
    const volume = await this.volumes.heldBy(primary.id);
    if (!volume) throw new Error('Its volume is gone.');
    const key = await this.keys.of(set);
    return this.dumps.exportWal(
      this.plans.offline(set),
      { volume: nameOf(volumeOf(volume.id)), last, range },
      { id: set.id, work: 'wal' },
      (chunks) => storeContents(this.blobs, walFolderOf(set.id), chunks, key),
    );
  }
}
