import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  assertVersion,
  beingDeleted,
  changedFields,
  currentActor,
  Database,
  DataKeys,
  Hooks,
  invalidField,
} from '#platform';
import type { DataKey, ExpectedVersion, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { DefinitionsService } from './config/definitions.service.js';
import type { CreatePipelineDto, UpdatePipelineDto } from './pipeline.dto.js';
import { Pipeline, PREVIEWS_ENDED, WEBHOOK_SECRET_PLACE } from './pipeline.entity.js';
import { RunFinisher } from './runs/run-finisher.js';
import { PipelineRun, RUN } from './runs/run.entity.js';

const MAX_PIPELINES = 100;
const DEFINITION_FIELDS = [
  'repository_url',
  'branch',
  'vpc_id',
  'config',
  'git_token_secret_id',
  'git_username',
  'clear_git_token',
  'git_ssh_key_secret_id',
  'git_known_hosts',
  'clear_git_ssh_key',
] as const;

const sealWebhookSecret = (key: DataKey, secret?: string) =>
  secret?.trim() ? key.seal(secret, WEBHOOK_SECRET_PLACE) : null;

/** The settings whose old and new values events show. A config may hold private values. */
const auditedSettingsOf = ({ name, status, definition }: Pipeline) => ({
  name,
  status,
  repository_url: definition.repositoryUrl,
  branch: definition.branch,
  vpc_id: definition.vpcId,
});

export function assertNotDeleted({ name, deletedAt }: Pipeline): void {
  if (deletedAt) throw beingDeleted('pipeline', name);
}

@Injectable()
export class PipelinesService {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly dataKeys: DataKeys,
    private readonly definitions: DefinitionsService,
    private readonly finisher: RunFinisher,
    private readonly history: History,
  ) {}

  private get pipelines() {
    return this.db.owned(Pipeline, 'pipeline');
  }

  async create(request: CreatePipelineDto): Promise<Pipeline> {
    const { name, repository_url: repositoryUrl, branch } = request;
    const id = randomUUID();
    const key = await this.dataKeys.create({ id, tenantId: currentActor().tenantId });
    await this.quotas.lock();
    await this.pipelines.assertBelowLimit(MAX_PIPELINES);
    const pipeline = await this.pipelines.insert({
      id,
      name,
      status: 'ACTIVE',
      version: 1,
      lastRunNumber: 0,
      definition: await this.definitions.save(id, { repositoryUrl, branch }, request),
      sealedWebhookSecret: sealWebhookSecret(key, request.webhook_secret),
    });
    await this.history.record('pipeline.create', pipeline, { name, branch });
    return pipeline;
  }

  list(query: PageQuery): Promise<Page<Pipeline>> {
    return this.pipelines.page(query);
  }

  get(ref: string): Promise<Pipeline> {
    return this.pipelines.get(ref);
  }

  async update(
    ref: string,
    request: UpdatePipelineDto,
    expected: ExpectedVersion,
  ): Promise<Pipeline> {
    if (request.clear_git_token && request.git_token_secret_id) {
      throw invalidField('clear_git_token', 'cannot be given together with git_token_secret_id');
    }
    if (request.clear_git_ssh_key && request.git_ssh_key_secret_id) {
      throw invalidField(
        'clear_git_ssh_key',
        'cannot be given together with git_ssh_key_secret_id',
      );
    }
    if (request.clear_webhook_secret && request.webhook_secret) {
      throw invalidField('clear_webhook_secret', 'cannot be given together with webhook_secret');
    }
    await this.quotas.lock();
    const pipeline = await this.pipelines.lock(ref);
    assertVersion(pipeline, expected);
    assertNotDeleted(pipeline);
    const before = auditedSettingsOf(pipeline);
    const { name = pipeline.name, status = pipeline.status } = request;
    const isReconfigured = DEFINITION_FIELDS.some((field) => request[field]);
    const definition = isReconfigured
      ? await this.definitions.save(pipeline.id, pipeline.definition, request)
      : pipeline.definition;
    const kept = request.clear_webhook_secret ? null : pipeline.sealedWebhookSecret;
    await this.pipelines.update(pipeline, {
      name,
      status,
      definition,
      version: pipeline.version + 1,
      sealedWebhookSecret:
        sealWebhookSecret(await this.dataKeys.of(pipeline), request.webhook_secret) ?? kept,
    });
    if (!definition.config.previews) await this.hooks.call(PREVIEWS_ENDED, pipeline.id);
    await this.history.record('pipeline.update', pipeline, {
      name,
      fields: Object.keys(request),
      changes: changedFields(before, auditedSettingsOf(pipeline)),
    });
    return pipeline;
  }

  /** If a run is in progress, the pipeline's row stays until that run has been stopped. */
  async delete(ref: string): Promise<Change<Pipeline>> {
    const pipeline = await this.pipelines.lock(ref);
    const where = { pipelineId: pipeline.id, finishedAt: IsNull() };
    const runs = await this.db.owned(PipelineRun, 'run').find(where);
    for (const run of runs) await this.finisher.cancel(run, 'Its pipeline was deleted.');
    await this.hooks.call(PREVIEWS_ENDED, pipeline.id);
    await this.history.record('pipeline.delete', pipeline, { name: pipeline.name });

    const ended = runs.filter(({ finishedAt }) => finishedAt);
    const stopping = runs.filter(({ finishedAt }) => !finishedAt);
    if (stopping.length > 0)
      await this.pipelines.update(pipeline, { deletedAt: pipeline.deletedAt ?? new Date() });
    else await this.finisher.deletePipeline(pipeline);
    const workOn = (resource: PipelineRun) => ({ kind: RUN, resource });
    await this.ledger.requestAll(ended.map(workOn));
    return this.ledger.changeThrough(stopping.map(workOn), Pipeline, pipeline);
  }
}
