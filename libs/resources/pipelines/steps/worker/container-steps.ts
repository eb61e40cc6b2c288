import { Injectable } from '@nestjs/common';
import { commitIn, Containers, Engine, Logs, nameOf } from '#drivers';
import type { ContainerState, Exit } from '#drivers';
import { Database } from '#platform';
import { CannotLaunch } from '#resources/instances';
import { Addresses } from '#resources/vpcs';
import { LogCollector } from '../../logs/worker/log-collector.js';
import { PipelineRun } from '../../runs/run.entity.js';
import type { Completion } from '../../runs/run.entity.js';
import { ownerOf } from '../../runs/worker/run-context.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { hasEnded, runStopOf, stepStopOf } from '../../runs/worker/run-progress.js';
import { isCheckout } from '../step.entity.js';
import type { ContainerStep, Step } from '../step.entity.js';
import { StepLauncher, throwAsCannotLaunch } from './step-launcher.js';
import { endedFieldsOf, StepRecorder } from './step-recorder.js';

/** A shell's exit code above this means that a signal ended the shell. */
const SIGNALLED = 128;

const HOST_LOST = 'Its host was lost, with the workspace, so its outcome is unknown.';

const failure = (reason: string): Completion => ({ status: 'FAILED', reason });
const isAlive = ({ phase }: ContainerState) => phase === 'running' || phase === 'paused';

function resultOf({ code, outOfMemory }: Exit, step: Step): Completion {
  if (code === 0) return { status: 'SUCCEEDED', reason: null };
  if (outOfMemory) return failure(`It ran out of its ${step.memoryMb} MB of memory.`);
  if (!isCheckout(step)) return failure(`It exited with code ${code}.`);
  return failure('The commit could not be fetched. The log has what git said.');
}

/**
 * Advances a step that runs in a container. The container is recorded before it starts, and removed
 * only after its end is recorded, so a worker that takes over finds the same container.
 */
@Injectable()
export class ContainerSteps {
  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly logs: Logs,
    private readonly addresses: Addresses,
    private readonly launcher: StepLauncher,
    private readonly collector: LogCollector,
    private readonly recorder: StepRecorder,
  ) {}

  async pullImage(context: RunContext, step: ContainerStep): Promise<void> {
    await this.failIfCannotLaunch(context, step, () => this.launcher.pullImage(context, step));
  }

  async advance(context: RunContext, step: ContainerStep): Promise<void> {
    if (!hasEnded(step))
      await this.failIfCannotLaunch(context, step, () => this.driveContainer(context, step));
    if (hasEnded(step) && step.address) await this.cleanUp(context, step);
  }

  private async failIfCannotLaunch(
    context: RunContext,
    step: Step,
    work: () => Promise<void>,
  ): Promise<void> {
    try {
      if (await this.engine.isLost()) throw new CannotLaunch(HOST_LOST);
      await work();
    } catch (error) {
      if (!(error instanceof CannotLaunch)) throw error;
      await this.recorder.end(context, step, failure(error.message));
    }
  }

  private async driveContainer(context: RunContext, step: ContainerStep): Promise<void> {
    const isStopped = runStopOf(context.run, Date.now()) !== undefined;
    if (!step.containerId) {
      if (isStopped) return this.recorder.skip(context, step);
      await this.launcher.create(context, step);
    }
    const { containerId: id } = step;
    if (!id) return;
    let container = await this.containers.inspect(id);
    if (container?.phase === 'created') {
      if (isStopped) return this.recorder.skip(context, step);
      await this.containers.start(id).catch(throwAsCannotLaunch);
      container = await this.containers.inspect(id);
    }
    if (container && !step.startedAt) {
      const startedAt = new Date(container.startedAt);
      await this.recorder.update(context, step, { status: 'RUNNING', startedAt });
    }
    if (container && isAlive(container))
      container = await this.collectLogOrStop(context, step, container);
    if (container?.phase === 'exited') return this.recordExit(context, step, container);
    if (container && isAlive(container)) return;
    const lost = failure('Its container was removed from the host, so its outcome is unknown.');
    await this.recorder.end(context, step, lost);
  }

  /** Resolves to the container as it is afterwards. */
  private async collectLogOrStop(context: RunContext, step: Step, container: ContainerState) {
    const currentStop = () => stepStopOf(context.run, step, Date.now());
    // Collecting fails if the secrets cannot be read, and that must not keep a step from being
    // stopped.
    if (!currentStop()) await this.collector.collect(context, step);
    const stop = currentStop();
    if (!stop) return container;
    if (!step.stop) await this.recorder.update(context, step, { stop });
    await this.containers.stop(container.id);
    return this.containers.inspect(container.id);
  }

  private async recordExit(
    context: RunContext,
    step: Step,
    { id, exit, finishedAt }: ContainerState,
  ) {
    await this.collector.drain(context, step, exit.code > SIGNALLED);
    let completion = step.stop ?? resultOf(exit, step);
    let commitHash: string | undefined;
    if (isCheckout(step) && completion.status === 'SUCCEEDED') {
      // The commit is read from Docker's log, since masking may have changed the stored one.
      commitHash = commitIn((await this.logs.tail(id, 1)).text);
      if (!commitHash) completion = failure('It did not say which commit it found.');
    }
    const ended = {
      ...endedFieldsOf(completion),
      exitCode: exit.code,
      finishedAt: new Date(finishedAt),
    };
    await this.recorder.update(context, step, ended, async () => {
      if (commitHash) await this.db.unscoped(PipelineRun).update(step.runId, { commitHash });
    });
  }

  /** A crash may have left a container that was never recorded. That one is found by its name. */
  private async cleanUp(context: RunContext, step: Step): Promise<void> {
    const find = () => this.containers.inspect(step.containerId ?? nameOf(ownerOf(step)));
    const container = (await this.engine.isLost()) ? undefined : await find();
    if (container) await this.containers.remove(container.id);
    if (container && (await find())) return;
    await this.recorder.update(context, step, { address: null, sealedLogTail: null }, () =>
      this.addresses.release(step.id),
    );
  }
}
