import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, MINUTE_MS, onHost, pauseUntilTick, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { DiskCounter, KnownContainers } from './disk-counter.js';
import type { Writer } from './disk-counter.js';
import { DiskGuard } from './disk-guard.js';
import { isAmple, isFull, isNearlyFull, pollDelayMsOf, stepBytesOf } from './disk-rules.js';
import { HOST_LIMITS } from './host-limits.reconciler.js';
import { DISK_NEARLY_FULL } from './limit-warnings.js';

/** Finds a container that grows while others shrink, or too slowly to show in the free space. */
const COUNT_ALL_EVERY_MS = 10 * MINUTE_MS;
/** A count that ran out of time is made once more after this long, since a busy host may be why. */
const RECOUNT_AFTER_MS = 5 * SECOND_MS;
/** So much that is freed at once can hide as much that is taken. */
const MUCH_FREED_BYTES = BYTES_PER_GB;
/** The pace of the watch while space is being taken from a disk that has little left. */
const QUICK_POLL_MS = 50;

/** The state of one host's watch, which lasts for a term. */
interface Watch {
  term: Term;
  containers: KnownContainers;
  /** The least that was used of the disk since the last count. */
  leastUsedBytes: number;
  countAllAtMs: number;
  /** The tenants' containers that ran at the last count. */
  writers: Writer[];
}

/**
 * Reads each host's free space, the more often the less there is. Counting containers' files costs
 * far more, so that is done only when space has been taken.
 */
@Injectable()
export class DiskWatchTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private readonly polls = new Polls("a host's disk");
  private readonly watches = new Map<string, Watch>();

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly counter: DiskCounter,
    private readonly guard: DiskGuard,
  ) {
    super();
  }

  get writers(): Writer[] {
    const current = [...this.watches.values()].filter(({ term }) => !term.signal.aborted);
    return current.flatMap(({ writers }) => writers);
  }

  perform(term: Term): Promise<void> {
    for (const [id, watch] of this.watches) {
      if (watch.term !== term || !this.hosts.isAvailable(id)) this.watches.delete(id);
    }
    for (const { id } of this.hosts.available) {
      if (!this.guard.isOn(id) || this.polls.isUnderWay(id)) continue;
      const watch = this.watches.get(id) ?? {
        term,
        containers: new KnownContainers(),
        leastUsedBytes: Infinity,
        countAllAtMs: 0,
        writers: [],
      };
      this.watches.set(id, watch);
      this.polls.start([id], term, () => onHost(id, () => this.follow(id, watch)));
    }
    return Promise.resolve();
  }

  private async follow(hostId: string, watch: Watch): Promise<void> {
    const { signal } = watch.term;
    while (!signal.aborted && this.watches.get(hostId) === watch) {
      await pauseUntilTick(await this.poll(hostId, watch), signal);
    }
  }

  /** Resolves to the time until the next poll. */
  private async poll(hostId: string, watch: Watch): Promise<number> {
    const room = await this.guard.room();
    const freedBytes = watch.leastUsedBytes - room.usedBytes;
    watch.leastUsedBytes = Math.min(watch.leastUsedBytes, room.usedBytes);
    const takenBytes = room.usedBytes - watch.leastUsedBytes;
    const isBeingTaken = takenBytes >= stepBytesOf(room);
    const isScheduled = performance.now() >= watch.countAllAtMs;
    const isAllDue = isScheduled || freedBytes >= MUCH_FREED_BYTES;

    if (isBeingTaken || isAllDue) {
      const writers = await this.counter.count(
        watch.containers,
        room,
        isAllDue ? Infinity : takenBytes,
      );
      watch.writers = writers;
      await this.guard.enforce(watch.term, writers);
      watch.leastUsedBytes = room.usedBytes;
      if (isAllDue) watch.countAllAtMs = performance.now() + COUNT_ALL_EVERY_MS;
      if (!isScheduled && writers.some(({ history }) => history.isEstimate)) {
        watch.countAllAtMs = Math.min(watch.countAllAtMs, performance.now() + RECOUNT_AFTER_MS);
      }
    } else if (isFull(room)) await this.guard.resizeReserveFile();
    // The host's reconciler shows the warning.
    const warnings = (await this.hosts.find(hostId))?.limitWarnings ?? [];
    const isWarned = warnings.some(({ code }) => code === DISK_NEARLY_FULL);
    if (isNearlyFull(room) !== isWarned) await this.ledger.remind(HOST_LIMITS, [hostId]);
    const isUrgent = isBeingTaken && !isAmple(room);
    return isUrgent ? QUICK_POLL_MS : pollDelayMsOf(room);
  }
}
