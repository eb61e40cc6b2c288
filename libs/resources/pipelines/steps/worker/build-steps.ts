import { Injectable } from '@nestjs/common';
import { Engine } from '#drivers';
import { ApiError } from '#platform';
import { BuildLogs, BuildsService } from '#resources/builds';
import type { Build, BuildOptionsDto } from '#resources/builds';
import { CannotLaunch } from '#resources/instances';
import { expandVariables } from '../../config/config-rules.js';
import { DEFAULT_TIMEOUT_SECONDS } from '../../config/config.dto.js';
import { LogCollector } from '../../logs/worker/log-collector.js';
import { asAuthor, variablesOf } from '../../runs/worker/run-context.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { stepStopOf } from '../../runs/worker/run-progress.js';
import type { Step } from '../step.entity.js';
import { endedFieldsOf, StepRecorder } from './step-recorder.js';
import { WorkspaceContexts } from './workspace-contexts.js';

type StepBuild = NonNullable<Step['build']>;

/** Advances a step that builds an image from the workspace. The step ends as its build does. */
@Injectable()
export class BuildSteps {
  constructor(
    private readonly engine: Engine,
    private readonly workspaces: WorkspaceContexts,
    private readonly builds: BuildsService,
    private readonly buildLogs: BuildLogs,
    private readonly collector: LogCollector,
    private readonly recorder: StepRecorder,
  ) {}

  async advance(context: RunContext, step: Step, options: BuildOptionsDto): Promise<void> {
    if (step.build) return this.follow(context, step, step.build);
    if (stepStopOf(context.run, step, Date.now())) return this.recorder.skip(context, step);
    try {
      if (await this.engine.isLost())
        throw new CannotLaunch('Its host was lost, with the workspace.');
      await this.begin(context, step, options);
    } catch (error) {
      if (!(error instanceof ApiError || error instanceof CannotLaunch)) throw error;
      await this.recorder.end(context, step, { status: 'FAILED', reason: error.message });
    }
  }

  /** The build commits together with the step's start, so it is requested only once. */
  private async begin(context: RunContext, step: Step, options: BuildOptionsDto): Promise<void> {
    const { definition, commitHash } = context.run;
    const { digest, note } = await this.workspaces.upload(context, step);
    const variables = variablesOf(context, step);
    const args = Object.entries(options.args ?? {}).map(
      ([name, value]) => [name, expandVariables(value, variables)] as const,
    );
    const request = {
      ...structuredClone(options),
      args: Object.fromEntries(args),
      context: digest,
      commit: commitHash,
      vpc_id: definition.vpcId,
      instance_type: step.spec.instance_type,
      timeout_seconds: definition.config.timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS,
    };
    await asAuthor(context, () =>
      this.recorder.updateWith(context, step, async () => {
        const { id } = (await this.builds.create(request)).row;
        await this.collector.append(step, [note]);
        return { build: { id, logPosition: 0 }, status: 'RUNNING', startedAt: new Date() };
      }),
    );
  }

  private async follow(context: RunContext, step: Step, { id }: StepBuild): Promise<void> {
    // The build is read before its log, so that the last lines are not missed.
    const build = await this.builds.get(id);
    await this.copyLog(context, step, build);
    if (build.finishedAt) return this.end(context, step, build);
    const stop = stepStopOf(context.run, step, Date.now());
    if (stop && !step.stop) {
      await this.recorder.update(context, step, { stop }, () => this.builds.cancelIfUnfinished(id));
    } else await this.recorder.setReason(context, step, build.statusReason ?? 'Building.');
  }

  private async copyLog(context: RunContext, step: Step, build: Build): Promise<void> {
    const chunks = this.buildLogs.after(build, step.build?.logPosition ?? 0);
    for await (const { position: logPosition, content } of chunks) {
      const copied = { build: { id: build.id, logPosition } };
      await this.recorder.update(context, step, copied, () =>
        this.collector.append(step, [content]),
      );
    }
  }

  private end(context: RunContext, step: Step, build: Build): Promise<void> {
    const { id, status, statusReason, image } = build;
    if (status !== 'SUCCEEDED' || !image) {
      const reason = status === 'CANCELED' ? 'Its build was canceled.' : statusReason;
      return this.recorder.end(context, step, step.stop ?? { status: 'FAILED', reason });
    }
    return this.recorder.update(context, step, {
      ...endedFieldsOf({ status, reason: null }),
      build: { id, logPosition: step.build?.logPosition ?? 0, image },
    });
  }
}
