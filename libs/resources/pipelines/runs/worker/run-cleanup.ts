import { Injectable } from '@nestjs/common';
import { Containers, DockerVolumes, nameOf } from '#drivers';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import { again, gone, sanitizeReason } from '#reconcile';
import type { Outcome } from '#reconcile';
import { Pipeline } from '../../pipeline.entity.js';
import { RunFinisher } from '../run-finisher.js';
import { PipelineRun } from '../run.entity.js';
import { RunAdmission } from './run-admission.js';
import { workspaceOf } from './run-context.js';
import type { RunContext } from './run-context.js';
import { completionOf } from './run-progress.js';

const RECHECK_MS = 300;

/** Removes a run's containers and workspace once it has no more steps to run, and then ends it. */
@Injectable()
export class RunCleanup {
  constructor(
    private readonly db: Database,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly finisher: RunFinisher,
    private readonly admission: RunAdmission,
  ) {}

  async cleanUpAndFinish({ run, steps }: RunContext): Promise<Outcome> {
    const { id, pipelineId } = run;
    if (!(await this.containers.removeAllOf(id)))
      return again(RECHECK_MS, 'Removing its containers.');
    await this.volumes.remove(nameOf(workspaceOf(run)));

    return gone(async () => {
      const pipeline = await this.db
        .unscoped(Pipeline)
        .findOneOrFail({ where: { id: pipelineId }, lock: FOR_NO_KEY_UPDATE });
      const current = await this.db.unscoped(PipelineRun).findOneByOrFail({ id });
      const { status, reason } = completionOf(current, steps, Date.now());
      await this.finisher.finish(current, { status, reason: reason && sanitizeReason(reason) });
      if (pipeline.deletedAt) await this.finisher.deletePipeline(pipeline);
      await this.admission.wakeNext();
    });
  }
}
