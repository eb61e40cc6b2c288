import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { ApiError } from '#platform';
import { CannotLaunch } from '#resources/instances';
import type { PipelineDeployDto } from '../../config/config.dto.js';
import { LogCollector } from '../../logs/worker/log-collector.js';
import { asAuthor } from '../../runs/worker/run-context.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { stepStopOf } from '../../runs/worker/run-progress.js';
import { StackDeploys } from '../stack-deploys.js';
import type { Step } from '../step.entity.js';
import { stepVariables } from './step-command.js';
import { endedFieldsOf, StepRecorder } from './step-recorder.js';
import { WorkspaceContexts } from './workspace-contexts.js';
import { Masker } from '#resources/secrets';

/** Advances a step that deploys the workspace as a stack. The step ends as the stack's run does. */
@Injectable()
export class DeploySteps {
  constructor(
    private readonly engine: Engine,
    private readonly workspaces: WorkspaceContexts,
    private readonly deploys: StackDeploys,
    private readonly collector: LogCollector,
    private readonly recorder: StepRecorder,
  ) {}

  async advance(context: RunContext, step: Step, options: PipelineDeployDto): Promise<void> {
    if (step.deploy) return this.follow(context, step, step.deploy);
    if (stepStopOf(context.run, step, Date.now())) return this.recorder.skip(context, step);
    try {
      if (await this.engine.isLost())
        throw new CannotLaunch('Its host was lost, with the workspace.');
      await asAuthor(context, () => this.begin(context, step, options));
    } catch (error) {
      if (!(error instanceof ApiError || error instanceof CannotLaunch)) throw error;
      const text = await this.masked(context, `${error.message}\n`);
      const failed = endedFieldsOf({ status: 'FAILED', reason: text.trim() });
      await this.recorder.update(context, step, failed, () => this.collector.append(step, [text]));
    }
  }

  /** The stack's run commits together with the step's start, so it is requested only once. */
  private async begin(context: RunContext, step: Step, options: PipelineDeployDto): Promise<void> {
    const { digest, note } = await this.workspaces.upload(context, step);
    const variables = new Map(stepVariables(context, step, await context.secrets()));
    const order = {
      ...structuredClone(options),
      context: digest,
      commit: context.run.commitHash,
      variables,
    };
    const prepared = await this.deploys.prepare(order);
    const warnings = await this.masked(
      context,
      prepared.warnings.map((it) => `Warning: ${it}\n`).join(''),
    );
    await this.recorder.updateWith(context, step, async () => {
      const runId = await prepared.start();
      await this.collector.append(step, [note + warnings]);
      return { deploy: { runId, logged: [] }, status: 'RUNNING', startedAt: new Date() };
    });
  }

  private async follow(
    context: RunContext,
    step: Step,
    { runId, logged }: NonNullable<Step['deploy']>,
  ) {
    const { reports, reason, end } = await this.deploys.progressOf(runId, logged);
    if (reports.size > 0) {
      const text = await this.masked(context, [...reports.values()].flat().join(''));
      const deploy = { runId, logged: [...logged, ...reports.keys()] };
      await this.recorder.update(context, step, { deploy }, () =>
        this.collector.append(step, [text]),
      );
    }
    if (end) {
      const ending = { ...end, reason: end.reason && (await this.masked(context, end.reason)) };
      return this.recorder.end(context, step, step.stop ?? ending);
    }
    const stop = stepStopOf(context.run, step, Date.now());
    if (stop && !step.stop)
      await this.recorder.update(context, step, { stop }, () => this.deploys.cancel(runId));
    else await this.recorder.setReason(context, step, reason ?? 'Deploying.');
  }

  private async masked(context: RunContext, text: string): Promise<string> {
    return new Masker([...(await context.secrets()).values()]).maskWhole(text);
  }
}
