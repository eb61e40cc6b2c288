import { OnWorkerEvent, Processor, WorkerHost } from '@nestjs/bullmq';
import type { FactoryProvider, OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import type { Job } from 'bullmq';
import { bulkhead } from 'cockatiel';
import { log, RedisConnections, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { WorkQueues } from '../ledger/work-queues.js';
import type { JobData, SlotOwner } from '../ledger/work-queues.js';
import { tenantShareOf } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import type { Lease } from './lease.js';
import { Leases } from './leases.js';
import { queuedSeconds, slotsInUse, slotsPerHost } from './metrics.js';
import { Runner } from './runner.js';

/** How often each queue looks for a job that a worker has lost. The sweep's spare job comes sooner. */
const IDLE_POLL_SECONDS = 10;
const WORKER_OPTIONS = {
  // No job is taken until every module has been initialized.
  autorun: false,
  lockDuration: 2 * SECOND_MS,
  stalledInterval: IDLE_POLL_SECONDS * SECOND_MS,
  drainDelay: IDLE_POLL_SECONDS,
  // The ledger counts attempts. BullMQ must never give a job up.
  maxStalledCount: Number.MAX_SAFE_INTEGER,
  runRetryDelay: SECOND_MS / 2,
  skipVersionCheck: true,
};

/** Work that belongs to no host has the key `/`. */
const hostKeyOf = ({ hostId }: SlotOwner) => (hostId ? `${hostId}/` : '/');

/** Turns the jobs of one BullMQ queue into leases and runs. */
export abstract class QueueProcessor
  extends WorkerHost
  implements OnApplicationBootstrap, OnModuleDestroy
{
  private readonly running = new Set<Lease>();
  private readonly activeJobs = new Set<Promise<void>>();
  /** Leases are taken one at a time, so that a tenant's share is counted exactly. */
  private readonly oneAtATime = bulkhead(1, Infinity);
  private lastJobAtMs = performance.now();

  constructor(
    readonly queue: QueueName,
    private readonly slots: number,
    private readonly leases: Leases,
    private readonly runner: Runner,
    private readonly queues: WorkQueues,
  ) {
    super();
    slotsPerHost.set({ queue }, slots);
    slotsInUse.set({ queue }, 0);
  }

  /** How long this processor has gone without a job, while it could take any tenant's. */
  get idleMs(): number {
    return this.running.size > 0 ? 0 : performance.now() - this.lastJobAtMs;
  }

  onApplicationBootstrap(): void {
    this.lastJobAtMs = performance.now();
    this.worker.run().catch((err: unknown) => this.onError(err));
  }

  /** Takes no more jobs, and resolves once the active ones have returned their leases. */
  async onModuleDestroy(): Promise<void> {
    await this.worker.close();
    while (this.activeJobs.size > 0) await Promise.allSettled(this.activeJobs);
  }

  /** Each host gets its own slots, as does work without a host, so a slow host stalls no other. */
  divideAmong(hosts: number): void {
    this.worker.concurrency = hosts > 1 ? this.slots * (hosts + 1) : this.slots;
  }

  process(job: Job<JobData>): Promise<void> {
    const active = this.leaseAndRun(job.data);
    this.activeJobs.add(active);
    return active.finally(() => this.activeJobs.delete(active));
  }

  @OnWorkerEvent('error')
  onError(err: unknown): void {
    log.debug({ err, queue: this.queue }, 'BullMQ lost Redis or a lock');
  }

  @OnWorkerEvent('failed')
  onFailed(_job: unknown, err: unknown): void {
    log.warn({ err, queue: this.queue }, 'job put off');
  }

  private async leaseAndRun(job: JobData): Promise<void> {
    const { queue, leases, runner, queues } = this;
    this.lastJobAtMs = performance.now();
    const kind = runner.kindNamed(job.kind);
    if (!kind) return;

    const lease = await this.oneAtATime.execute(async () => {
      const taken = await leases.take({ kind, id: job.id, queue, skipped: this.fullSlotKeys() });
      if (taken) this.running.add(taken);
      return taken;
    });
    if (!lease) return;
    queuedSeconds.observe({ queue }, lease.entry.queuedMs / SECOND_MS);
    slotsInUse.inc({ queue });
    const nextQueue = await runner.run(lease);
    slotsInUse.dec({ queue });
    const wasHostFull = this.hasManyHosts && this.fullSlotKeys().includes(hostKeyOf(lease.entry));
    this.running.delete(lease);
    if (wasHostFull) await queues.wakeOtherTenants(queue, lease.entry);
    await queues.wakeNext(queue, lease.entry);
    if (nextQueue !== queue) await queues.wakeNext(nextQueue, lease.entry);
  }

  private get hasManyHosts(): boolean {
    return this.worker.concurrency > this.slots;
  }

  /** The hosts (`host/`) and tenants (`host/tenant`) without a free slot, which `Leases.take` skips. */
  private fullSlotKeys(): string[] {
    const free = new Map<string, number>();
    const take = (key: string, slots: number) => free.set(key, (free.get(key) ?? slots) - 1);
    for (const { entry } of this.running) {
      take(hostKeyOf(entry), this.slots);
      if (entry.tenantId) take(hostKeyOf(entry) + entry.tenantId, tenantShareOf(this.slots));
    }
    return [...free].filter(([, slots]) => slots <= 0).map(([key]) => key);
  }
}

/**
 * Provides a queue's `@Processor`. The class is declared inside the factory, because two of its
 * options are injected: the concurrency, and a connection that waits out an outage of Redis. By
 * default the processor would get the connection of the queue's producers, which fails fast.
 */
export const processorFor = (queue: QueueName): FactoryProvider<QueueProcessor> => ({
  provide: `${queue} processor`,
  inject: [WORKER_SETTINGS, RedisConnections, Leases, Runner, WorkQueues],
  useFactory(
    settings: WorkerSettings,
    redis: RedisConnections,
    leases: Leases,
    runner: Runner,
    queues: WorkQueues,
  ) {
    const slots = settings[`CLOUDYARD_${queue.toUpperCase() as Uppercase<QueueName>}_CONCURRENCY`];

    @Processor(queue, { ...WORKER_OPTIONS, concurrency: slots, connection: redis.connect() })
    class ConfiguredProcessor extends QueueProcessor {}

    return new ConfiguredProcessor(queue, slots, leases, runner, queues);
  },
});
