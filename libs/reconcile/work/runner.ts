import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Histogram } from 'prom-client';
import {
  Database,
  Doorbell,
  endSpan,
  log,
  SECOND_MS,
  Shutdown,
  startSpan,
  untilAnyAborts,
  withContext,
} from '#platform';
import { providersOf } from '../discovery.js';
import { settledTopic } from '../ledger/settlements.js';
import { Reconciler } from '../reconciler.js';
import type { Run } from '../reconciler.js';
import { workKinds } from '../work-kind.js';
import { LeaseLost } from './lease.js';
import type { Lease } from './lease.js';
import { Leases } from './leases.js';
import { judgeError, judgeOutcome } from './verdict.js';
import type { Verdict } from './verdict.js';

const duration = new Histogram({
  name: 'cloudyard_reconcile_duration_seconds',
  help: 'Time of one run of a reconciler, by how it ended.',
  labelNames: ['kind', 'outcome'],
  buckets: [0.01, 0.05, 0.25, 1, 5, 30, 300],
});

/** Gives a leased resource one turn of its reconciler, and records how that ended. */
@Injectable()
export class Runner implements OnModuleInit {
  private readonly reconcilers = new Map<string, Reconciler>();

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly db: Database,
    private readonly leases: Leases,
    private readonly doorbell: Doorbell,
    private readonly shutdown: Shutdown,
  ) {}

  onModuleInit(): void {
    const all = providersOf(this.discovery, Reconciler);
    for (const { name } of workKinds) {
      const [only, ...others] = all.filter(({ kind }) => kind.name === name);
      if (!only || others.length > 0) throw new Error(`${name} must have exactly one reconciler`);
      this.reconcilers.set(name, only);
    }
  }

  /** A kind from a newer release is left to the workers of that release. */
  knows(kind: string): boolean {
    return this.reconcilers.has(kind);
  }

  /** Never rejects: what cannot be recorded is due again once the lease lapses. */
  run(lease: Lease): Promise<void> {
    const { kind, id, entryId, requestId, isRequested, reason: reasonBefore } = lease.entry;
    const startedMs = performance.now();
    // Later looks at a resource are no part of the request that last changed it.
    const parent = isRequested ? lease.entry.traceparent : null;
    const span = parent
      ? startSpan('job', `reconcile ${kind}`, { resource_id: id }, parent)
      : undefined;
    const finish = (outcome: string, facts: { reason?: string; err?: unknown }) => {
      const durationMs = Math.round(performance.now() - startedMs);
      duration.observe({ kind, outcome }, durationMs / SECOND_MS);
      const isRoutine = outcome === 'done' && !isRequested && reasonBefore === null;
      const isNews = !isRoutine && facts.reason !== reasonBefore;
      const level = /^(done|gone|again|blocked|handed_back)$/.test(outcome) ? 'info' : 'warn';
      endSpan(span, level === 'warn', { outcome });
      const line = { kind, resource_id: id, outcome, duration_ms: durationMs, ...facts };
      log[isNews ? level : 'debug'](line, 'reconciled');
    };

    return untilAnyAborts([lease.signal, this.shutdown.signal], (signal) =>
      withContext({ requestId: requestId ?? undefined, signal, span }, async () => {
        try {
          const { name, reason } = await this.turn(lease);
          this.doorbell.ring(settledTopic(entryId));
          finish(name, { reason });
        } catch (err) {
          finish(err instanceof LeaseLost ? 'lease_lost' : 'unrecorded', { err });
        } finally {
          this.leases.forget(lease);
        }
      }),
    );
  }

  private async turn(lease: Lease): Promise<{ name: string; reason?: string }> {
    const { entry } = lease;
    const reconciler = this.reconcilers.get(entry.kind);
    if (!reconciler) throw new Error(`No reconciler for ${entry.kind}`);

    let verdict: Verdict;
    try {
      const outcome = await reconciler.reconcile(this.runOf(lease));
      if (outcome.is === 'gone') {
        await this.db.transaction(() => outcome.dropRows().then(() => this.leases.bury(lease)));
        return { name: 'gone' };
      }
      verdict = judgeOutcome(outcome, { ...entry, deadlineMs: reconciler.kind.deadlineMs });
    } catch (error) {
      lease.signal.throwIfAborted();
      if (error instanceof LeaseLost) throw error;
      verdict = this.shutdown.signal.aborted
        ? { name: 'handed_back', delayMs: 0, attempts: entry.attempts }
        : judgeError(error, entry.attempts, Math.random());
      if (verdict.attempts > entry.attempts) log.warn({ err: error }, 'reconciler failed');
    }

    const { name, reason } = verdict;
    if (reason === undefined) await this.leases.record(lease, verdict);
    else {
      await this.db.transaction(async () => {
        await reconciler.explain?.(entry.id, { reason, final: name === 'dead' });
        await this.leases.record(lease, verdict);
      });
    }
    return verdict;
  }

  private runOf(lease: Lease): Run {
    return {
      id: lease.entry.id,
      failures: lease.entry.attempts,
      write: (work) =>
        this.db.transaction(async () => {
          const result = await work();
          await this.leases.fence(lease);
          return result;
        }),
    };
  }
}
