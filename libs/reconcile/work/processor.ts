import { Worker } from 'bullmq';
import { bulkhead } from 'cockatiel';
import { log, SECOND_MS } from '#platform';
import type { RedisConnections } from '#platform';
import type { JobData, Lane, WorkQueues } from '../ledger/work-queues.js';
import { tenantShareOf } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import type { Lease } from './lease.js';
import type { Leases } from './leases.js';
import { queuedSeconds, slotsInUse, slotsPerHost } from './metrics.js';
import type { Runner } from './runner.js';

interface Collaborators {
  redis: RedisConnections;
  leases: Leases;
  runner: Runner;
  queues: WorkQueues;
}

const hostKeyOf = ({ hostId }: Lane) => `${hostId ?? ''}/`;

/** Turns the jobs of one BullMQ queue into leases and runs. */
export class Processor {
  private readonly worker: Worker<JobData>;
  private readonly running = new Set<Lease>();
  private readonly turns = new Set<Promise<void>>();
  /** Leases are taken one at a time, so that a tenant's share is counted exactly. */
  private readonly oneAtATime = bulkhead(1, Infinity);
  private lastJobAtMs = performance.now();

  constructor(
    readonly queue: QueueName,
    private readonly slots: number,
    private readonly using: Collaborators,
  ) {
    this.worker = new Worker<JobData>(queue, (job) => this.track(this.process(job.data)), {
      connection: using.redis.connect(),
      prefix: using.redis.prefix,
      concurrency: slots,
      // Short, since a job that died before taking a lease blocks its own repeats meanwhile.
      lockDuration: 2 * SECOND_MS,
      stalledInterval: SECOND_MS / 2,
      // The ledger counts attempts. BullMQ must never give a job up.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      // In seconds. It bounds the delay when a frozen worker swallows a wake-up.
      drainDelay: 1,
      runRetryDelay: SECOND_MS / 2,
      skipVersionCheck: true,
    });
    this.worker.on('error', (err) => log.debug({ err, queue }, 'BullMQ lost Redis or a lock'));
    this.worker.on('failed', (_job, err) => log.warn({ err, queue }, 'job put off'));
    slotsPerHost.set({ queue }, slots);
    slotsInUse.set({ queue }, 0);
  }

  /** For how long it has had no job although it could take any tenant's. */
  get idleMs(): number {
    return this.running.size > 0 ? 0 : performance.now() - this.lastJobAtMs;
  }

  /** Each host gets slots of its own, as does the work that is of none, so a slow one stalls no other. */
  divideAmong(hosts: number): void {
    this.worker.concurrency = hosts > 1 ? this.slots * (hosts + 1) : this.slots;
  }

  /** Takes no more jobs, and resolves once those in hand have returned their leases. */
  async close(): Promise<void> {
    // Not awaited, since closing waits for Redis, which may be down.
    this.worker.close().catch((err: unknown) => log.warn({ err }, 'BullMQ did not close cleanly'));
    while (this.turns.size > 0) await Promise.allSettled(this.turns);
  }

  private track(turn: Promise<void>): Promise<void> {
    this.turns.add(turn);
    return turn.finally(() => this.turns.delete(turn));
  }

  private async process(job: JobData): Promise<void> {
    const { leases, runner, queues } = this.using;
    const { queue } = this;
    this.lastJobAtMs = performance.now();
    const kind = runner.kindNamed(job.kind);
    if (!kind) return;

    const lease = await this.oneAtATime.execute(async () => {
      const taken = await leases.take({ kind, id: job.id, queue, skipped: this.fullLanes() });
      if (taken) this.running.add(taken);
      return taken;
    });
    if (!lease) return;
    queuedSeconds.observe({ queue }, lease.entry.queuedMs / SECOND_MS);
    slotsInUse.inc({ queue });
    const nextQueue = await runner.run(lease);
    slotsInUse.dec({ queue });
    const wasHostFull = this.isShared && this.fullLanes().includes(hostKeyOf(lease.entry));
    this.running.delete(lease);
    if (wasHostFull) await queues.wakeRivals(queue, lease.entry);
    await queues.wakeNext(queue, lease.entry);
    if (nextQueue !== queue) await queues.wakeNext(nextQueue, lease.entry);
  }

  private get isShared(): boolean {
    return this.worker.concurrency > this.slots;
  }

  /** As `Leases.take` skips them. */
  private fullLanes(): string[] {
    const left = new Map<string, number>();
    const take = (key: string, slots: number) => left.set(key, (left.get(key) ?? slots) - 1);
    for (const { entry } of this.running) {
      take(hostKeyOf(entry), this.slots);
      if (entry.tenantId) take(hostKeyOf(entry) + entry.tenantId, tenantShareOf(this.slots));
    }
    return [...left].filter(([, slots]) => slots <= 0).map(([key]) => key);
  }
}
