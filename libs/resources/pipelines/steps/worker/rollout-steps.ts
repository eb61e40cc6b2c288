import { Injectable } from '@nestjs/common';
import { ApiError, currentContext, withContext } from '#platform';
import { sanitizeReason } from '#reconcile';
import { Quotas } from '#resources/identity';
import { ImageRolloutsService } from '#resources/scaling-groups';
import { factsOf, filledIn } from '../../config/config-rules.js';
import type { PipelineRolloutDto } from '../../config/config.dto.js';
import type { Step } from '../step.entity.js';
import { stepStopOf } from '../../runs/worker/run-progress.js';
import { LogCollector } from '../../logs/worker/log-collector.js';
import type { Scene } from '../../runs/worker/run-context.js';
import { endOf, StepRecords } from './step-recorder.js';

/** A step that gives a scaling group a new image, and ends as that rollout does. */
@Injectable()
export class RolloutSteps {
  constructor(
    private readonly quotas: Quotas,
    private readonly rollouts: ImageRolloutsService,
    private readonly collector: LogCollector,
    private readonly records: StepRecords,
  ) {}

  async advance(scene: Scene, step: Step, rollout: PipelineRolloutDto): Promise<void> {
    const stop = stepStopOf(scene.run, step, Date.now());
    if (step.status === 'QUEUED') {
      return stop ? this.records.skip(scene, step) : this.begin(scene, step, rollout);
    }
    const { state, message } = await this.rollouts.progress(rollout.group_id, rollout.image);
    if (state !== 'in_progress') {
      const status = state === 'succeeded' ? 'SUCCEEDED' : 'FAILED';
      return this.tell(scene, step, endOf({ status, reason: message }));
    }
    if (stop) {
      const reason = `${stop.reason ?? ''} The group goes on with its rollout.`;
      return this.tell(scene, step, endOf({ ...stop, reason }));
    }
    const statusReason = sanitizeReason(message);
    if (statusReason !== step.statusReason) await this.tell(scene, step, { statusReason });
  }

  /** The group's change commits with the step's start, so it is made once. */
  private async begin(scene: Scene, step: Step, { group_id, image: pattern }: PipelineRolloutDto) {
    const { run } = scene;
    const image = filledIn(pattern, factsOf(run));
    const actor = { ...run.recipe.author, tenantId: run.tenantId, isOperator: false };
    const spec = { ...step.spec, rollout: { group_id, image } };
    const started = { spec, status: 'RUNNING', startedAt: new Date() } as const;
    const rollOut = async () => {
      await this.quotas.lock();
      await this.rollouts.begin(group_id, image);
      await this.collector.append(step, [`Rolling out ${image}\n`]);
    };
    try {
      await withContext({ ...currentContext(), actor }, () =>
        this.records.note(scene, step, started, rollOut),
      );
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await this.tell(scene, step, endOf({ status: 'FAILED', reason: error.message }));
    }
  }

  /** What its `statusReason` becomes is also a line of its log. */
  private tell(scene: Scene, step: Step, changes: Partial<Step>): Promise<void> {
    return this.records.note(scene, step, changes, () =>
      this.collector.append(step, [`${changes.statusReason ?? ''}\n`]),
    );
  }
}
