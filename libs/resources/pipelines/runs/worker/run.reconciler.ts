import { Injectable } from '@nestjs/common';
import { Containers, DockerVolumes, nameOf } from '#drivers';
import { Database, FOR_NO_KEY_UPDATE, onBehalfOf, onHost, SECOND_MS } from '#platform';
import { again, gone, Ledger, Reconciler, awaitAll, sanitizeReason } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { SecretValues } from '#resources/secrets';
import { Endings } from '../run-finisher.js';
import { Pipeline } from '../../pipeline.entity.js';
import { PipelineRun, RUN } from '../run.entity.js';
import { Step } from '../../steps/step.entity.js';
import { ContainerSteps } from '../../steps/worker/container-steps.js';
import { activityOf, currentSteps, endingOf, stopOf } from './run-progress.js';
import { RolloutSteps } from '../../steps/worker/rollout-steps.js';
import { workspaceOf } from './run-context.js';
import type { Scene } from './run-context.js';
import { Slots } from './run-admission.js';

const LOOK_MS = 300;
/** The end of a pull wakes it sooner. This is for the run's own time limit. */
const PULL_LOOK_MS = 2 * SECOND_MS;
/** The run before it wakes it. This is for a wake-up that is missed. */
const QUEUED_LOOK_MS = 10 * SECOND_MS;

/** One turn looks at one stage. Steps run in the engine, so a run goes on between turns and workers. */
@Injectable()
export class RunReconciler extends Reconciler {
  readonly kind = RUN;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly secrets: SecretValues,
    private readonly slots: Slots,
    private readonly containerSteps: ContainerSteps,
    private readonly rolloutSteps: RolloutSteps,
    private readonly endings: Endings,
  ) {
    super();
  }

  private get runs() {
    return this.db.unscoped(PipelineRun);
  }

  async reconcile(turn: Run): Promise<Outcome> {
    const run = await this.runs.findOneBy({ id: turn.id });
    if (!run || run.finishedAt) return gone(() => this.slots.wakeNext());
    if (run.status === 'QUEUED') {
      const obstacle = await this.slots.admit(turn);
      return obstacle ? again(QUEUED_LOOK_MS, obstacle) : this.reconcile(turn);
    }
    const steps = await this.db
      .unscoped(Step)
      .find({ where: { runId: run.id }, order: { number: 'ASC' } });
    let opened: Promise<Map<string, string>> | undefined;
    const scene: Scene = { turn, run, steps, secrets: () => (opened ??= this.openSecrets(run.id)) };
    return onHost(run.hostId ?? '', () =>
      onBehalfOf(run, `pipeline run ${run.id}`, () => this.advance(scene)),
    );
  }

  /** A run that cannot go on is wound up, since as a dead letter it would block its pipeline. */
  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    await this.db.query(
      `UPDATE pipeline_runs SET status_reason = $2, updated_at = now()
       WHERE id = $1 AND finished_at IS NULL AND status_reason IS DISTINCT FROM $2`,
      [id, reason],
    );
    if (!isFailure) return;
    const [run] = await this.db.query<{ id: string; tenantId: string }>(
      `UPDATE pipeline_runs SET stop = $2 WHERE id = $1 AND stop IS NULL
       RETURNING id, tenant_id AS "tenantId"`,
      [id, { status: 'FAILED', reason }],
    );
    if (run) await this.ledger.request(RUN, run);
  }

  private async advance(scene: Scene): Promise<Outcome> {
    const stage = currentSteps(scene.steps);
    // Every pull comes before any start, so that a stage's steps start together.
    const lacksImage = (it: Step) => it.status === 'QUEUED' && it.spec.image && !it.hasImage;
    if (stage.some(lacksImage) && !stopOf(scene.run, Date.now())) {
      await awaitAll(stage.filter(lacksImage).map((it) => this.containerSteps.prepare(scene, it)));
      const pulling = stage.find(lacksImage)?.statusReason;
      return pulling ? again(PULL_LOOK_MS, pulling) : again(0, 'Starting a stage.');
    }
    await awaitAll(
      stage.map((step) =>
        step.spec.rollout
          ? this.rolloutSteps.advance(scene, step, step.spec.rollout)
          : this.containerSteps.advance(scene, step),
      ),
    );
    const next = currentSteps(scene.steps);
    if (next.length === 0) return this.windUp(scene);
    if (!next.some((step) => stage.includes(step))) return again(0, 'Starting a stage.');
    return again(LOOK_MS, activityOf(next) || 'Starting or ending a step.');
  }

  private async windUp({ run: { id, pipelineId }, run, steps }: Scene): Promise<Outcome> {
    if (!(await this.containers.removeAllOf(id))) return again(LOOK_MS, 'Removing its containers.');
    await this.volumes.remove(nameOf(workspaceOf(run)));
    return gone(async () => {
      const pipeline = await this.db
        .unscoped(Pipeline)
        .findOneOrFail({ where: { id: pipelineId }, lock: FOR_NO_KEY_UPDATE });
      const fresh = await this.runs.findOneByOrFail({ id });
      const { status, reason } = endingOf(fresh, steps, Date.now());
      await this.endings.finish(fresh, { status, reason: reason && sanitizeReason(reason) });
      if (pipeline.deletedAt) await this.endings.drop(pipeline);
      await this.slots.wakeNext();
    });
  }

  private async openSecrets(runId: string): Promise<Map<string, string>> {
    const { env } = await this.secrets.environmentOf(runId);
    return new Map(
      env.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]),
    );
  }
}
