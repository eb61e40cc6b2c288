import { Injectable } from '@nestjs/common';
import { Archives, DockerVolumes } from '#drivers';
import { BuildContexts } from '#resources/builds';
import { CannotLaunch } from '#resources/instances';
import { workspaceOf } from '../../runs/worker/run-context.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import type { Step } from '../step.entity.js';

/** Stores a run's workspace, as earlier stages have left it, as a build context. */
@Injectable()
export class WorkspaceContexts {
  constructor(
    private readonly volumes: DockerVolumes,
    private readonly archives: Archives,
    private readonly contexts: BuildContexts,
  ) {}

  /** Rejects with `CannotLaunch` or an `ApiError` if the workspace can never be a context. */
  async upload({ run }: RunContext, step: Step): Promise<{ digest: string; note: string }> {
    const workspace = workspaceOf(run);
    if (!(await this.volumes.inspect(workspace))) {
      throw new CannotLaunch('Its workspace was removed from the host.');
    }
    const helperOwner = { id: run.id, work: `step${step.number}` };
    return this.archives.readVolume(helperOwner, workspace, (it) => this.contexts.uploadFolder(it));
  }
}
