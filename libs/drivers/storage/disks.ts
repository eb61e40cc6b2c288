import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataKey, log, messageOf } from '#platform';
import { Engine } from '../docker/engine.js';
import { HelperContainers, HelperFailed } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';
import { nameOf } from '../docker/labels.js';
import { DockerVolumes } from '../docker/volumes.js';
import {
  DiskFault,
  diskMarkerOf,
  disksDirectoryIn,
  isMountRefused,
  loopAccess,
  loopHelper,
  throwDiskFault,
  volumeOf,
} from './disk-helpers.js';
import type { Disk } from './disk-helpers.js';
import { EXIT_HOST_UNABLE, EXIT_IN_USE } from './disk-scripts.js';
import type { LoopCommand } from './disk-scripts.js';

const exitedWith = (code: number, error: unknown) =>
  error instanceof HelperFailed && error.exitCode === code;

const filledMarkerOf = (id: string) => ({ kind: 'volume.filled', id });

/** The host cannot create an encrypted disk. The message is for the operator. */
export class CannotEncrypt extends Error {}

/**
 * Volumes with an enforced size. Each is a filesystem in a sparse file, and stays mounted on the
 * host.
 */
@Injectable()
export class Disks {
  constructor(
    private readonly engine: Engine,
    private readonly volumes: DockerVolumes,
    private readonly helpers: HelperContainers,
  ) {}

  /**
   * Creates a disk, and resolves to where its files are. This is idempotent, and never formats a
   * disk twice.
   * @param key encrypts the disk. If the host cannot do that, this rejects with `CannotEncrypt`.
   */
  async create(id: string, sizeBytes: number, key?: DataKey) {
    const earlier = await this.volumes.inspect(volumeOf(id));
    const isPlain = !key && earlier?.isBindMount === false;
    const directory = isPlain ? undefined : await this.createLoopDisk(id, sizeBytes, key);
    const { path, isBindMount } = await this.ensureBindVolume({ id, key }, directory);
    return { path, isLoop: isBindMount, isEncrypted: key !== undefined };
  }

  /**
   * Mounts and unlocks the disk if need be. Rejects with a `DiskFault` if it is missing, broken or
   * the wrong disk.
   */
  async open(disk: Disk, helperOwner: HelperOwner): Promise<void> {
    if (!disk.isLoop) return this.assertPlainExists(disk.id);
    await this.run(disk, helperOwner, 'open_disk').catch(throwDiskFault);
    await this.ensureBindVolume(disk, await this.directoryOf(disk.id));
  }

  /**
   * Runs `fill` unless a marker on the host says that the disk was already filled. The marker is
   * not in Postgres, because rows restored to an earlier time would request the fill again, over
   * everything written since.
   */
  async fillOnce(id: string, fill: () => Promise<void>): Promise<void> {
    if (await this.volumes.inspect(filledMarkerOf(id))) return;
    await fill();
    await this.volumes.ensure(filledMarkerOf(id));
  }

  /**
   * Resolves to false, and changes nothing, for an encrypted disk that a container is still using.
   */
  async grow(disk: Disk, sizeBytes: number): Promise<boolean> {
    const { id, isLoop, key } = disk;
    if (key && (await this.volumes.isInUse(volumeOf(id)))) return false;
    try {
      if (isLoop) await this.run(disk, { id }, 'grow_disk', `${sizeBytes}`);
      return true;
    } catch (error) {
      return exitedWith(EXIT_IN_USE, error) ? false : throwDiskFault(error);
    }
  }

  /**
   * Resolves to why the host cannot create an encrypted disk, or to null after it has created one.
   */
  async testEncryption(helperOwner: HelperOwner): Promise<string | null> {
    const key = new DataKey(randomBytes(32));
    try {
      await this.run({ id: helperOwner.id, key }, helperOwner, 'test_disk');
      return null;
    } catch (error) {
      if (error instanceof HelperFailed || isMountRefused(error)) return messageOf(error);
      throw error;
    }
  }

  /**
   * Docker refuses the first step while a container mounts the volume, so data in use is never
   * lost.
   * @param isLoop is needed for a disk whose marker volume has been pruned.
   */
  async remove(id: string, isLoop = false, helperOwner: HelperOwner = { id }): Promise<void> {
    if (await this.engine.isLost()) return;
    if (await this.volumes.inspect(volumeOf(id))) await this.volumes.remove(nameOf(volumeOf(id)));
    if (await this.volumes.inspect(filledMarkerOf(id)))
      await this.volumes.remove(nameOf(filledMarkerOf(id)));
    if (!isLoop && !(await this.volumes.inspect(diskMarkerOf(id)))) return;
    await this.run({ id }, helperOwner, 'destroy_disk').catch((error: unknown) => {
      if (isLoop || !isMountRefused(error)) throw error;
    });
    await this.volumes.remove(nameOf(diskMarkerOf(id)));
  }

  /** Docker would recreate a missing volume, empty, for the first container that names it. */
  private async assertPlainExists(id: string): Promise<void> {
    if (await this.volumes.inspect(volumeOf(id))) return;
    throw new DiskFault('The disk has been removed from the host.');
  }

  /**
   * Ensures the Docker volume that binds the disk. If Docker had created a plain volume under that
   * name, an encrypted disk's files would be written there unencrypted.
   */
  private async ensureBindVolume({ id, key }: Pick<Disk, 'id' | 'key'>, directory?: string) {
    const volume = await this.volumes.ensure(volumeOf(id), directory);
    if (volume.isBindMount || !key) return volume;
    throw new DiskFault(
      'The Docker volume is not a bind mount of the disk. An operator must remove the Docker volume.',
    );
  }

  /**
   * Resolves to the directory of the disk's files, or to undefined if the host does not support
   * loop disks.
   */
  private async createLoopDisk(id: string, sizeBytes: number, key?: DataKey) {
    await this.volumes.ensure(diskMarkerOf(id));
    try {
      await this.run({ id, key }, { id }, 'create_disk', `${sizeBytes}`);
      return await this.directoryOf(id);
    } catch (err) {
      if (!exitedWith(EXIT_HOST_UNABLE, err) && !isMountRefused(err)) throw err;
      if (key) throw new CannotEncrypt(messageOf(err));
      log.warn({ err, volume: id }, 'no loop device for a volume; its size is not enforced');
      await this.remove(id);
      return undefined;
    }
  }

  private async run(
    disk: Pick<Disk, 'id' | 'key'>,
    helperOwner: HelperOwner,
    command: LoopCommand,
    ...args: string[]
  ) {
    const hostConfig = loopAccess(await this.volumes.dataRoot());
    const helper = loopHelper(disk, helperOwner, hostConfig, command, ...args);
    await (helper.secret ? this.helpers.streamInput(helper) : this.helpers.run(helper));
  }

  private async directoryOf(id: string): Promise<string> {
    return `${disksDirectoryIn(await this.volumes.dataRoot())}/${id}/mnt/data`;
  }
}
