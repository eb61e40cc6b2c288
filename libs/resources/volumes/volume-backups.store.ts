import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, Handles } from '#platform';
import { PROBLEMS, subjectOf } from '#resources/model';
import type { Problem } from '#resources/model';
import { IS_WANTED, Volume } from './volume.entity.js';

/** A scheduled snapshot that has not begun five minutes after its time is missed. */
const FAILING_OR_MISSED = `WHERE next_backup_at IS NOT NULL AND deleted_at IS NULL AND wanted = 'present'
  AND (backup_error IS NOT NULL OR (pending_snapshot_id IS NULL AND next_backup_at < now() - interval '5 minutes'))`;

type BackupState = Pick<
  Volume,
  | 'nextBackupAt'
  | 'pendingSnapshotId'
  | 'lastBackupAt'
  | 'lastBackupFailureAt'
  | 'backupFailures'
  | 'backupError'
>;

/** How the scheduled snapshots of any tenant's volumes are going. */
@Injectable()
export class VolumeBackupsStore {
  constructor(private readonly db: Database) {}

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  /** Null if the volume has been deleted or abandoned. */
  lock(id: string): Promise<Volume | null> {
    return this.volumes.findOne({ where: { id, ...IS_WANTED }, lock: FOR_NO_KEY_UPDATE });
  }

  async update(volume: Volume, state: Partial<BackupState>): Promise<void> {
    await this.volumes.update(volume.id, state);
    Object.assign(volume, state);
  }

  @Handles(PROBLEMS)
  async problems(): Promise<Problem[]> {
    const volumes = await this.db.prepared.find(Volume, FAILING_OR_MISSED);
    return volumes.map((volume) => ({
      rule: 'backup_failed',
      subject: subjectOf('volume', volume),
      reason: volume.backupError
        ? `Its scheduled snapshots are failing. ${volume.backupError}`
        : `The snapshot that was due at ${String(volume.nextBackupAt?.toISOString())} has not begun.`,
      causeIds: [volume.hostId],
    }));
  }
}
