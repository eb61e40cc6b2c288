import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, PubSub } from '#platform';
import { History } from '#resources/history';
import { Placements } from '#resources/hosts';
import { Dependencies } from '#resources/model';
import { SecretValues } from '#resources/secrets';
import { Pipeline } from '../pipeline.entity.js';
import { logTopic, PipelineRun, purposeOf } from './run.entity.js';
import type { Ending } from './run.entity.js';
import { Step } from '../steps/step.entity.js';

const KEPT_RUNS = 200;

/** Ends the rows of runs and pipelines. Each call is for a transaction that has locked the pipeline. */
@Injectable()
export class Endings {
  constructor(
    private readonly db: Database,
    private readonly dependencies: Dependencies,
    private readonly secrets: SecretValues,
    private readonly placements: Placements,
    private readonly pubSub: PubSub,
    private readonly history: History,
  ) {}

  private get runs() {
    return this.db.unscoped(PipelineRun);
  }

  /** A queued run has nothing on the host, and ends here. Any other is left to its worker. */
  async cancel(run: PipelineRun, reason: string): Promise<void> {
    const now = await this.runs.findOneOrFail({ where: { id: run.id }, lock: FOR_NO_KEY_UPDATE });
    Object.assign(run, now);
    const stop: Ending = { status: 'CANCELED', reason };
    if (run.status === 'QUEUED') return this.finish(run, stop);
    const stopping = { stop: run.stop ?? stop, statusReason: 'It is being stopped.' };
    await this.runs.update(run.id, stopping);
    Object.assign(run, stopping);
  }

  /** Call it once the host has nothing of the run. */
  async finish(run: PipelineRun, { status, reason }: Ending): Promise<void> {
    const { id, pipelineId, number } = run;
    const ended = { status, statusReason: reason, finishedAt: new Date() };
    await this.runs.update(id, ended);
    Object.assign(run, ended);
    await this.db
      .unscoped(Step)
      .update({ runId: id, status: 'QUEUED' }, { status: 'SKIPPED', statusReason: null });
    await this.secrets.release(id);
    await this.placements.release(id);
    await this.dependencies.remove(pipelineId, purposeOf(run));
    await this.db.query(
      'DELETE FROM pipeline_runs WHERE pipeline_id = $1 AND number <= $2 AND finished_at IS NOT NULL',
      [pipelineId, number - KEPT_RUNS],
    );
    const facts = { pipeline_id: pipelineId, number, commit_hash: run.commitHash, reason };
    await this.history.event(`pipeline_run.${status.toLowerCase()}`, run, facts);
    this.db.afterCommit(() => this.pubSub.publish(logTopic(id)));
  }

  /** Call it once all of its runs have ended. They go with it. */
  async drop(pipeline: Pipeline): Promise<void> {
    await this.db.unscoped(Pipeline).delete(pipeline.id);
    await this.history.event('pipeline.deleted', pipeline, { name: pipeline.name });
  }
}
