import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { ApiError, BYTES_PER_MB, Database, onBehalfOf, quote } from '#platform';
import { Change, Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { sizeOf } from '#resources/instances';
import { Dependencies } from '#resources/model';
import { SecretsService, SecretValues } from '#resources/secrets';
import { secretsUsedBy } from '../config/config-rules.js';
import { DEFAULT_INSTANCE_TYPE, PipelineStageDto } from '../config/config.dto.js';
import { Pipeline } from '../pipeline.entity.js';
import { assertNotDeleted } from '../pipelines.service.js';
import { PipelinesStore } from '../pipelines.store.js';
import { StepsStore } from '../steps/steps.store.js';
import { StartRunDto } from './run.dto.js';
import { PipelineRun, purposeOf, RUN } from './run.entity.js';

const MAX_UNFINISHED_RUNS = 200;
const CHECKOUT: PipelineStageDto = {
  name: 'checkout',
  steps: [{ name: 'checkout', image: 'cloudyard/git' }],
};

/** Queues a new run of a pipeline, with its steps and its secrets. */
@Injectable()
export class RunCreator {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly pipelines: PipelinesStore,
    private readonly steps: StepsStore,
    private readonly secrets: SecretsService,
    private readonly values: SecretValues,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  async create(ref: string, request: StartRunDto, rerunOf?: string): Promise<Change<PipelineRun>> {
    const runs = this.db.owned(PipelineRun, 'run');
    await this.quotas.lock();
    const pipeline = await this.db.owned(Pipeline, 'pipeline').lock(ref);
    assertNotDeleted(pipeline);
    const { id: pipelineId, name, definition } = pipeline;
    const refuse = (why: string) => new ApiError('CONFLICT', `The pipeline ${quote(name)} ${why}`);
    if (pipeline.status === 'PAUSED') throw refuse('is paused. Set its status to ACTIVE first.');
    if (definition.config.stages.length === 0)
      throw refuse('has no steps. Give it a config first.');
    if ((await runs.count({ finishedAt: IsNull() })) >= MAX_UNFINISHED_RUNS) {
      const message = `This tenant has ${MAX_UNFINISHED_RUNS} unfinished runs. Wait, or cancel one.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_UNFINISHED_RUNS });
    }

    const number = await this.pipelines.takeNextRunNumber(pipeline);
    // An empty hash stands for the head of the branch.
    const { commit_hash: commitHash = '', trigger_type: triggerType } = request;
    const run = await runs.insert({
      pipelineId,
      number,
      definition,
      commitHash,
      triggerType,
      rerunOf,
      status: 'QUEUED',
    });
    await this.addSteps(run);
    // A run stays in the VPC that its pipeline has now, even if the pipeline later gets another.
    await this.dependencies.add(pipelineId, purposeOf(run), definition.vpcId);
    await this.pinSecrets(run, pipeline);
    await this.history.record('pipeline.run', pipeline, {
      name,
      run_id: run.id,
      number,
      commit_hash: commitHash,
      trigger_type: triggerType,
      rerun_of: rerunOf,
    });
    return this.ledger.change(RUN, PipelineRun, run);
  }

  private async addSteps(run: PipelineRun): Promise<void> {
    const stages = [CHECKOUT, ...run.definition.config.stages];
    const steps = stages.flatMap((stage, stageNumber) =>
      stage.steps.map((spec) => {
        // A build reserves its own capacity, and so do a stack's resources.
        const { cpus, memoryBytes } =
          (spec.build ?? spec.deploy)
            ? { cpus: 0, memoryBytes: 0 }
            : sizeOf(spec.instance_type ?? DEFAULT_INSTANCE_TYPE);
        return { stage: stage.name, stageNumber, spec, cpus, memoryMb: memoryBytes / BYTES_PER_MB };
      }),
    );
    await this.steps.insertAll(run, steps);
  }

  /**
   * The whole run uses one version of each secret, so any worker can mask what the steps were
   * given.
   */
  private async pinSecrets(run: PipelineRun, { id }: Pipeline): Promise<void> {
    const versions = await this.values.versionsOf(id);
    const holder = { resourceId: run.id, holderId: run.id };
    await onBehalfOf(run, `pipeline run ${run.id}`, async () => {
      for (const [variable, { secret_id: ref }] of secretsUsedBy(run.definition)) {
        const version = versions[variable];
        if (version === undefined) throw new Error(`The pipeline does not hold ${variable}`);
        await this.secrets.addUse(ref, { ...holder, variable, version });
      }
    });
  }
}
