import { Inject, Injectable } from '@nestjs/common';
import { Containers, DockerError, HostDisk, ignoreNotRunning, Preallocations } from '#drivers';
import { currentHostId, Hooks, log, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { awaitAll, Ledger } from '#reconcile';
import type { Term } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { DISK_SIZES, STOP_DISK_WRITER } from '../disk-hooks.js';
import { DiskPressure } from '../limits.js';
import type { Writer } from './disk-counter.js';
import {
  afterRound,
  findOffenders,
  isAmple,
  isFull,
  reserveFileBytesFor,
  reserveOf,
} from './disk-rules.js';
import type { Room } from './disk-rules.js';
import { NO_HOST_AGENT } from './limit-warnings.js';

/** Keeps space free on the current host's disk. */
@Injectable()
export class DiskGuard extends DiskPressure {
  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly hooks: Hooks,
    private readonly containers: Containers,
    private readonly disk: HostDisk,
    private readonly preallocations: Preallocations,
  ) {
    super();
  }

  isOn(hostId = currentHostId()): boolean {
    const warnings = this.hosts.all.find(({ id }) => id === hostId)?.limitWarnings ?? [];
    const hasAgent = warnings.every(({ code }) => code !== NO_HOST_AGENT);
    return hasAgent && this.settings.CLOUDYARD_DISK_RESERVE_MB > 0;
  }

  async room(): Promise<Room & { usedBytes: number }> {
    const space = await this.disk.space();
    return { ...space, reserveBytes: reserveOf(space, this.settings.CLOUDYARD_DISK_RESERVE_MB) };
  }

  async hasAmpleRoom(): Promise<boolean> {
    return !this.isOn() || isAmple(await this.room());
  }

  async isFull(): Promise<boolean> {
    return this.isOn() && isFull(await this.room());
  }

  /** Stops the offenders among containers that have just been counted, and resizes the reserve file. */
  async enforce(term: Term, writers: Writer[]): Promise<void> {
    const room = await this.room();
    const offenders = await this.offendersAmong(writers, room);
    // Pausing comes first, since it is quick and needs no space. The reserve file then gives the
    // control database the room to record the stop.
    await awaitAll(offenders.map(({ suspect }) => this.pause(suspect)));
    await this.resizeReserveFile();
    for (const { suspect, reason } of offenders) {
      const isStopped = isFull(room)
        ? await this.stopOnFullDisk(term, suspect, reason)
        : await this.stop(term, suspect, reason);
      if (isStopped) log.warn({ ...suspect.owner, reason }, 'stopped a container for its writes');
    }
    for (const writer of writers) {
      const isStopped = offenders.some(({ suspect }) => suspect.id === writer.id);
      writer.history = afterRound(writer.history, room, isStopped);
    }
  }

  private async offendersAmong(writers: Writer[], room: Room) {
    const growing = writers.filter(({ history }) => history.lastGrowthBytes > 0);
    if (growing.length === 0) return [];
    const ids = growing.map(({ owner }) => owner.id);
    const states = await this.ledger.statesOf(ids);
    const sizes = (await this.hooks.call(DISK_SIZES, ids)).flat();
    const suspects = growing.map((writer) => ({
      ...writer,
      size: sizes.find(({ id }) => id === writer.owner.id),
    }));
    // An orphan is left alone.
    return findOffenders(suspects, room).filter(({ suspect }) => states.has(suspect.owner.id));
  }

  /** The kernel may fail to freeze a process that is in the middle of a write. It is still killed. */
  private async pause({ id }: Writer): Promise<void> {
    try {
      await this.containers.pause(id);
    } catch (err) {
      if (!(err instanceof DockerError)) throw err;
      log.warn({ err, container: id }, 'a writer could not be paused');
    }
  }

  /** Resolves to false if the container's resource cannot stop now, and goes on. */
  private async stop(term: Term, { id, owner }: Writer, reason: string): Promise<boolean> {
    const answers = await term.write(() => this.hooks.call(STOP_DISK_WRITER, owner, reason));
    const isRecorded = answers.includes(true);
    if (isRecorded) await this.containers.stop(id, 0).catch(ignoreNotRunning);
    else if ((await this.containers.inspect(id))?.phase === 'paused')
      await this.containers.resume(id);
    return isRecorded;
  }

  /**
   * A disk gets this full through `fallocate`, which on ext4 can also take the blocks that are kept for
   * root. The reserve file then frees nothing for other users, so the allocation itself is undone.
   */
  private async stopOnFullDisk(term: Term, writer: Writer, reason: string): Promise<boolean> {
    const directories = await this.disk.directoriesOf(writer);
    const isStopped = await this.stop(term, writer, reason).catch(async (err: unknown) => {
      log.warn({ err }, 'a stop could not be recorded on a full disk; will try again');
      await this.containers.stop(writer.id, 0);
      return undefined;
    });
    if (isStopped !== false && directories.length > 0)
      await this.preallocations.release(directories);
    return isStopped ?? this.stop(term, writer, reason);
  }

  async resizeReserveFile(): Promise<void> {
    const presentBytes = await this.disk.reserveFileBytes();
    const wantedBytes = reserveFileBytesFor(await this.room(), presentBytes);
    if (wantedBytes !== presentBytes) await this.disk.resizeReserveFile(wantedBytes);
  }
}
