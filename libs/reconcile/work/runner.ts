import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import {
  BootError,
  Database,
  endSpan,
  log,
  providersOf,
  PubSub,
  SECOND_MS,
  Shutdown,
  startSpan,
  untilAnyAborts,
  withContext,
} from '#platform';
import { settledTopic } from '../ledger/settlements.js';
import { Reconciler } from '../reconciler.js';
import { workKinds } from '../work-kind.js';
import type { QueueName, WorkKind } from '../work-kind.js';
import { LeaseLost } from './lease.js';
import type { Lease } from './lease.js';
import { LeasedRun } from './leased-run.js';
import { Leases } from './leases.js';
import { retryDelaySeconds, runSeconds } from './metrics.js';
import { resultOfError, resultOfInterruption, resultOfOutcome } from './run-result.js';
import type { RunContext, RunResult } from './run-result.js';

const RETRIES: RunResult['name'][] = ['retry', 'outage', 'failing'];

/** Runs the reconciler of a leased resource once, and records the result. */
@Injectable()
export class Runner implements OnModuleInit {
  private readonly reconcilers = new Map<string, Reconciler>();

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly db: Database,
    private readonly leases: Leases,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
  ) {}

  onModuleInit(): void {
    const all = providersOf(this.discovery, Reconciler);
    for (const { name } of workKinds) {
      const [only, ...others] = all.filter(({ kind }) => kind.name === name);
      if (!only || others.length > 0) {
        const advice = 'List exactly one among the worker providers of its module.';
        const count = only ? 'several reconcilers' : 'no reconciler';
        throw new BootError(`The work kind "${name}" has ${count}. ${advice}`);
      }
      this.reconcilers.set(name, only);
    }
  }

  /** Undefined for a kind from a newer release, which is left to the workers of that release. */
  kindNamed(name: string): WorkKind | undefined {
    return this.reconcilers.get(name)?.kind;
  }

  /**
   * Resolves to the queue of the resource's next run. Never rejects: work whose result cannot be
   * recorded is due again once the lease lapses.
   */
  async run(lease: Lease): Promise<QueueName> {
    const run = new LeasedRun(lease, this.db, this.leases);
    const { kind, id, entryId, requestId, isRequested, reason: reasonBefore } = lease.entry;
    const startedMs = performance.now();
    // Later checks of a resource are no part of the request that last changed it.
    const parent = isRequested ? lease.entry.traceparent : null;
    const span = parent
      ? startSpan('job', `reconcile ${kind}`, { resource_id: id }, parent)
      : undefined;
    const finish = (outcome: string, facts: { reason?: string; err?: unknown }) => {
      const durationMs = Math.round(performance.now() - startedMs);
      runSeconds.observe({ kind, outcome }, durationMs / SECOND_MS);
      const isRoutine = outcome === 'done' && !isRequested && reasonBefore === null;
      const hasChanged = !isRoutine && facts.reason !== reasonBefore;
      const level = /^(done|gone|again|blocked|handed_back)$/.test(outcome) ? 'info' : 'warn';
      endSpan(span, level === 'warn', { outcome });
      const logFields = { kind, resource_id: id, outcome, duration_ms: durationMs, ...facts };
      log[hasChanged ? level : 'debug'](logFields, 'reconciled');
    };

    await untilAnyAborts([lease.signal, this.shutdown.signal], (signal) =>
      withContext({ requestId: requestId ?? undefined, signal, span, work: run }, async () => {
        try {
          const { name, reason } = await this.runAndRecord(run);
          this.pubSub.publish(settledTopic(entryId));
          finish(name, { reason });
        } catch (err) {
          finish(err instanceof LeaseLost ? 'lease_lost' : 'unrecorded', { err });
        } finally {
          this.leases.stopRenewing(lease);
        }
      }),
    );
    return run.nextQueue;
  }

  private async runAndRecord(run: LeasedRun): Promise<{ name: string; reason?: string }> {
    const { lease } = run;
    const { entry } = lease;
    const reconciler = this.reconcilers.get(entry.kind);
    if (!reconciler) throw new Error(`No reconciler for ${entry.kind}`);
    const context = { kind: reconciler.kind, entry, chance: Math.random() };
    const result =
      (entry.isTakeover ? resultOfInterruption(context) : undefined) ??
      (await this.reconcile(reconciler, run, context));
    if (!result) return { name: 'gone' };

    const { name, reason, delayMs = 0 } = result;
    if (RETRIES.includes(name)) {
      retryDelaySeconds.observe({ kind: entry.kind, outcome: name }, delayMs / SECOND_MS);
    }
    const record = () => this.leases.record(lease, result, run.nextQueue);
    if (reason === undefined) await record();
    else {
      const isFailure = name === 'dead' || name === 'failing';
      const setback = { reason, isFailure, isNewFailure: isFailure && !entry.isFailing };
      await this.db.transaction(async () => {
        await reconciler.explain?.(entry.id, setback);
        await record();
      });
    }
    return result;
  }

  /** Undefined if the resource is gone, and its entry with it. */
  private async reconcile(reconciler: Reconciler, run: LeasedRun, context: RunContext) {
    const { lease, failures: attempts } = run;
    try {
      const outcome = await reconciler.reconcile(run);
      if (outcome.is !== 'gone') return resultOfOutcome(outcome, context);
      await this.db.transaction(() =>
        outcome.dropRows().then(() => this.leases.replaceWithTombstone(lease)),
      );
      return undefined;
    } catch (error) {
      lease.signal.throwIfAborted();
      if (error instanceof LeaseLost) throw error;
      const result: RunResult = this.shutdown.signal.aborted
        ? { name: 'handed_back', delayMs: 0, attempts }
        : resultOfError(error, context);
      if (result.attempts > attempts) log.warn({ err: error }, 'reconciler failed');
      return result;
    }
  }
}
