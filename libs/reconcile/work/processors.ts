import { Inject, Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Handles, providersOf, READINESS_CHECKS, SECOND_MS, SETTINGS } from '#platform';
import type { HealthCheck, Settings } from '#platform';
import { Backlog } from '../ledger/backlog.js';
import { URGENCY } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import { QueueProcessor } from './processor.js';

const STALLED_AFTER_MS = 30 * SECOND_MS;

const overdue = (queue: QueueName, seconds: number) =>
  new Error(`Work has waited in ${queue} for ${Math.round(seconds)} s`);

/** The processors of all queues: shares their slots among hosts, and reports their health. */
@Injectable()
export class Processors {
  private found?: QueueProcessor[];

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly discovery: DiscoveryService,
    private readonly backlog: Backlog,
  ) {}

  @Handles(READINESS_CHECKS)
  checks(): HealthCheck[] {
    // A process that is also an api can still accept changes, so there these checks are not vital.
    const vital = this.settings.ROLE === 'worker';
    const words: [string, string] = ['FLOWING', 'STALLED'];
    return [
      { name: 'work', vital, words, probe: () => this.assertProgress() },
      { name: 'urgent_work', vital, words, probe: () => this.assertNoneOverdue() },
    ];
  }

  private get processors(): QueueProcessor[] {
    return (this.found ??= providersOf(this.discovery, QueueProcessor));
  }

  divideAmong(hosts: number): void {
    for (const processor of this.processors) processor.divideAmong(hosts);
  }

  /** Live connections prove little: a worker that sits idle beside old work is not ready. */
  private async assertProgress(): Promise<void> {
    for (const { queue, oldestSeconds } of await this.backlog.read()) {
      const idleMs = this.processors.find((processor) => processor.queue === queue)?.idleMs ?? 0;
      const isStalled = Math.min(idleMs, oldestSeconds * SECOND_MS) > STALLED_AFTER_MS;
      if (isStalled) throw overdue(queue, oldestSeconds);
    }
  }

  /** Urgent work must not wait long, however busy the workers are. */
  private async assertNoneOverdue(): Promise<void> {
    for (const { queue, oldestSeconds } of await this.backlog.read()) {
      const longestMs = URGENCY[queue]?.longestWaitMs ?? Infinity;
      if (oldestSeconds * SECOND_MS > longestMs) throw overdue(queue, oldestSeconds);
    }
  }
}
