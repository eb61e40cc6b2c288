import { Injectable } from '@nestjs/common';
import { backoffMs, DAY_MS, fromNow, HOUR_MS, MINUTE_MS, SECOND_MS } from '#platform';
import { done, nextOccurrence, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { Dependencies } from '#resources/model';
import { isFilled, VOLUME_BACKUPS, VolumeBackupsStore } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import { SnapshotCatalog } from '../snapshot-catalog.js';
import type { Snapshot } from '../snapshot.entity.js';
import { SnapshotsStore } from '../snapshots.store.js';
import { lastGoodOf } from './last-good.js';

const RECHECK_MS = 2 * SECOND_MS;
/** A snapshot that is held up for longer than a worker's restart takes counts as failing. */
const STALLED_AFTER_MS = 15 * SECOND_MS;
const MAX_KEPT_PER_VOLUME = 400;

/** Takes a volume's scheduled snapshots, one at a time, and records how each has ended. */
@Injectable()
export class VolumeBackupsReconciler extends Reconciler {
  readonly kind = VOLUME_BACKUPS;

  constructor(
    private readonly volumes: VolumeBackupsStore,
    private readonly catalog: SnapshotCatalog,
    private readonly snapshots: SnapshotsStore,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {
    super();
  }

  reconcile(run: Run): Promise<Outcome> {
    return run.write(async () => {
      const volume = await this.volumes.lock(run.id);
      if (!volume) return done();
      if (volume.pendingSnapshotId) await this.follow(volume, volume.pendingSnapshotId);
      const { backupSchedule, nextBackupAt, pendingSnapshotId } = volume;
      if (pendingSnapshotId) return done(RECHECK_MS);
      if (!backupSchedule || !nextBackupAt) return done();
      const leftMs = nextBackupAt.getTime() - Date.now();
      if (leftMs > 0) return done(leftMs);
      if (isFilled(volume)) await this.take(volume, backupSchedule);
      return done(RECHECK_MS);
    });
  }

  /** All the times that have passed are made up for by this one snapshot. */
  private async take(volume: Volume, schedule: string): Promise<void> {
    const { id: volumeId, name: volumeName, sizeGb, kmsKeyId } = volume;
    const expiresAt = fromNow(volume.backupRetentionDays * DAY_MS);
    const fields = { volumeId, volumeName, sizeGb, kmsKeyId, expiresAt, description: 'Scheduled' };
    const { row } = await this.catalog.create(volume, fields);
    await this.dependencies.add(row.id, 'source', volumeId);
    const nextBackupAt = nextOccurrence(schedule, 'UTC', new Date());
    await this.volumes.update(volume, { pendingSnapshotId: row.id, nextBackupAt });
  }

  private async follow(volume: Volume, snapshotId: string): Promise<void> {
    const snapshot = await this.catalog.find(snapshotId);
    if (snapshot?.status === 'CREATING' && !snapshot.deletedAt) {
      const isStalled = Date.now() - snapshot.createdAt.getTime() > STALLED_AFTER_MS;
      if (isStalled && snapshot.statusReason) await this.recordError(volume, snapshot.statusReason);
      return;
    }
    await this.volumes.update(volume, { pendingSnapshotId: null });
    if (snapshot?.status === 'AVAILABLE') await this.recordSuccess(volume, snapshot);
    if (snapshot?.status === 'ERROR') await this.recordFailure(volume, snapshot);
  }

  private async recordSuccess(volume: Volume, { completedAt }: Snapshot): Promise<void> {
    await this.volumes.update(volume, { lastBackupAt: completedAt, backupFailures: 0 });
    await this.recordError(volume, null);
    const all = await this.snapshots.ofVolume(volume.id);
    const scheduled = all.filter(({ expiresAt }) => expiresAt !== null);
    const spared = lastGoodOf(all);
    for (const old of scheduled.slice(0, -MAX_KEPT_PER_VOLUME)) {
      if (!spared.includes(old)) await this.catalog.expire(old);
    }
  }

  /** Each failure in a row doubles the wait for the retry. */
  private async recordFailure(volume: Volume, snapshot: Snapshot): Promise<void> {
    const backupFailures = volume.backupFailures + 1;
    const retryAt = fromNow(backoffMs(backupFailures, MINUTE_MS, HOUR_MS));
    const { nextBackupAt: scheduledAt } = volume;
    await this.volumes.update(volume, {
      backupFailures,
      lastBackupFailureAt: snapshot.updatedAt,
      nextBackupAt: scheduledAt && (retryAt < scheduledAt ? retryAt : scheduledAt),
    });
    await this.recordError(volume, snapshot.statusReason ?? 'The snapshot has failed.');
    // One that was stored and is damaged may still be repaired, so it is kept.
    if (!snapshot.blob) await this.catalog.expire(snapshot);
  }

  /** The tenant gets one event when the snapshots begin to fail, and one when they work again. */
  private async recordError(volume: Volume, reason: string | null): Promise<void> {
    const { name, backupError: previous, backupSchedule } = volume;
    if (reason === previous || !backupSchedule) return;
    await this.volumes.update(volume, { backupError: reason });
    if (!reason)
      await this.history.event('volume.backups_resumed', volume, {
        name,
        previous_error: previous,
      });
    else if (!previous)
      await this.history.event('volume.backups_failing', volume, { name, reason });
  }
}
