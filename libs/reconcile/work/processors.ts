import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { Health, RedisConnections, SECOND_MS, SETTINGS, WORKER_SETTINGS } from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { Backlog } from '../ledger/backlog.js';
import { WorkQueues } from '../ledger/work-queues.js';
import { QUEUES, URGENCY } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import { Leases } from './leases.js';
import { Processor } from './processor.js';
import { Runner } from './runner.js';

const STALLED_AFTER_MS = 30 * SECOND_MS;

const overdue = (queue: QueueName, seconds: number) =>
  new Error(`Work has waited in ${queue} for ${Math.round(seconds)} s`);

/** Starts and stops a processor for each queue. */
@Injectable()
export class Processors implements OnApplicationBootstrap, OnModuleDestroy {
  private processors: Processor[] = [];

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    @Inject(SETTINGS) private readonly common: Settings,
    private readonly redis: RedisConnections,
    private readonly leases: Leases,
    private readonly runner: Runner,
    private readonly queues: WorkQueues,
    private readonly backlog: Backlog,
    private readonly health: Health,
  ) {}

  onApplicationBootstrap(): void {
    const { redis, leases, runner, queues } = this;
    this.processors = QUEUES.map((queue) => {
      const name = queue.toUpperCase() as Uppercase<QueueName>;
      const slots = this.settings[`CLOUDYARD_${name}_CONCURRENCY`];
      return new Processor(queue, slots, { redis, leases, runner, queues });
    });
    // A process that is also an api still accepts changes.
    const vital = this.common.ROLE === 'worker';
    const words: [string, string] = ['FLOWING', 'STALLED'];
    this.health.add({ name: 'work', vital, words, probe: () => this.assertProgress() });
    this.health.add({ name: 'urgent_work', vital, words, probe: () => this.assertNoneOverdue() });
  }

  divideAmong(hosts: number): void {
    for (const processor of this.processors) processor.divideAmong(hosts);
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.processors.map((processor) => processor.close()));
  }

  /** Live connections prove little: a worker that sits idle beside old work is not ready. */
  private async assertProgress(): Promise<void> {
    for (const { queue, oldestSeconds } of await this.backlog.read()) {
      const idleMs = this.processors.find((processor) => processor.queue === queue)?.idleMs ?? 0;
      const isStalled = Math.min(idleMs, oldestSeconds * SECOND_MS) > STALLED_AFTER_MS;
      if (isStalled) throw overdue(queue, oldestSeconds);
    }
  }

  /** However busy the workers are. */
  private async assertNoneOverdue(): Promise<void> {
    for (const { queue, oldestSeconds } of await this.backlog.read()) {
      const longestMs = URGENCY[queue]?.longestWaitMs ?? Infinity;
      if (oldestSeconds * SECOND_MS > longestMs) throw overdue(queue, oldestSeconds);
    }
  }
}
