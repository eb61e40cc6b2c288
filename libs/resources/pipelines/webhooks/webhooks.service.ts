import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import {
  actingAs,
  ApiError,
  asSystem,
  Database,
  DataKeys,
  notFound,
  quote,
  addWarning,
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
  pushOf,
} from './git-providers.js';
import type { Push, WebhookRequest } from './git-providers.js';

function ignored(why: string): undefined {
  addWarning(why);
  return undefined;
}

@Injectable()
export class WebhooksService {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly quotas: Quotas,
    private readonly pipelines: PipelinesStore,
    private readonly deliveries: PushDeliveriesStore,
    private readonly creator: RunCreator,
  ) {}

  /**
   * Resolves to undefined if no run is started. The body is parsed only after it has been
   * authenticated.
   */
  async receive(
    id: string,
    providerName: string,
    request: WebhookRequest,
  ): Promise<PipelineRun | undefined> {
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
    if (event.toLowerCase() !== provider.pushEvent.toLowerCase()) {
      return ignored(`The event ${quote(event)} is not a push.`);
    }
    const push = pushOf(request.body);
    return actingAs(pipeline.definition.author.userId, pipeline.tenantId, () =>
      asSystem('webhook', () =>
        this.handlePush(pipeline.id, push, deliveryKeysOf(provider, request)),
      ),
    );
  }

  private async handlePush(id: string, { ref, commit }: Push, deliveryKeys: string[]) {
    if ((await this.quotas.lock()).status === 'suspended') {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
    const pipeline = await this.db.owned(Pipeline, 'pipeline').lock(id);
    const { definition } = pipeline;
    const status = statusOf(pipeline);
    if (status !== 'ACTIVE') return ignored(`The pipeline is ${status}.`);
    if (ref !== `refs/heads/${definition.branch}`) {
      return ignored(
        `The push is to ${quote(ref)}, not to the branch ${quote(definition.branch)}.`,
      );
    }
    if (!commit) return ignored('The push deleted the branch.');
    if (!(await this.deliveries.recordIfNew(pipeline, deliveryKeys))) {
      return ignored('This delivery has started a run already.');
    }
    return (await this.creator.create(id, { commit_hash: commit, trigger_type: 'WEBHOOK' })).row;
  }
}
