import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import {
  actingAs,
  addWarning,
  ApiError,
  asSystem,
  Database,
  DataKeys,
  Hooks,
  notFound,
  quote,
} from '#platform';
import { Quotas } from '#resources/identity';
import { Pipeline, statusOf, WEBHOOK_SECRET_PLACE } from '../pipeline.entity.js';
import { PipelinesStore } from '../pipelines.store.js';
import { RunCreator } from '../runs/run-creator.js';
import type { PipelineRun } from '../runs/run.entity.js';
import { PushDeliveriesStore } from './deliveries.store.js';
import {
  assertAuthentic,
  deliveryKeysOf,
  eventOf,
  gitProviderOf,
  payloadOf,
  pushOf,
} from './git-providers.js';
import type { Push, WebhookRequest } from './git-providers.js';
import { PULL_REQUEST_CHANGED } from './pull-requests.js';
import type { PullRequest } from './pull-requests.js';
import { PipelineAuthors } from '../pipeline-authors.js';

function ignored(why: string): undefined {
  addWarning(why);
  return undefined;
}

@Injectable()
export class WebhooksService {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly dataKeys: DataKeys,
    private readonly quotas: Quotas,
    private readonly pipelines: PipelinesStore,
    private readonly deliveries: PushDeliveriesStore,
    private readonly creator: RunCreator,
    private readonly authors: PipelineAuthors,
  ) {}

  /**
   * Resolves to undefined if the delivery is ignored. The body is parsed only after it has been
   * authenticated.
   */
  async receive(
    id: string,
    providerName: string,
    request: WebhookRequest,
  ): Promise<PipelineRun | 'accepted' | undefined> {
    const provider = gitProviderOf(providerName);
    const pipeline = isUUID(id, 'loose') && (await this.pipelines.findForWebhook(id));
    if (!pipeline) throw notFound('pipeline with the id', id);
    if (!pipeline.sealedWebhookSecret) {
      throw new ApiError(
        'UNAUTHORIZED',
        'This pipeline takes no webhook until it has a webhook_secret.',
      );
    }
    const key = await this.dataKeys.of(pipeline);
    assertAuthentic(
      provider,
      request,
      String(key.open(pipeline.sealedWebhookSecret, WEBHOOK_SECRET_PLACE)),
    );

    const event = eventOf(provider, request);
    const keys = deliveryKeysOf(provider, request);
    const asWebhook = <T>(work: () => T) =>
      actingAs(pipeline.definition.author.userId, pipeline.tenantId, () =>
        asSystem('webhook', work),
      );
    switch (event.toLowerCase()) {
      case provider.pushEvent.toLowerCase():
        return asWebhook(() => this.handlePush(pipeline.id, pushOf(request.body), keys));
      case provider.pullRequestEvent.toLowerCase(): {
        const read = () => provider.pullRequestOf(payloadOf(request.body));
        return asWebhook(() => this.handlePullRequest(pipeline, read, keys));
      }
      default:
        return ignored(`The event ${quote(event)} is not a push or a pull request.`);
    }
  }

  private async lock(id: string): Promise<Pipeline> {
    if ((await this.quotas.lock()).status === 'suspended') {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
    return this.db.owned(Pipeline, 'pipeline').lock(id);
  }

  private async handlePullRequest(
    { id, definition }: Pipeline,
    read: () => PullRequest,
    deliveryKeys: string[],
  ) {
    if (!definition.config.previews)
      return ignored('The event is not a push, and the pipeline has no previews.');
    const request = read();
    const pipeline = await this.lock(id);
    if (request.isOpen) await this.authors.assertActive(pipeline);
    const isNew =
      (await this.deliveries.recordIfNew(pipeline, deliveryKeys)) &&
      (await this.deliveries.recordIfLatest(
        pipeline,
        `pull request ${request.number}`,
        request.updatedAt,
      ));
    if (!isNew) return ignored('This delivery, or a later one, has come already.');
    const [whyNot] = await this.hooks.call(PULL_REQUEST_CHANGED, pipeline, request);
    return whyNot ? ignored(whyNot) : 'accepted';
  }

  private async handlePush(id: string, { ref, commit }: Push, deliveryKeys: string[]) {
    const pipeline = await this.lock(id);
    const { definition } = pipeline;
    const status = statusOf(pipeline);
    if (status !== 'ACTIVE') return ignored(`The pipeline is ${status}.`);
    if (ref !== `refs/heads/${definition.branch}`) {
      return ignored(
        `The push is to ${quote(ref)}, not to the branch ${quote(definition.branch)}.`,
      );
    }
    if (!commit) return ignored('The push deleted the branch.');
    const { stages, previews } = definition.config;
    if (previews && stages.length === 0) return ignored('The pipeline has only previews.');
    await this.authors.assertActive(pipeline);
    if (!(await this.deliveries.recordIfNew(pipeline, deliveryKeys))) {
      return ignored('This delivery has started a run already.');
    }
    return (await this.creator.create(id, { commit_hash: commit, trigger_type: 'WEBHOOK' })).row;
  }
}
