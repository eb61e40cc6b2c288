import { Injectable } from '@nestjs/common';
import { Containers, nameOf } from '#drivers';
import type { Owner } from '#drivers';
import {
  currentHostId,
  Handles,
  MINUTE_MS,
  SECOND_MS,
  untilAnyAborts,
  withContext,
} from '#platform';
import { LeaderTask, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { CONTAINER_STARTED, KnownHosts } from '#resources/hosts';
import type { LogSource } from '../log-source.entity.js';
import { SourcesStore } from '../sources.store.js';
import { batchesOf, nextIntervalMs, scheduledNow } from './copy-schedule.js';
import type { Scheduled } from './copy-schedule.js';
import { isResting, LogCopier } from './log-copier.js';
import { LoggedContainers } from './logged-containers.js';
import { SegmentMergeTask } from './segment-merge.task.js';

/** A listing finds the containers whose start no event has reported. */
const LIST_EVERY_MS = MINUTE_MS;
const POLL_TIMEOUT_MS = 5 * MINUTE_MS;

/** Finds the containers that have a log, and copies each as often as its output calls for. */
@Injectable()
export class LogCopyTask extends LeaderTask {
  readonly everyMs = SECOND_MS;
  private readonly polls = new Polls('logs');
  private readonly schedule = new Map<number, Scheduled>();
  private readonly listedAtMs = new Map<string, number>();
  private termNumber?: number;

  constructor(
    private readonly hosts: KnownHosts,
    private readonly containers: Containers,
    private readonly logged: LoggedContainers,
    private readonly sources: SourcesStore,
    private readonly copier: LogCopier,
    private readonly merges: SegmentMergeTask,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    if (this.termNumber !== term.number) await this.begin(term);
    const nowMs = performance.now();
    for (const { id } of this.hosts.available) {
      if (nowMs - (this.listedAtMs.get(id) ?? -Infinity) < LIST_EVERY_MS) continue;
      this.poll(id, id, term, () => this.findUnknownContainers());
    }
    const hostIds = new Set(this.hosts.available.map(({ id }) => id));
    const due = [...this.schedule.values()].filter(
      ({ dueAtMs, hostId, tenantId }) =>
        dueAtMs <= nowMs + this.everyMs / 2 &&
        hostIds.has(hostId) &&
        !this.merges.isBehind(tenantId),
    );
    for (const [key, batch] of batchesOf(due)) {
      if (batch[0]) this.poll(key, batch[0].hostId, term, () => this.copy(batch, nowMs));
    }
  }

  @Handles(CONTAINER_STARTED)
  async addStarted(owner: Owner): Promise<void> {
    if (!this.logged.hasLog(owner)) return;
    const container = await this.containers.inspect(nameOf(owner));
    if (container) this.add(await this.logged.register(owner, container.id));
  }

  private async begin(term: Term): Promise<void> {
    this.schedule.clear();
    this.listedAtMs.clear();
    for (const source of await this.sources.live()) this.add(source);
    this.termNumber = term.number;
  }

  private add(source: LogSource | null): void {
    if (source?.hostId) this.schedule.set(source.number, scheduledNow(source, source.hostId));
  }

  private poll(key: string, hostId: string, term: Term, work: () => Promise<void>): void {
    if (this.polls.isUnderWay(key)) return;
    this.polls.start([key], term, () =>
      untilAnyAborts([term.signal, AbortSignal.timeout(POLL_TIMEOUT_MS)], (signal) =>
        withContext({ hostId, signal }, work),
      ),
    );
  }

  private async findUnknownContainers(): Promise<void> {
    this.listedAtMs.set(currentHostId(), performance.now());
    const known = new Set([...this.schedule.values()].map(({ containerId }) => containerId));
    for (const { id, owner, phase } of await this.containers.list()) {
      if (known.has(id) || phase === 'created' || !this.logged.hasLog(owner)) continue;
      this.add(await this.logged.register(owner, id));
    }
  }

  private async copy(batch: Scheduled[], startedAtMs: number): Promise<void> {
    const rows = await this.sources.among(batch.map(({ number }) => number));
    const live = new Map(rows.filter(({ hostId }) => hostId).map((it) => [it.number, it]));
    // A container that has only just begun to flood is read from the next round on, with the other floods.
    const readable = batch.flatMap(({ number, isFlooding }) => {
      const source = live.get(number);
      return source && !isResting(source) && (isFlooding || !source.restsUntil) ? [source] : [];
    });
    try {
      await this.copier.copy(readable, this.floodCountOf(batch[0]?.tenantId));
    } finally {
      for (const scheduled of batch) {
        const source = live.get(scheduled.number);
        if (!source) this.schedule.delete(scheduled.number);
        scheduled.isFlooding = Boolean(source?.restsUntil);
        scheduled.intervalMs = nextIntervalMs(
          scheduled,
          this.copier.linesPerSecondOf(scheduled.number),
        );
        scheduled.dueAtMs = startedAtMs + scheduled.intervalMs;
      }
    }
  }

  private floodCountOf(tenantId?: string): number {
    const floods = [...this.schedule.values()].filter(
      (it) => it.isFlooding && it.tenantId === tenantId,
    );
    return Math.max(floods.length, 1);
  }
}
