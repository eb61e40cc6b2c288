import { Injectable } from '@nestjs/common';
import { Containers, Engine, Logs, nameOf } from '#drivers';
import type { ContainerState, Exit } from '#drivers';
import { Database } from '#platform';
import { CannotLaunch } from '#resources/instances';
import { Addresses } from '#resources/vpcs';
import { PipelineRun } from '../../runs/run.entity.js';
import type { Ending } from '../../runs/run.entity.js';
import { isCheckout } from '../step.entity.js';
import type { Step } from '../step.entity.js';
import { isOver, stepStopOf, stopOf } from '../../runs/worker/run-progress.js';
import { LogCollector } from '../../logs/worker/log-collector.js';
import { commitIn } from './step-command.js';
import { ownerOf } from '../../runs/worker/run-context.js';
import type { Scene } from '../../runs/worker/run-context.js';
import { asFinal, StepBuilder } from './step-launcher.js';
import { endOf, StepRecords } from './step-recorder.js';

/** From here on, a shell's exit code says that a signal ended it. */
const SIGNALLED = 128;

const HOST_LOST = 'Its host was lost, with the workspace, so its outcome is unknown.';

const failure = (reason: string): Ending => ({ status: 'FAILED', reason });
const isAlive = ({ phase }: ContainerState) => phase === 'running' || phase === 'paused';

function resultOf({ code, outOfMemory }: Exit, step: Step): Ending {
  if (code === 0) return { status: 'SUCCEEDED', reason: null };
  if (outOfMemory) return failure(`It ran out of its ${step.memoryMb} MB of memory.`);
  if (!isCheckout(step)) return failure(`It exited with code ${code}.`);
  return failure('The commit could not be fetched. The log has what git said.');
}

/**
 * Takes a step that has a container as far as it can go now. The container is recorded before it
 * starts and removed only after its end is recorded, so whoever comes next adopts it.
 */
@Injectable()
export class ContainerSteps {
  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly logs: Logs,
    private readonly addresses: Addresses,
    private readonly builder: StepBuilder,
    private readonly collector: LogCollector,
    private readonly records: StepRecords,
  ) {}

  async prepare(scene: Scene, step: Step): Promise<void> {
    await this.orFail(scene, step, () => this.builder.provideImage(scene, step));
  }

  async advance(scene: Scene, step: Step): Promise<void> {
    if (!isOver(step)) await this.orFail(scene, step, () => this.carryOn(scene, step));
    if (isOver(step) && step.address) await this.clear(scene, step);
  }

  private async orFail(scene: Scene, step: Step, work: () => Promise<void>): Promise<void> {
    try {
      if (await this.engine.isLost()) throw new CannotLaunch(HOST_LOST);
      await work();
    } catch (error) {
      if (!(error instanceof CannotLaunch)) throw error;
      await this.records.end(scene, step, failure(error.message));
    }
  }

  private async carryOn(scene: Scene, step: Step): Promise<void> {
    const isStopped = stopOf(scene.run, Date.now()) !== undefined;
    if (!step.containerId) {
      if (isStopped) return this.records.skip(scene, step);
      await this.builder.create(scene, step);
    }
    const { containerId: id } = step;
    if (!id) return;
    let container = await this.containers.inspect(id);
    if (container?.phase === 'created') {
      if (isStopped) return this.records.skip(scene, step);
      await this.containers.start(id).catch(asFinal);
      container = await this.containers.inspect(id);
    }
    if (container && !step.startedAt) {
      const startedAt = new Date(container.startedAt);
      await this.records.note(scene, step, { status: 'RUNNING', startedAt });
    }
    if (container && isAlive(container)) container = await this.watch(scene, step, container);
    if (container?.phase === 'exited') return this.conclude(scene, step, container);
    if (container && isAlive(container)) return;
    const lost = failure('Its container was removed from the host, so its outcome is unknown.');
    await this.records.end(scene, step, lost);
  }

  /** Resolves to the container as it is afterwards. */
  private async watch(scene: Scene, step: Step, container: ContainerState) {
    const stopOfNow = () => stepStopOf(scene.run, step, Date.now());
    // A log that cannot be collected, for want of its secrets, must not keep a step from being stopped.
    if (!stopOfNow()) await this.collector.collect(scene, step);
    const stop = stopOfNow();
    if (!stop) return container;
    if (!step.stop) await this.records.note(scene, step, { stop });
    await this.containers.stop(container.id);
    return this.containers.inspect(container.id);
  }

  private async conclude(scene: Scene, step: Step, { id, exit, finishedAt }: ContainerState) {
    await this.collector.drain(scene, step, exit.code > SIGNALLED);
    let ending = step.stop ?? resultOf(exit, step);
    let commitHash: string | undefined;
    if (isCheckout(step) && ending.status === 'SUCCEEDED') {
      // From the engine's log, since masking may have changed ours.
      commitHash = commitIn((await this.logs.tail(id, 1)).text);
      if (!commitHash) ending = failure('It did not say which commit it found.');
    }
    const ended = { ...endOf(ending), exitCode: exit.code, finishedAt: new Date(finishedAt) };
    await this.records.note(scene, step, ended, async () => {
      if (commitHash) await this.db.unscoped(PipelineRun).update(step.runId, { commitHash });
    });
  }

  /** A crash may have left a container that was never recorded, which its name then finds. */
  private async clear(scene: Scene, step: Step): Promise<void> {
    const find = () => this.containers.inspect(step.containerId ?? nameOf(ownerOf(step)));
    const container = (await this.engine.isLost()) ? undefined : await find();
    if (container) await this.containers.remove(container.id);
    if (container && (await find())) return;
    await this.records.note(scene, step, { address: null, sealedLogTail: null }, () =>
      this.addresses.release(step.id),
    );
  }
}
