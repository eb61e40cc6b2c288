import { Injectable } from '@nestjs/common';
import { workKindOf } from '#drivers';
import type { Owner } from '#drivers';
import { Database, Handles, onBehalfOf, onHost, SECOND_MS } from '#platform';
import { again, awaitAll, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { STOP_DISK_WRITER } from '#resources/limits';
import { SecretValues } from '#resources/secrets';
import { isContainerStep, Step } from '../../steps/step.entity.js';
import type { ContainerStep } from '../../steps/step.entity.js';
import { ContainerSteps } from '../../steps/worker/container-steps.js';
import { PipelineRun, RUN } from '../run.entity.js';
import { RunsStore } from '../runs.store.js';
import { RunAdmission } from './run-admission.js';
import { RunCleanup } from './run-cleanup.js';
import type { RunContext } from './run-context.js';
import { activityOf, currentSteps, runStopOf } from './run-progress.js';
import { AnySteps } from '../../steps/worker/any-steps.js';

const RECHECK_MS = 300;
/** The end of a pull wakes the run sooner. This recheck is for the run's own timeout. */
const PULL_RECHECK_MS = 2 * SECOND_MS;
/** The end of the run ahead wakes a queued run. This recheck is for a missed wake-up. */
const QUEUED_RECHECK_MS = 10 * SECOND_MS;

/**
 * Each reconcile advances one stage. Steps run in Docker, so they carry on between reconciles, and
 * when another worker takes over.
 */
@Injectable()
export class RunReconciler extends Reconciler {
  readonly kind = RUN;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly runs: RunsStore,
    private readonly secrets: SecretValues,
    private readonly admission: RunAdmission,
    private readonly containerSteps: ContainerSteps,
    private readonly anySteps: AnySteps,
    private readonly cleanup: RunCleanup,
  ) {
    super();
  }

  async reconcile(ledgerRun: Run): Promise<Outcome> {
    const run = await this.db.unscoped(PipelineRun).findOneBy({ id: ledgerRun.id });
    if (!run || run.finishedAt) return gone(() => this.admission.wakeNext());
    if (run.status === 'QUEUED') {
      const obstacle = await this.admission.admit(ledgerRun);
      return obstacle ? again(QUEUED_RECHECK_MS, obstacle) : this.reconcile(ledgerRun);
    }
    if (!run.hostId) throw new Error('The run has started without a host.');

    const steps = await this.db
      .unscoped(Step)
      .find({ where: { runId: run.id }, order: { number: 'ASC' } });
    let opened: Promise<Map<string, string>> | undefined;
    const context: RunContext = {
      ledgerRun,
      run,
      steps,
      secrets: () => (opened ??= this.secrets.valuesOf(run.id)),
    };
    return onHost(run.hostId, () =>
      onBehalfOf(run, `pipeline run ${run.id}`, () => this.advance(context)),
    );
  }

  /**
   * A run that keeps failing is stopped and ended, since as a dead letter it would block its
   * pipeline.
   */
  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    await this.runs.setReasonIfUnfinished(id, reason);
    if (!isFailure) return;
    const run = await this.runs.setStopIfUnset(id, { status: 'FAILED', reason });
    if (run) await this.ledger.request(RUN, run);
  }

  @Handles(STOP_DISK_WRITER)
  async stopForDisk(owner: Owner, reason: string): Promise<boolean> {
    if (workKindOf(owner) !== RUN.name) return false;
    const run = await this.runs.setStopIfUnset(owner.id, { status: 'FAILED', reason });
    if (run) await this.ledger.request(RUN, run);
    return true;
  }

  private async advance(context: RunContext): Promise<Outcome> {
    const stage = currentSteps(context.steps);
    // Every pull comes before any start, so that a stage's steps start together.
    const lacksImage = (step: Step): step is ContainerStep =>
      step.status === 'QUEUED' && isContainerStep(step) && !step.hasImage;
    if (stage.some(lacksImage) && !runStopOf(context.run, Date.now())) {
      await awaitAll(
        stage.filter(lacksImage).map((step) => this.containerSteps.pullImage(context, step)),
      );
      const pulling = stage.find(lacksImage)?.statusReason;
      return pulling ? again(PULL_RECHECK_MS, pulling) : again(0, 'Starting a stage.');
    }
    await awaitAll(stage.map((step) => this.anySteps.advance(context, step)));
    const next = currentSteps(context.steps);
    if (next.length === 0) return this.cleanup.cleanUpAndFinish(context);
    if (!next.some((step) => stage.includes(step))) return again(0, 'Starting a stage.');
    return again(RECHECK_MS, activityOf(next) || 'Starting or ending a step.');
  }
}
