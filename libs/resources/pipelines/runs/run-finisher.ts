import { Injectable } from '@nestjs/common';
import { Database, PubSub } from '#platform';
import { History } from '#resources/history';
import { Placements } from '#resources/hosts';
import { Dependencies } from '#resources/model';
import { SecretValues } from '#resources/secrets';
import { Pipeline } from '../pipeline.entity.js';
import { PipelinesStore } from '../pipelines.store.js';
import { StepsStore } from '../steps/steps.store.js';
import { logTopic, PipelineRun, purposeOf } from './run.entity.js';
import type { Completion } from './run.entity.js';
import { RunsStore } from './runs.store.js';

/**
 * Ends runs, and deletes pipelines. Each method needs a transaction that has locked the pipeline.
 */
@Injectable()
export class RunFinisher {
  constructor(
    private readonly db: Database,
    private readonly pipelines: PipelinesStore,
    private readonly runs: RunsStore,
    private readonly steps: StepsStore,
    private readonly dependencies: Dependencies,
    private readonly secrets: SecretValues,
    private readonly placements: Placements,
    private readonly pubSub: PubSub,
    private readonly history: History,
  ) {}

  /** A queued run has nothing on a host, and ends here. A worker stops any other run. */
  async cancel(run: PipelineRun, reason: string): Promise<void> {
    await this.runs.lockAndRefresh(run);
    const stop: Completion = { status: 'CANCELED', reason };
    if (run.status === 'QUEUED') return this.finish(run, stop);
    await this.runs.update(run, { stop: run.stop ?? stop, statusReason: 'It is being stopped.' });
  }

  /** The host must have nothing left of the run. */
  async finish(run: PipelineRun, { status, reason }: Completion): Promise<void> {
    const { id, pipelineId, number, status: previousStatus } = run;
    await this.runs.update(run, { status, statusReason: reason, finishedAt: new Date() });
    await this.steps.skipQueued(run);
    await this.secrets.release(id);
    await this.placements.release(id);
    await this.dependencies.remove(pipelineId, purposeOf(run));
    await this.runs.pruneBefore(run);
    await this.history.event(`pipeline_run.${status.toLowerCase()}`, run, {
      pipeline_id: pipelineId,
      number,
      commit_hash: run.commitHash,
      previous_status: previousStatus,
      reason,
    });
    this.db.afterCommit(() => this.pubSub.publish(logTopic(id)));
  }

  /** All of the pipeline's runs must have ended. They are deleted with it. */
  async deletePipeline(pipeline: Pipeline): Promise<void> {
    await this.pipelines.delete(pipeline);
    await this.history.event('pipeline.deleted', pipeline, { name: pipeline.name });
  }
}
