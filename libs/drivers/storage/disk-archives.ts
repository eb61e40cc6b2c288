import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { Labels, nameOf } from '../docker/labels.js';
import { DockerVolumes } from '../docker/volumes.js';
import { TaskFailed, Tasks } from '../tasks.js';
import type { Runner, Task } from '../tasks.js';
import { EXIT_CHANGED_MEANWHILE } from './disk-scripts.js';
import { asFault, diskTask, filesystemTask, mounting, volumeOf } from './disk-tasks.js';
import type { Disk } from './disk-tasks.js';
import { Disks } from './disks.js';

/** A volume without a name, which goes with its container. */
const SCRATCH = { Type: 'volume', Source: '', Target: '/scratch' } as const;
const OWNERS_AND_MODES = ['CHOWN', 'DAC_OVERRIDE', 'FOWNER', 'FSETID', 'MKNOD', 'SETFCAP'];
const KEPT_CHANGING =
  'The volume was written to while it was copied, and a volume whose size is not enforced ' +
  'cannot be frozen. Pause or stop its instance, and take another snapshot.';

/** Streams a disk's files, as they were at one instant, to and from a tar archive in zstd. */
@Injectable()
export class DiskArchives {
  constructor(
    private readonly disks: Disks,
    private readonly volumes: DockerVolumes,
    private readonly tasks: Tasks,
    private readonly labels: Labels,
  ) {}

  async export<T>(
    disk: Disk,
    runner: Runner,
    consume: (archive: AsyncIterable<Buffer>) => Promise<T>,
  ): Promise<T> {
    const task = await this.exporting(disk, runner);
    return this.tasks.tap(task, consume).catch((error: unknown) => {
      const hasChanged = error instanceof TaskFailed && error.exitCode === EXIT_CHANGED_MEANWHILE;
      return asFault(hasChanged ? new Error(KEPT_CHANGING) : error);
    });
  }

  /** The helper is the disk's own, so deleting the disk ends it. */
  async import(disk: Disk, archive: AsyncIterable<Buffer>, archiveBytes: number): Promise<void> {
    const runner = { id: disk.id, work: 'import' };
    await this.disks.open(disk, runner);
    const grants = { CapAdd: OWNERS_AND_MODES, Mounts: [this.filesOf(disk)] };
    await this.tasks.feed(diskTask(runner, grants, 'import_archive', `${archiveBytes}`), archive);
  }

  private async exporting(disk: Disk, runner: Runner): Promise<Task> {
    if (disk.isLoop) {
      const grants = mounting(await this.volumes.dataRoot(), SCRATCH);
      return filesystemTask(disk, runner, grants, 'export_loop_disk', runner.id);
    }
    await this.disks.open(disk, runner);
    const files = { ...this.filesOf(disk), ReadOnly: true };
    return diskTask(runner, { CapAdd: ['DAC_OVERRIDE'], Mounts: [files] }, 'export_plain_volume');
  }

  /** If the volume has just been deleted, the engine makes one. With labels, that is swept up. */
  private filesOf({ id }: Disk): Docker.MountSettings {
    const options = { NoCopy: true, Labels: this.labels.of(volumeOf(id)) };
    return {
      Type: 'volume',
      Source: nameOf(volumeOf(id)),
      Target: '/data',
      VolumeOptions: options as Docker.MountSettings['VolumeOptions'],
    };
  }
}
