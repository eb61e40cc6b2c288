import { Injectable } from '@nestjs/common';
import { Containers } from '#drivers';
import type { ContainerState } from '#drivers';
import type { Run } from '#reconcile';
import type { Build } from '../build.entity.js';
import { BuildLogChunksStore } from '../logs/log-chunks.store.js';
import { BuildLogCollector } from '../logs/worker/log-collector.js';
import { BuildOutput } from './build-output.js';
import { BuildRecorder } from './build-recorder.js';

/** A shell's exit code above this means that a signal ended the shell. */
const SIGNALLED = 128;
const REMOVED = 'Its container was removed from the host.';

const isAlive = (container?: ContainerState) =>
  container?.phase === 'running' || container?.phase === 'paused';

/** Starts a build's container, follows it, and records how it ends. */
@Injectable()
export class BuildContainer {
  constructor(
    private readonly containers: Containers,
    private readonly collector: BuildLogCollector,
    private readonly chunks: BuildLogChunksStore,
    private readonly output: BuildOutput,
    private readonly recorder: BuildRecorder,
  ) {}

  async advance(run: Run, build: Build, id: string): Promise<void> {
    let container = await this.containers.inspect(id);
    if (container?.phase === 'created') {
      await this.containers.start(id);
      container = await this.containers.inspect(id);
    }
    if (container && !build.startedAt) {
      const startedAt = new Date(container.startedAt);
      await this.recorder.update(run, build, () => ({ status: 'RUNNING', startedAt }));
    }
    if (isAlive(container)) await this.collector.collect(run, build, id);
    else if (container?.phase === 'exited') await this.recordExit(run, build, container);
    else await this.recorder.fail(run, build, REMOVED);
  }

  private async recordExit(run: Run, build: Build, { id, exit }: ContainerState): Promise<void> {
    await this.collector.drain(run, build, id, exit.code > SIGNALLED);
    if (build.end) return;
    if (exit.code === 0) return this.output.store(run, build, id);
    // The stored log has its secrets masked.
    const error = (await this.chunks.tail(build)).match(/(?<=^Error: ).+/gm)?.at(-1);
    const reason = exit.outOfMemory
      ? `It ran out of its ${build.memoryMb} MB of memory. Give it a larger instance_type.`
      : `The build failed: ${error ?? `it exited with code ${exit.code}`}`;
    await this.recorder.fail(run, build, reason);
  }
}
