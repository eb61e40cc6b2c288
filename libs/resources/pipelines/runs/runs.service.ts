import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Pipeline } from '../pipeline.entity.js';
import { Step } from '../steps/step.entity.js';
import { StepsStore } from '../steps/steps.store.js';
import { RunCreator } from './run-creator.js';
import { RunFinisher } from './run-finisher.js';
import type { StartRunDto, StepsQuery } from './run.dto.js';
import { PipelineRun, RUN } from './run.entity.js';
import { PipelineAuthors } from '../pipeline-authors.js';

@Injectable()
export class RunsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly creator: RunCreator,
    private readonly finisher: RunFinisher,
    private readonly steps: StepsStore,
    private readonly authors: PipelineAuthors,
    private readonly history: History,
  ) {}

  private get pipelines() {
    return this.db.owned(Pipeline, 'pipeline');
  }

  private get runs() {
    return this.db.owned(PipelineRun, 'run');
  }

  async start(ref: string, request: StartRunDto, rerunOf?: string): Promise<Change<PipelineRun>> {
    await this.authors.assertActive(await this.pipelines.get(ref));
    return this.creator.create(ref, request, rerunOf);
  }

  async rerun(id: string): Promise<Change<PipelineRun>> {
    const run = await this.runs.get(id);
    if (!run.finishedAt) {
      throw new ApiError('CONFLICT', `The run is ${run.status}. Wait for its end, or cancel it.`);
    }
    const request = { commit_hash: run.commitHash, trigger_type: 'MANUAL' } as const;
    return this.start(run.pipelineId, request, run.id);
  }

  async cancel(id: string): Promise<Change<PipelineRun>> {
    const pipeline = await this.pipelines.lock((await this.runs.get(id)).pipelineId);
    const run = await this.runs.get(id);
    if (run.status === 'CANCELED') return this.ledger.changeThrough([], PipelineRun, run);
    if (run.finishedAt) throw new ApiError('CONFLICT', `The run has ended already: ${run.status}.`);
    await this.finisher.cancel(run, 'A user canceled it.');
    await this.history.record('pipeline.cancel', pipeline, { name: pipeline.name, run_id: run.id });
    return this.ledger.changeThrough(
      [{ kind: RUN, resource: run }],
      PipelineRun,
      run,
      (current) => current?.finishedAt !== null,
    );
  }

  async list(ref: string, query: PageQuery): Promise<Page<PipelineRun>> {
    const { id: pipelineId } = await this.pipelines.get(ref);
    return this.runs.page(query, { where: { pipelineId }, newestFirst: true });
  }

  get(id: string): Promise<PipelineRun> {
    return this.runs.get(id);
  }

  async listSteps(id: string, query: StepsQuery): Promise<Page<Step>> {
    return this.steps.pageOf(await this.runs.get(id), query);
  }
}
