import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { ApiError, BYTES_PER_MB, Database, onBehalfOf, pageOf, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { sizeOf } from '#resources/instances';
import { Dependencies } from '#resources/model';
import { SecretsService, SecretValues } from '#resources/secrets';
import { heldBy } from '../config/config-rules.js';
import { DEFAULT_INSTANCE_TYPE } from '../config/config.dto.js';
import type { PipelineStageDto } from '../config/config.dto.js';
import { Endings } from './run-finisher.js';
import { Pipeline } from '../pipeline.entity.js';
import { assertLiving } from '../pipelines.service.js';
import type { StartRunDto, StepsQuery } from './run.dto.js';
import { PipelineRun, purposeOf, RUN } from './run.entity.js';
import { CHECKOUT_STAGE, Step } from '../steps/step.entity.js';

const MAX_UNFINISHED_RUNS = 200;

const CHECKOUT: PipelineStageDto = {
  name: 'checkout',
  steps: [{ name: 'checkout', image: 'cloudyard/git' }],
};

@Injectable()
export class RunsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly secrets: SecretsService,
    private readonly values: SecretValues,
    private readonly endings: Endings,
    private readonly history: History,
    private readonly dependencies: Dependencies,
  ) {}

  private get pipelines() {
    return this.db.owned(Pipeline, 'pipeline');
  }

  private get runs() {
    return this.db.owned(PipelineRun, 'run');
  }

  async start(ref: string, order: StartRunDto, rerunOf?: string): Promise<Change<PipelineRun>> {
    await this.quotas.lock();
    const pipeline = await this.pipelines.lock(ref);
    assertLiving(pipeline);
    const { id: pipelineId, name, recipe } = pipeline;
    const refuse = (why: string) => new ApiError('CONFLICT', `The pipeline ${quote(name)} ${why}`);
    if (pipeline.status === 'PAUSED') throw refuse('is paused. Set its status to ACTIVE first.');
    if (recipe.config.stages.length === 0) throw refuse('has no steps. Give it a config first.');
    if ((await this.runs.count({ finishedAt: IsNull() })) >= MAX_UNFINISHED_RUNS) {
      const message = `This tenant has ${MAX_UNFINISHED_RUNS} unfinished runs. Wait, or cancel one.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_UNFINISHED_RUNS });
    }

    const number = pipeline.lastRunNumber + 1;
    await this.db.query('UPDATE pipelines SET last_run_number = $2 WHERE id = $1', [
      pipelineId,
      number,
    ]);
    const { commit_hash: commitHash = '', trigger_type: triggerType } = order;
    const run = await this.runs.insert({
      pipelineId,
      number,
      recipe,
      commitHash,
      triggerType,
      rerunOf,
      status: 'QUEUED',
    });
    await this.addSteps(run);
    // A run stays in the VPC that its pipeline has now, whatever that is given later.
    await this.dependencies.add(pipelineId, purposeOf(run), recipe.vpcId);
    await this.pinSecrets(run, pipeline);
    const details = { name, run_id: run.id, number, commit_hash: commitHash };
    await this.history.record('pipeline.run', pipeline, details);
    return this.ledger.change(RUN, PipelineRun, run);
  }

  async rerun(id: string): Promise<Change<PipelineRun>> {
    const run = await this.runs.get(id);
    if (!run.finishedAt) {
      throw new ApiError('CONFLICT', `The run is ${run.status}. Wait for its end, or cancel it.`);
    }
    const order = { commit_hash: run.commitHash, trigger_type: 'MANUAL' } as const;
    return this.start(run.pipelineId, order, run.id);
  }

  async cancel(id: string): Promise<Change<PipelineRun>> {
    const pipeline = await this.pipelines.lock((await this.runs.get(id)).pipelineId);
    const run = await this.runs.get(id);
    if (run.status === 'CANCELED') return this.ledger.changeThrough([], PipelineRun, run);
    if (run.finishedAt) throw new ApiError('CONFLICT', `The run has ended already: ${run.status}.`);
    await this.endings.cancel(run, 'A user canceled it.');
    await this.history.record('pipeline.cancel', pipeline, { name: pipeline.name, run_id: run.id });
    return this.ledger.changeThrough(
      [{ kind: RUN, resource: run }],
      PipelineRun,
      run,
      (now) => now?.finishedAt !== null,
    );
  }

  async list(ref: string, query: PageQuery): Promise<Page<PipelineRun>> {
    const { id: pipelineId } = await this.pipelines.get(ref);
    return this.runs.page(query, { where: { pipelineId }, newestFirst: true });
  }

  get(id: string): Promise<PipelineRun> {
    return this.runs.get(id);
  }

  async steps(id: string, query: StepsQuery): Promise<Page<Step>> {
    const { id: runId } = await this.runs.get(id);
    const where = { runId, ...(!query.include_checkout && { stageNumber: Not(CHECKOUT_STAGE) }) };
    return pageOf(this.db.unscoped(Step), query, { where });
  }

  private async addSteps({ id: runId, tenantId, recipe }: PipelineRun): Promise<void> {
    const steps = [CHECKOUT, ...recipe.config.stages].flatMap(({ name, steps }, stageNumber) =>
      steps.map((spec) => {
        const { cpus, memoryBytes } = sizeOf(spec.instance_type ?? DEFAULT_INSTANCE_TYPE);
        const memoryMb = memoryBytes / BYTES_PER_MB;
        return { runId, tenantId, stage: name, stageNumber, spec, cpus, memoryMb };
      }),
    );
    await this.db.unscoped(Step).insert(steps.map((step, number) => ({ ...step, number })));
  }

  /** One version of each for the whole run, so that any worker masks what its steps were given. */
  private async pinSecrets(run: PipelineRun, { id }: Pipeline): Promise<void> {
    const versions = await this.values.versionsOf(id);
    const holder = { resourceId: run.id, holderId: run.id };
    await onBehalfOf(run, 'pipeline', async () => {
      for (const [variable, { secret_id: ref }] of heldBy(run.recipe)) {
        const version = versions[variable];
        if (version === undefined) throw new Error(`The pipeline does not hold ${variable}`);
        await this.secrets.addUse(ref, { ...holder, variable, version });
      }
    });
  }
}
