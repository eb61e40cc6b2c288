import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Containers, DiskArchives, Disks } from '#drivers';
import { BYTES_PER_GB, DataKey, KEY_BYTES, onHost } from '#platform';
import { KnownHosts } from '#resources/hosts';
import { VolumeState } from '#resources/volumes';
import type { Contents } from '../snapshot-contents.js';
import type { Snapshot } from '../snapshot.entity.js';

/** Restores a volume's snapshot to a scratch disk, in the same way as a real restore. */
@Injectable()
export class VolumeTrialRestore {
  constructor(
    private readonly hosts: KnownHosts,
    private readonly volumes: VolumeState,
    private readonly containers: Containers,
    private readonly disks: Disks,
    private readonly archives: DiskArchives,
  ) {}

  /** Resolves to what was found. The disk and its helpers carry the snapshot's id. */
  async perform(snapshot: Snapshot, { chunks, sizeBytes }: Contents): Promise<string> {
    const { id, sizeGb, kmsKeyId } = snapshot;
    await onHost(await this.hostIdFor(snapshot), async () => {
      await this.removeScratch(id);
      try {
        const key = kmsKeyId ? new DataKey(randomBytes(KEY_BYTES)) : undefined;
        const { isLoop } = await this.disks.create(id, sizeGb * BYTES_PER_GB, key);
        await this.archives.import({ id, isLoop, key }, chunks, sizeBytes);
      } finally {
        await this.removeScratch(id);
      }
    });
    return 'It matched its checksum, and every file was restored to a scratch disk.';
  }

  /** The volume's own host is known to support such a disk. */
  private async hostIdFor({ volumeId }: Snapshot): Promise<string> {
    const volume = volumeId ? await this.volumes.find(volumeId) : null;
    return volume && this.hosts.isAvailable(volume.hostId) ? volume.hostId : this.hosts.anyId();
  }

  private async removeScratch(id: string): Promise<void> {
    await this.containers.removeAllOf(id);
    await this.disks.remove(id);
  }
}
