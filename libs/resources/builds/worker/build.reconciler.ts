import { Injectable } from '@nestjs/common';
import { Containers, DockerError, Engine } from '#drivers';
import type { Owner } from '#drivers';
import {
  ApiError,
  Database,
  databaseNow,
  Handles,
  onBehalfOf,
  onHost,
  Pending,
  SECOND_MS,
} from '#platform';
import { again, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { CannotLaunch } from '#resources/instances';
import { STOP_DISK_WRITER } from '#resources/limits';
import { BUILD, Build } from '../build.entity.js';
import { BuildAdmission } from './build-admission.js';
import { BuildContainer } from './build-container.js';
import { BuildFiles } from './build-files.js';
import { BuildFinisher } from './build-finisher.js';
import { BuildLauncher } from './build-launcher.js';
import { BuildRecorder } from './build-recorder.js';

/** The container's exit wakes the build sooner. This recheck collects its log. */
const RECHECK_MS = 200;
const QUEUED_RECHECK_MS = 2 * SECOND_MS;

/** A build runs in Docker, so it carries on between reconciles, and when another worker takes over. */
@Injectable()
export class BuildReconciler extends Reconciler {
  readonly kind = BUILD;

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly files: BuildFiles,
    private readonly admission: BuildAdmission,
    private readonly launcher: BuildLauncher,
    private readonly container: BuildContainer,
    private readonly recorder: BuildRecorder,
    private readonly finisher: BuildFinisher,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const build = await this.db.unscoped(Build).findOneBy({ id: run.id });
    if (!build || build.finishedAt) return gone();
    return onBehalfOf(build, `build ${build.id}`, async () => {
      const waiting = build.end ? undefined : await this.advanceOrFail(run, build);
      return waiting && !build.end ? waiting : this.cleanUp(build);
    });
  }

  /** A build that keeps failing is ended, since as a dead letter it would hold its quota for ever. */
  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    await this.recorder.setReason(id, reason);
    if (isFailure) await this.recorder.stop(id, reason);
  }

  @Handles(STOP_DISK_WRITER)
  async stopForDisk({ kind, id }: Owner, reason: string): Promise<boolean> {
    if (kind === BUILD.name) await this.recorder.stop(id, reason);
    return kind === BUILD.name;
  }

  private async advanceOrFail(run: Run, build: Build): Promise<Outcome | undefined> {
    try {
      return await this.advance(run, build);
    } catch (error) {
      if (error instanceof Pending) return again(RECHECK_MS, error.message);
      if (error instanceof DockerError) {
        await this.recorder.fail(run, build, `The engine refused it: ${error.message}`);
      } else if (error instanceof ApiError || error instanceof CannotLaunch) {
        await this.recorder.fail(run, build, error.message);
      } else throw error;
      return undefined;
    }
  }

  private async advance(run: Run, build: Build): Promise<Outcome> {
    const { timeoutSeconds } = build.spec;
    if (databaseNow().getTime() > build.createdAt.getTime() + timeoutSeconds * SECOND_MS) {
      const waitedFor = build.startedAt ? '' : ` ${build.statusReason ?? ''}`.trimEnd();
      throw new CannotLaunch(`It timed out after ${timeoutSeconds} s.${waitedFor}`);
    }
    const plan = build.plan ?? (await this.files.recordPlan(run, build));
    const obstacle = build.hostId ? undefined : await this.admission.admit(run, build);
    if (!build.hostId) return again(QUEUED_RECHECK_MS, obstacle ?? 'Waiting for a host.');
    return onHost(build.hostId, async () => {
      if (await this.engine.isLost()) throw new CannotLaunch('Its host was lost.');
      const containerId = build.containerId ?? (await this.launcher.create(run, build, plan));
      await this.container.advance(run, build, containerId);
      return again(RECHECK_MS, 'Building.');
    });
  }

  private async cleanUp({ id, hostId }: Build): Promise<Outcome> {
    const isGone = !hostId || (await onHost(hostId, () => this.containers.removeAllOf(id)));
    return isGone
      ? gone(() => this.finisher.finish(id))
      : again(RECHECK_MS, 'Removing its container.');
  }
}
