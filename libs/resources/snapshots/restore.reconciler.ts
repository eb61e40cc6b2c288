import { Injectable } from '@nestjs/common';
import { DiskArchives, Disks } from '#drivers';
import { DamagedBlob, Database, messageOf, onHost } from '#platform';
import { blocked, shouldRetry, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { Dependencies } from '#resources/model';
import { isWanted, VolumeState } from '#resources/volumes';
import { RESTORE, Restore } from './restore.entity.js';
import { SnapshotContents } from './snapshot-contents.js';
import { SnapshotCatalog } from './snapshot-catalog.js';
import { damageOf, Snapshot } from './snapshot.entity.js';

const SOON_MS = 200;
const RETRIES = 3;

/**
 * Fills a new volume from a snapshot. The volume becomes usable only once the whole snapshot has
 * matched its checksum.
 */
@Injectable()
export class RestoreReconciler extends Reconciler {
  readonly kind = RESTORE;

  constructor(
    private readonly db: Database,
    private readonly contents: SnapshotContents,
    private readonly catalog: SnapshotCatalog,
    private readonly disks: Disks,
    private readonly archives: DiskArchives,
    private readonly volumes: VolumeState,
    private readonly dependencies: Dependencies,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const restores = this.db.unscoped(Restore);
    const { snapshotId, volumeId } = await restores.findOneByOrFail({ id: run.id });
    const snapshot = await this.db.unscoped(Snapshot).findOneByOrFail({ id: snapshotId });
    const { blob } = snapshot;
    const end = (record?: () => Promise<void>) =>
      gone(async () => {
        await record?.();
        await this.db.unscoped(Restore).delete(run.id);
        await this.dependencies.remove(volumeId, 'restore');
      });

    const volume = await this.volumes.find(volumeId);
    if (!volume || !isWanted(volume) || !blob) return end();
    if (volume.madeSizeGb === null) {
      const { hasFailed, statusReason } = volume;
      if (hasFailed)
        return end(() =>
          this.volumes.abandon(volume, statusReason ?? 'Its disk could not be made.'),
        );
      return blocked(SOON_MS, statusReason ?? 'Its disk is being made.');
    }

    const disk = await this.volumes.diskOf(volume);
    const { chunks, sizeBytes } = await this.contents.read(snapshot);
    try {
      const fill = () => this.archives.import(disk, chunks, sizeBytes);
      await onHost(volume.hostId, () => this.disks.fillOnce(volumeId, fill));
    } catch (error) {
      if (error instanceof DamagedBlob) {
        const reason = damageOf(snapshot, error.message);
        return end(() =>
          this.catalog
            .markDamaged(snapshot, reason)
            .then(() => this.volumes.abandon(volume, reason)),
        );
      }
      if (shouldRetry(error, run, RETRIES)) throw error;
      const reason = `The snapshot ${snapshotId} could not be restored. ${messageOf(error)}`;
      return end(() => this.volumes.abandon(volume, reason));
    }
    return end(() => this.volumes.markFilled(volume));
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    const { volumeId } = await this.db.unscoped(Restore).findOneByOrFail({ id });
    await this.volumes.setStatusReason(volumeId, reason);
  }
}
