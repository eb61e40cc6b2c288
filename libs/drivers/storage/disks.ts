import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { DataKey, log, messageOf } from '#platform';
import { Engine, Refusal } from '../docker/engine.js';
import { nameOf } from '../docker/labels.js';
import { DockerVolumes } from '../docker/volumes.js';
import { TaskFailed, Tasks } from '../tasks.js';
import type { Runner } from '../tasks.js';
import { EXIT_HOST_UNABLE, EXIT_IN_USE } from './disk-scripts.js';
import type { LoopCommand } from './disk-scripts.js';
import {
  asFault,
  DiskFault,
  diskTask,
  filesystemTask,
  markerOf,
  mounting,
  shelfIn,
  volumeOf,
} from './disk-tasks.js';
import type { Disk } from './disk-tasks.js';

export interface DiskSurvey {
  freeBytes: number;
  disks: {
    id: string;
    /** What it takes of the host's disk. */
    takenBytes: number;
    /** False if it is missing, locked or not mounted, as after a reboot. */
    isOnline: boolean;
    /** Null if it could not be counted. */
    usedBytes: number | null;
  }[];
}

/** The engine refuses to pass a helper's mounts on to a host that does not share its own. */
const sharesNoMounts = (error: unknown) =>
  error instanceof Refusal && /not a shared mount/.test(error.message);

const exitedWith = (code: number, error: unknown) =>
  error instanceof TaskFailed && error.exitCode === code;

const receiptOf = (id: string) => ({ kind: 'volume.filled', id });

/** The host cannot make an encrypted disk. The message is for the operator. */
export class CannotEncrypt extends Error {}

/** Volumes with a real size: a filesystem in a sparse file, which stays mounted on the host. */
@Injectable()
export class Disks {
  constructor(
    private readonly engine: Engine,
    private readonly volumes: DockerVolumes,
    private readonly tasks: Tasks,
  ) {}

  /**
   * Safe to repeat, and never formats a disk twice. Resolves to where its files are.
   * @param key makes it encrypted, or else it rejects with `CannotEncrypt`.
   */
  async make(id: string, sizeBytes: number, key?: DataKey) {
    const earlier = await this.volumes.inspect(volumeOf(id));
    const isPlain = !key && earlier?.isAlias === false;
    const directory = isPlain ? undefined : await this.makeLoop(id, sizeBytes, key);
    const { path, isAlias } = await this.alias({ id, key }, directory);
    return { path, isLoop: isAlias, isEncrypted: key !== undefined };
  }

  /** Mounts and unlocks it if need be, and makes sure that it is the right disk, or is a `DiskFault`. */
  async open(disk: Disk, runner: Runner): Promise<void> {
    if (!disk.isLoop) return this.assertPlainExists(disk.id);
    await this.run(disk, runner, 'open_disk').catch(asFault);
    await this.alias(disk, await this.directoryOf(disk.id));
  }

  /**
   * The host itself keeps the receipt. Rows that have been restored to an earlier time would ask for
   * it again, over all that has been written since.
   */
  async fillOnce(id: string, fill: () => Promise<void>): Promise<void> {
    if (await this.volumes.inspect(receiptOf(id))) return;
    await fill();
    await this.volumes.ensure(receiptOf(id));
  }

  /** False, with nothing changed, for an encrypted disk that something still runs on. */
  async grow(disk: Disk, sizeBytes: number): Promise<boolean> {
    const { id, isLoop, key } = disk;
    if (key && (await this.volumes.isInUse(volumeOf(id)))) return false;
    try {
      if (isLoop) await this.run(disk, { id }, 'grow_disk', `${sizeBytes}`);
      return true;
    } catch (error) {
      return exitedWith(EXIT_IN_USE, error) ? false : asFault(error);
    }
  }

