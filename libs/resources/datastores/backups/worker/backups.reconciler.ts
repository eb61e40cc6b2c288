import { Injectable } from '@nestjs/common';
import { Database, databaseNow, DAY_MS, fromNow } from '#platform';
import { done, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { SnapshotRecords } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { RestoreSources } from '../restore-sources.js';
import { BACKUPS, ReplicaSet } from '../../replica-set.entity.js';
import { nextBackupAfter } from '../../settings.js';
import {
  afterFailure,
  AUTOMATIC,
  isHeldUp,
  isWanted,
  outstandingOf,
  SNAPSHOT_LOOK_MS,
} from './automatic-snapshots.js';
import { Backends } from '../../worker/backends.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';

const isScheduledNow = ({ nextBackupAt }: ReplicaSet) =>
  nextBackupAt !== null && nextBackupAt <= new Date();

const mayRetake = ({ snapshotFailures: failures }: ReplicaSet) =>
  failures !== null && failures.retakeAtMs <= databaseNow().getTime();

/** Takes a replica set's scheduled snapshots, and has its tier archive what lies between them. */
@Injectable()
export class BackupsReconciler extends Reconciler {
  readonly kind = BACKUPS;

  constructor(
    private readonly db: Database,
    private readonly replicaSets: ReplicaSetStore,
    private readonly backends: Backends,
    private readonly restoreSources: RestoreSources,
    private readonly snapshots: SnapshotRecords,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const group = await this.replicaSets.find(run.id);
    if (!group?.primary || group.primary.deletedAt) return done();
    const { set } = group;
    const outstanding = outstandingOf(set, await this.snapshots.ofSource(set.id));
    await this.noteFailures(run, set, outstanding);
    const isDue = isScheduledNow(set) || mayRetake(set);
    const nextAt = isDue ? await run.write(() => this.takeDue(set.id)) : set.nextBackupAt;
    const archiveInMs = await this.backends.of(set.tier).archive?.(group, run);

    // A server that is down, or a snapshot on its way, says nothing of whether backups work again.
    const isUnknown =
      group.primary.status !== 'RUNNING' ||
      outstanding !== undefined ||
      set.snapshotFailures !== null;
    const earlier = isUnknown ? set.backupError : null;
    const error = outstanding && isHeldUp(outstanding) ? outstanding.statusReason : earlier;
    if (error !== set.backupError) await run.write(() => this.report(set.id, error));

    const scheduleInMs = nextAt ? nextAt.getTime() - Date.now() : Infinity;
    const waitMs = Math.min(
      isDue || outstanding || error ? SNAPSHOT_LOOK_MS : Infinity,
      scheduleInMs > 0 ? scheduleInMs : SNAPSHOT_LOOK_MS,
      archiveInMs ?? Infinity,
    );
    return done(waitMs === Infinity ? undefined : waitMs);
  }

  override explain(id: string, { reason }: Setback): Promise<void> {
    return this.report(id, reason);
  }

  /** They are kept on the set, since its tenant may delete a failed snapshot. */
  private async noteFailures(run: Run, set: ReplicaSet, outstanding?: Snapshot): Promise<void> {
    if (outstanding?.status === 'ERROR') {
      await this.replicaSets.note(run, set, { snapshotFailures: afterFailure(set, outstanding) });
    } else if (set.snapshotFailures && !isWanted(set, set.snapshotFailures)) {
      await this.replicaSets.note(run, set, { snapshotFailures: null, backupError: null });
    }
  }

  /** The tenant gets one event when backups begin to fail, and one when they work again. */
  private async report(id: string, backupError: string | null): Promise<void> {
    const { set, primary } = (await this.replicaSets.find(id)) ?? {};
    if (!set || !primary || set.backupError === backupError) return;
    await this.db.unscoped(ReplicaSet).update(id, { backupError });
    if (!backupError) await this.replicaSets.event(primary, 'backups_resumed');
    else if (!set.backupError) {
      await this.replicaSets.event(primary, 'backups_failing', { reason: backupError });
    }
  }

  /**
   * A time that is missed is made up for once, when the server runs and the last one is done. A
   * snapshot that has failed gives way to the next try.
   */
  private async takeDue(id: string): Promise<Date | null> {
    const { set, primary: datastore } = await this.replicaSets.lock(id);
    const snapshots = await this.snapshots.ofSource(id);
    const failed = outstandingOf(set, snapshots);
    const isScheduled = isScheduledNow(set);
    const isBusy = snapshots.some(({ status }) => status === 'CREATING');
    const canTake = !isBusy && !set.isStopped && datastore?.status === 'RUNNING';
    if (!canTake || !(isScheduled || mayRetake(set))) return set.nextBackupAt;

    const description = isScheduled ? AUTOMATIC.scheduled : set.snapshotFailures?.description;
    const expiresAt = fromNow(set.retentionDays * DAY_MS);
    await this.restoreSources.takeSnapshot({ datastore, set }, { description, expiresAt });
    // One that was stored and is damaged may yet be mended.
    if (failed && !failed.blob) await this.snapshots.expire(failed);
    if (!isScheduled) return set.nextBackupAt;
    const nextBackupAt = nextBackupAfter(set.backupSchedule, new Date());
    await this.db.unscoped(ReplicaSet).update(id, { nextBackupAt });
    return nextBackupAt;
  }
}
