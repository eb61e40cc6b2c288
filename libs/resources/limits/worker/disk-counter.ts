import { Injectable } from '@nestjs/common';
import { Containers, HostDisk, MAX_COUNT_SECONDS } from '#drivers';
import type { ContainerProcesses, ContainerUsage, Owner } from '#drivers';
import { MINUTE_MS, SECOND_MS } from '#platform';
import { isTenantWriter } from './container-kinds.js';
import { countSecondsOf, historyAt, TRICKLE_BYTES, withCount, withEstimate } from './disk-rules.js';
import type { Room, UsageHistory } from './disk-rules.js';

const AT_ONCE = 8;
/** A container that is not running is remembered for this long, in case it is being restarted. */
const REMEMBERED_MS = 60 * MINUTE_MS;

/** A tenant's container, as the watch of its host knows it. */
export interface Writer extends ContainerProcesses {
  owner: Owner;
  volumes: string[];
  history: UsageHistory;
  /** Until its files have been counted once, `history` holds only its growth. */
  isCounted: boolean;
  /** It was created while the host was being watched, so all of its own files are growth. */
  isNew: boolean;
  /** `writtenBytes` as of its last count. */
  countedWrittenBytes: number;
  countedAtMs: number;
}

/** What one leader knows of one host's containers. Times are by the host's clock. */
export class KnownContainers {
  /** By container id. One that is no tenant's has no `writer`. */
  readonly byId = new Map<string, { writer?: Writer; seenAtMs: number }>();
  listedAtMs?: number;
}

const newlyWrittenBy = (writer: Writer) => writer.writtenBytes - writer.countedWrittenBytes;

/** The history before a container's first count. Only what it is known to have added is growth. */
function historyBefore(writer: Writer, { ownBytes, totalBytes }: ContainerUsage): UsageHistory {
  const writtenBytes = writer.history.usage.totalBytes + newlyWrittenBy(writer);
  const addedBytes = Math.max(writtenBytes, writer.isNew ? ownBytes : 0);
  return historyAt({
    ownBytes: Math.max(ownBytes - addedBytes, 0),
    totalBytes: Math.max(totalBytes - addedBytes, 0),
  });
}

function record(writer: Writer, usage: ContainerUsage | undefined): void {
  writer.history = usage
    ? withCount(writer.isCounted ? writer.history : historyBefore(writer, usage), usage)
    : withEstimate(writer.history, newlyWrittenBy(writer));
  writer.isCounted ||= usage !== undefined;
  writer.countedWrittenBytes = writer.writtenBytes;
  writer.countedAtMs = performance.now();
}

/** Finds which of a host's containers have taken disk space. */
@Injectable()
export class DiskCounter {
  constructor(
    private readonly containers: Containers,
    private readonly disk: HostDisk,
  ) {}

  /**
   * Brings the histories up to date, and resolves to the tenants' running containers. Those that
   * have written are counted first, and the others only if that does not explain `takenBytes`.
   * @param takenBytes is how much of the disk was taken since the last count. Infinity counts all.
   */
  async count(known: KnownContainers, room: Room, takenBytes: number): Promise<Writer[]> {
    const running = await this.list(known);
    const active = running
      .filter((writer) => newlyWrittenBy(writer) >= TRICKLE_BYTES)
      .sort((a, b) => newlyWrittenBy(b) - newlyWrittenBy(a));
    await this.countInTime(active, room);

    const foundBytes = active.reduce((sum, { history }) => sum + history.lastGrowthBytes, 0);
    if (foundBytes < takenBytes / 2) {
      const others = running.filter((writer) => !active.includes(writer));
      await this.countInTime(
        others.sort((a, b) => a.countedAtMs - b.countedAtMs),
        room,
      );
    }
    return running;
  }

  private async countInTime(writers: Writer[], room: Room): Promise<void> {
    const seconds = countSecondsOf(room, MAX_COUNT_SECONDS);
    const deadlineMs = performance.now() + seconds * SECOND_MS;
    for (let at = 0; at < writers.length && performance.now() < deadlineMs; at += AT_ONCE) {
      const batch = writers.slice(at, at + AT_ONCE);
      const usage = await this.disk.usageOf(batch, seconds);
      for (const writer of batch) record(writer, usage.get(writer.id));
    }
  }

  private async list(known: KnownContainers): Promise<Writer[]> {
    const { atMs, containers } = await this.disk.processes();
    const running: Writer[] = [];
    for (const processes of containers) {
      const { writer } = known.byId.get(processes.id) ?? (await this.identify(known, processes));
      known.byId.set(processes.id, { writer, seenAtMs: atMs });
      if (!writer) continue;
      // A restart, or the end of a process, takes from the sum.
      writer.countedWrittenBytes = Math.min(writer.countedWrittenBytes, processes.writtenBytes);
      running.push(Object.assign(writer, processes));
    }
    for (const [id, { seenAtMs }] of known.byId) {
      if (atMs - seenAtMs > REMEMBERED_MS) known.byId.delete(id);
    }
    known.listedAtMs = atMs;
    return running;
  }

  private async identify({ listedAtMs }: KnownContainers, processes: ContainerProcesses) {
    const found = await this.containers.inspectWithOwner(processes.id);
    if (!found || !isTenantWriter(found.owner)) return {};
    const { owner, container } = found;
    const writer: Writer = {
      ...processes,
      owner,
      volumes: container.mounts.map(({ volume }) => volume),
      history: historyAt({ ownBytes: 0, totalBytes: 0 }),
      isCounted: false,
      isNew: Date.parse(container.createdAt) >= (listedAtMs ?? Infinity),
      // What was written before the watch began may be months old.
      countedWrittenBytes: listedAtMs === undefined ? processes.writtenBytes : 0,
      countedAtMs: 0,
    };
    return { writer };
  }
}
