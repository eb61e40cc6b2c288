import { Injectable } from '@nestjs/common';
import { ApiError } from '#platform';
import { sanitizeReason } from '#reconcile';
import { Quotas } from '#resources/identity';
import { ImageRolloutsService } from '#resources/scaling-groups';
import { expandVariables } from '../../config/config-rules.js';
import type { PipelineRolloutDto } from '../../config/config.dto.js';
import type { Step } from '../step.entity.js';
import { stepStopOf } from '../../runs/worker/run-progress.js';
import { LogCollector } from '../../logs/worker/log-collector.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { endedFieldsOf, StepRecorder } from './step-recorder.js';
import { asAuthor, variablesOf } from '../../runs/worker/run-context.js';

/**
 * Advances a step that rolls out an image to a scaling group. The step ends as the rollout does.
 */
@Injectable()
export class RolloutSteps {
  constructor(
    private readonly quotas: Quotas,
    private readonly rollouts: ImageRolloutsService,
    private readonly collector: LogCollector,
    private readonly recorder: StepRecorder,
  ) {}

  async advance(context: RunContext, step: Step, rollout: PipelineRolloutDto): Promise<void> {
    const stop = stepStopOf(context.run, step, Date.now());
    if (step.status === 'QUEUED') {
      return stop ? this.recorder.skip(context, step) : this.begin(context, step, rollout);
    }
    const { state, message } = await this.rollouts.progress(rollout.group_id, rollout.image);
    if (state !== 'in_progress') {
      const status = state === 'succeeded' ? 'SUCCEEDED' : 'FAILED';
      return this.updateAndLog(context, step, endedFieldsOf({ status, reason: message }));
    }
    if (stop) {
      const reason = [stop.reason, 'The group goes on with its rollout.'].join(' ');
      return this.updateAndLog(context, step, endedFieldsOf({ ...stop, reason }));
    }
    const statusReason = sanitizeReason(message);
    if (statusReason !== step.statusReason)
      await this.updateAndLog(context, step, { statusReason });
  }

  /** The group's change commits together with the step's start, so the change is made only once. */
  private async begin(
    context: RunContext,
    step: Step,
    { group_id, image: pattern }: PipelineRolloutDto,
  ) {
    const image = expandVariables(pattern, variablesOf(context, step));
    const spec = { ...step.spec, rollout: { group_id, image } };
    const started = { spec, status: 'RUNNING', startedAt: new Date() } as const;
    const rollOut = async () => {
      await this.quotas.lock();
      await this.rollouts.begin(group_id, image);
      await this.collector.append(step, [`Rolling out ${image}\n`]);
    };
    try {
      await asAuthor(context, () => this.recorder.update(context, step, started, rollOut));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await this.updateAndLog(
        context,
        step,
        endedFieldsOf({ status: 'FAILED', reason: error.message }),
      );
    }
  }

  /** The new status reason is also appended to the step's log. */
  private updateAndLog(
    context: RunContext,
    step: Step,
    changes: Partial<Step> & Pick<Step, 'statusReason'>,
  ): Promise<void> {
    const lines = changes.statusReason ? [`${changes.statusReason}\n`] : [];
    return this.recorder.update(context, step, changes, () => this.collector.append(step, lines));
  }
}