  /** Resolves to why the host cannot make an encrypted disk, or to null once it has made one. */
  async tryEncryption(runner: Runner): Promise<string | null> {
    const key = new DataKey(randomBytes(32));
    try {
      await this.run({ id: runner.id, key }, runner, 'test_disk');
      return null;
    } catch (error) {
      if (error instanceof TaskFailed || sharesNoMounts(error)) return messageOf(error);
      throw error;
    }
  }

  /**
   * The engine refuses the first step while a container has it, so data in use is never lost.
   * @param isLoop is for a disk whose marker has been pruned.
   */
  async remove(id: string, isLoop = false, runner: Runner = { id }): Promise<void> {
    if (await this.engine.isLost()) return;
    if (await this.volumes.inspect(volumeOf(id))) await this.volumes.remove(nameOf(volumeOf(id)));
    if (await this.volumes.inspect(receiptOf(id))) await this.volumes.remove(nameOf(receiptOf(id)));
    if (!isLoop && !(await this.volumes.inspect(markerOf(id)))) return;
    await this.run({ id }, runner, 'destroy_disk').catch((error: unknown) => {
      if (isLoop || !sharesNoMounts(error)) throw error;
    });
    await this.volumes.remove(nameOf(markerOf(id)));
  }

  async survey(runner: Runner, ids: string[]): Promise<DiskSurvey> {
    const root = await this.volumes.dataRoot();
    const grants = {
      CapAdd: ['DAC_OVERRIDE'],
      SecurityOpt: ['label=disable'],
      Binds: [`${root}/volumes:/volumes:ro`, `${shelfIn(root)}:/disks:ro`],
    };
    const report = await this.tasks.run(diskTask(runner, grants, 'measure_usage', ...ids));
    const lines = report.matchAll(/^([\da-f-]{36}) (\d+) (\d+|unknown|offline)$/gm);
    return {
      freeBytes: Number(/^ *(\d+)$/m.exec(report)?.[1]),
      disks: [...lines].map(([, id = '', taken, used = '']) => ({
        id,
        takenBytes: Number(taken),
        isOnline: used !== 'offline',
        usedBytes: /^\d/.test(used) ? Number(used) : null,
      })),
    };
  }

  /** The engine would make a missing one anew, empty, for the first container that names it. */
  private async assertPlainExists(id: string): Promise<void> {
    if (await this.volumes.inspect(volumeOf(id))) return;
    throw new DiskFault('Its disk has been removed from the host.');
  }

  /** Were it a plain volume that the engine had made, files would be written there in the clear. */
  private async alias({ id, key }: Pick<Disk, 'id' | 'key'>, directory?: string) {
    const volume = await this.volumes.ensure(volumeOf(id), directory);
    if (volume.isAlias || !key) return volume;
    throw new DiskFault(
      'Its Docker volume does not lead to its disk. An operator must remove that.',
    );
  }

  /** Resolves to the directory of its files, or to undefined if the host cannot do this. */
  private async makeLoop(id: string, sizeBytes: number, key?: DataKey) {
    await this.volumes.ensure(markerOf(id));
    try {
      await this.run({ id, key }, { id }, 'create_disk', `${sizeBytes}`);
      return await this.directoryOf(id);
    } catch (err) {
      if (!exitedWith(EXIT_HOST_UNABLE, err) && !sharesNoMounts(err)) throw err;
      if (key) throw new CannotEncrypt(messageOf(err));
      log.warn({ err, volume: id }, 'no loop device for a volume; its size is not enforced');
      await this.remove(id);
      return undefined;
    }
  }

  private async run(
    disk: Pick<Disk, 'id' | 'key'>,
    runner: Runner,
    command: LoopCommand,
    ...args: string[]
  ) {
    const grants = mounting(await this.volumes.dataRoot());
    const task = filesystemTask(disk, runner, grants, command, ...args);
    await (task.secret ? this.tasks.feed(task) : this.tasks.run(task));
  }

  private async directoryOf(id: string): Promise<string> {
    return `${shelfIn(await this.volumes.dataRoot())}/${id}/mnt/data`;
  }
}
