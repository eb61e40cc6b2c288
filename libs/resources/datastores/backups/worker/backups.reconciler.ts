import { Injectable } from '@nestjs/common';
import { Database, databaseNow, DAY_MS, fromNow, log } from '#platform';
import { done, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { SnapshotCatalog } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { BACKUPS, ReplicaSet } from '../../replica-set.entity.js';
import { nextBackupAfter } from '../../settings/settings-changes.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { Backends } from '../../worker/backends.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { DatastoreSnapshots } from '../datastore-snapshots.js';
import {
  afterFailure,
  AUTOMATIC,
  isStalled,
  isWanted,
  outstandingSnapshotOf,
  SNAPSHOT_RECHECK_MS,
} from './automatic-snapshots.js';

const isScheduledNow = ({ nextBackupAt }: ReplicaSet) =>
  nextBackupAt !== null && nextBackupAt <= new Date();

const mayRetake = ({ snapshotFailures: failures }: ReplicaSet) =>
  failures !== null && failures.retakeAtMs <= databaseNow().getTime();

/** Takes a replica set's scheduled snapshots, and has its tier archive the WAL between them. */
@Injectable()
export class BackupsReconciler extends Reconciler {
  readonly kind = BACKUPS;

  constructor(
    private readonly db: Database,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
    private readonly datastoreSnapshots: DatastoreSnapshots,
    private readonly snapshots: SnapshotCatalog,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const rows = await this.replicaSets.find(run.id);
    if (!rows?.primary || rows.primary.deletedAt) return done();
    const { set } = rows;
    const outstanding = outstandingSnapshotOf(set, await this.snapshots.ofSource(set.id));
    await this.recordSnapshotFailures(run, set, outstanding);
    const isDue = isScheduledNow(set) || mayRetake(set);
    const nextAt = isDue ? await run.write(() => this.takeDueSnapshot(set.id)) : set.nextBackupAt;
    const archiveInMs = await this.archive(rows, run);

    // While the server is down or a snapshot is unfinished, nothing shows that backups work again.
    const isUnknown =
      rows.primary.status !== 'RUNNING' ||
      outstanding !== undefined ||
      set.snapshotFailures !== null;
    const earlierError = isUnknown ? set.backupError : null;
    const error = outstanding && isStalled(outstanding) ? outstanding.statusReason : earlierError;
    if (error !== set.backupError) await run.write(() => this.recordBackupError(set.id, error));

    const scheduleInMs = nextAt ? nextAt.getTime() - Date.now() : Infinity;
    const waitMs = Math.min(
      isDue || outstanding || error ? SNAPSHOT_RECHECK_MS : Infinity,
      scheduleInMs > 0 ? scheduleInMs : SNAPSHOT_RECHECK_MS,
      archiveInMs ?? Infinity,
    );
    return done(waitMs === Infinity ? undefined : waitMs);
  }

  override explain(id: string, { reason }: Setback): Promise<void> {
    return this.recordBackupError(id, reason);
  }

  /** A restart that a worker has planned cuts the archiving off, which is no failure of the backups. */
  private async archive(rows: ReplicaSetRows, run: Run): Promise<number | undefined> {
    try {
      return await this.backends.of(rows.set.tier).archiveWal?.(rows, run);
    } catch (error) {
      const { primary: now } = (await this.replicaSets.find(rows.set.id)) ?? {};
      if (now?.isExpectedUp && now.containerId === rows.primary?.containerId) throw error;
      log.info({ err: error }, 'the archiving waits for a server that is being restarted');
      return SNAPSHOT_RECHECK_MS;
    }
  }

  /** Failures are recorded on the set, since the tenant may delete a failed snapshot. */
  private async recordSnapshotFailures(
    run: Run,
    set: ReplicaSet,
    outstanding?: Snapshot,
  ): Promise<void> {
    if (outstanding?.status === 'ERROR') {
      await this.replicaSets.updateSet(run, set, {
        snapshotFailures: afterFailure(set, outstanding),
      });
    } else if (set.snapshotFailures && !isWanted(set, set.snapshotFailures)) {
      await this.replicaSets.updateSet(run, set, { snapshotFailures: null, backupError: null });
    }
  }

  /** The tenant gets one event when backups begin to fail, and one when they work again. */
  private async recordBackupError(id: string, backupError: string | null): Promise<void> {
    const { set, primary } = (await this.replicaSets.find(id)) ?? {};
    if (!set || !primary || set.backupError === backupError) return;
    await this.db.unscoped(ReplicaSet).update(id, { backupError });
    if (!backupError) {
      await this.replicaSets.recordEvent(primary, 'backups_resumed', {
        previous_error: set.backupError,
      });
    } else if (!set.backupError) {
      await this.replicaSets.recordEvent(primary, 'backups_failing', { reason: backupError });
    }
  }

  /**
   * A missed time is made up for once, when the server runs and the last snapshot is done. The new
   * snapshot replaces a failed one. Resolves to the next scheduled time.
   */
  private async takeDueSnapshot(id: string): Promise<Date | null> {
    const { set, primary: datastore } = await this.replicaSets.lock(id);
    const snapshots = await this.snapshots.ofSource(id);
    const failed = outstandingSnapshotOf(set, snapshots);
    const isScheduled = isScheduledNow(set);
    const isBusy = snapshots.some(({ status }) => status === 'CREATING');
    const canTake = !isBusy && !set.isStopped && datastore?.status === 'RUNNING';
    if (!canTake || !(isScheduled || mayRetake(set))) return set.nextBackupAt;

    const description = isScheduled ? AUTOMATIC.scheduled : set.snapshotFailures?.description;
    const expiresAt = fromNow(set.retentionDays * DAY_MS);
    await this.datastoreSnapshots.take({ datastore, set }, { description, expiresAt });
    // A snapshot that was stored and is damaged may still be repaired, so it is kept.
    if (failed && !failed.blob) await this.snapshots.expire(failed);
    if (!isScheduled) return set.nextBackupAt;
    const nextBackupAt = nextBackupAfter(set.backupSchedule, new Date());
    await this.db.unscoped(ReplicaSet).update(id, { nextBackupAt });
    return nextBackupAt;
  }
}
