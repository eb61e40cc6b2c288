import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  currentActor,
  Database,
  Handles,
  quote,
} from '#platform';
import type { Page } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { deletionOf, nextGenerationOf } from '#resources/model';
import { PipelinesService, PREVIEWS_ENDED, PULL_REQUEST_CHANGED } from '#resources/pipelines';
import type { Pipeline, PipelinePreviewsDto, PullRequest } from '#resources/pipelines';
import { stackNameOf } from '#resources/stacks';
import type { PreviewsQuery } from './preview.dto.js';
import { PREVIEW, Preview } from './preview.entity.js';

const USUAL_MAX_PREVIEWS = 10;

type Head = Pick<Preview, 'ref' | 'commit' | 'isFork' | 'author'>;

export const environmentOf = ({ number }: Pick<Preview, 'number'>): string => `pr-${number}`;

@Injectable()
export class PreviewsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pipelines: PipelinesService,
    private readonly history: History,
  ) {}

  private get previews() {
    return this.db.owned(Preview, 'preview');
  }

  async list(query: PreviewsQuery): Promise<Page<Preview>> {
    const where = query.pipeline_id
      ? { pipelineId: (await this.pipelines.get(query.pipeline_id)).id }
      : {};
    return this.previews.page(query, { where });
  }

  get(ref: string): Promise<Preview> {
    return this.previews.get(ref);
  }

  /** Whoever approves hands the code the secrets, and the rows of any database that it clones. */
  async approve(ref: string, given: string): Promise<Change<Preview>> {
    const preview = await this.lockUsable(ref);
    if (currentActor().limitedGrants)
      throw new ApiError('FORBIDDEN', 'Only a person may approve code.');
    for (const permission of ['secret:read', 'db:update']) assertPermitted(permission);
    const commit = given.toLowerCase();
    if (commit !== preview.commit) {
      throw new ApiError(
        'CONFLICT',
        `The head of the pull request is ${preview.commit}. Read that, and approve it.`,
      );
    }
    return this.change(preview, 'approve', { approvedCommit: commit });
  }

  async redeploy(ref: string): Promise<Change<Preview>> {
    return this.change(await this.lockUsable(ref), 'redeploy', {});
  }

  /** The next event of an open pull request makes it again. */
  async delete(ref: string): Promise<Change<Preview>> {
    const preview = await this.previews.lock(ref);
    await this.previews.update(preview, { ...deletionOf(preview), isReopened: false });
    await this.history.record('preview.delete', preview, { name: preview.name });
    return this.ledger.change(PREVIEW, Preview, preview);
  }

  @Handles(PREVIEWS_ENDED)
  async deleteAllOf(pipelineId: string): Promise<void> {
    for (const { id } of await this.previews.find({ pipelineId })) await this.delete(id);
  }

  @Handles(PULL_REQUEST_CHANGED)
  async follow(pipeline: Pipeline, request: PullRequest): Promise<string | undefined> {
    const { branch, author, config } = pipeline.definition;
    const { number, ref, commit, isFork } = request;
    const [found] = await this.previews.find({ pipelineId: pipeline.id, number });
    if (!request.isOpen || request.baseBranch !== branch || !config.previews) {
      if (!found) return `It is not an open pull request to the branch ${quote(branch)}.`;
      await this.delete(found.id);
      return undefined;
    }
    if (pipeline.status !== 'ACTIVE' || pipeline.deletedAt) return 'The pipeline is not ACTIVE.';
    const head = { ref, commit, isFork, author: { ...author, isOperator: false } };
    return found
      ? this.moveTo(found.id, head)
      : this.create(pipeline.id, config.previews, { ...head, number });
  }

  private async moveTo(id: string, head: Head): Promise<string | undefined> {
    const preview = await this.previews.lock(id);
    const isReopened = preview.deletedAt !== null;
    if (preview.commit === head.commit && !isReopened)
      return 'Its preview has this commit already.';
    await this.change(preview, 'update', { ...head, isReopened, approvedCommit: null });
    return undefined;
  }

  private async create(
    pipelineId: string,
    config: PipelinePreviewsDto,
    fields: Head & { number: number },
  ) {
    const { max_previews: limit = USUAL_MAX_PREVIEWS } = config;
    if ((await this.previews.count({ pipelineId, deletedAt: IsNull() })) >= limit) {
      return `The pipeline has its limit of ${limit} previews.`;
    }
    const name = stackNameOf(config.name, environmentOf(fields));
    const preview = await this.previews.insert({ ...fields, pipelineId, name });
    await this.history.record('preview.create', preview, { name, commit: fields.commit });
    await this.ledger.request(PREVIEW, preview);
    return undefined;
  }

  private async lockUsable(ref: string): Promise<Preview> {
    const preview = await this.previews.lock(ref);
    if (preview.deletedAt) throw beingDeleted('preview', preview.name);
    return preview;
  }

  private async change(preview: Preview, action: string, fields: Partial<Preview>) {
    await this.previews.update(preview, {
      ...fields,
      ...nextGenerationOf(preview),
      statusReason: null,
    });
    await this.history.record(`preview.${action}`, preview, {
      name: preview.name,
      commit: preview.commit,
    });
    return this.ledger.change(PREVIEW, Preview, preview);
  }
}
