import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { Labels, nameOf } from '../docker/labels.js';
import { DockerVolumes } from '../docker/volumes.js';
import { HelperFailed, HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner, HelperSpec } from '../docker/helper-containers.js';
import { EXIT_CHANGED_MEANWHILE } from './disk-scripts.js';
import { throwDiskFault, plainHelper, loopHelper, loopAccess, volumeOf } from './disk-helpers.js';
import type { Disk } from './disk-helpers.js';
import { Disks } from './disks.js';

/** An anonymous volume, which is removed with its container. */
const SCRATCH = { Type: 'volume', Source: '', Target: '/scratch' } as const;
const RESTORE_CAPABILITIES = ['CHOWN', 'DAC_OVERRIDE', 'FOWNER', 'FSETID', 'MKNOD', 'SETFCAP'];
const CHANGED_DURING_COPY =
  'The volume was written to while it was copied, and a volume whose size is not enforced ' +
  'cannot be frozen. Pause or stop its instance, and take another snapshot.';

/** Streams a disk's files, as they were at one instant, to and from a tar archive in zstd. */
@Injectable()
export class DiskArchives {
  constructor(
    private readonly disks: Disks,
    private readonly volumes: DockerVolumes,
    private readonly helpers: HelperContainers,
    private readonly labels: Labels,
  ) {}

  async export<T>(
    disk: Disk,
    helperOwner: HelperOwner,
    consume: (archive: AsyncIterable<Buffer>) => Promise<T>,
  ): Promise<T> {
    const helper = await this.exportHelper(disk, helperOwner);
    return this.helpers.streamOutput(helper, consume).catch((error: unknown) => {
      const hasChanged = error instanceof HelperFailed && error.exitCode === EXIT_CHANGED_MEANWHILE;
      return throwDiskFault(hasChanged ? new Error(CHANGED_DURING_COPY) : error);
    });
  }

  /** The helper belongs to the disk, so deleting the disk also stops the helper. */
  async import(disk: Disk, archive: AsyncIterable<Buffer>, archiveBytes: number): Promise<void> {
    const helperOwner = { id: disk.id, work: 'import' };
    await this.disks.open(disk, helperOwner);
    const hostConfig = { CapAdd: RESTORE_CAPABILITIES, Mounts: [this.mountOf(disk)] };
    await this.helpers.streamInput(
      plainHelper(helperOwner, hostConfig, 'import_archive', `${archiveBytes}`),
      archive,
    );
  }

  private async exportHelper(disk: Disk, helperOwner: HelperOwner): Promise<HelperSpec> {
    if (disk.isLoop) {
      const hostConfig = loopAccess(await this.volumes.dataRoot(), SCRATCH);
      return loopHelper(disk, helperOwner, hostConfig, 'export_loop_disk', helperOwner.id);
    }
    await this.disks.open(disk, helperOwner);
    const files = { ...this.mountOf(disk), ReadOnly: true };
    return plainHelper(
      helperOwner,
      { CapAdd: ['DAC_OVERRIDE'], Mounts: [files] },
      'export_plain_volume',
    );
  }

  /**
   * If the volume has just been deleted, Docker creates a new one. The labels let the orphan sweep
   * remove that one.
   */
  private mountOf({ id }: Disk): Docker.MountSettings {
    const options = { NoCopy: true, Labels: this.labels.of(volumeOf(id)) };
    return {
      Type: 'volume',
      Source: nameOf(volumeOf(id)),
      Target: '/data',
      VolumeOptions: options as Docker.MountSettings['VolumeOptions'],
    };
  }
}
