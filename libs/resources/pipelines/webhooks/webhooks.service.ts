import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In } from 'typeorm';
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
import { PushDelivery } from './delivery.entity.js';
import { assertAuthentic, deliveryKeysOf, eventOf, forgeOf, pushOf } from './git-providers.js';
import type { Hook, Push } from './git-providers.js';
import { Pipeline, statusOf, WEBHOOK_SECRET_PLACE } from '../pipeline.entity.js';
import type { PipelineRun } from '../runs/run.entity.js';
import { RunsService } from '../runs/runs.service.js';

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
    private readonly runs: RunsService,
  ) {}

  /** Undefined if it starts no run. Nothing of the body is read before it has proved authentic. */
  async receive(id: string, provider: string, hook: Hook): Promise<PipelineRun | undefined> {
    const forge = forgeOf(provider);
    const pipeline = isUUID(id, 'loose') && (await this.db.unscoped(Pipeline).findOneBy({ id }));
    if (!pipeline) throw notFound('pipeline with the id', id);
    if (!pipeline.sealedWebhookSecret) {
      throw new ApiError(
        'UNAUTHORIZED',
        'This pipeline takes no webhook until it has a webhook_secret.',
      );
    }
    const key = await this.dataKeys.of(pipeline);
    assertAuthentic(
      forge,
      hook,
      String(key.open(pipeline.sealedWebhookSecret, WEBHOOK_SECRET_PLACE)),
    );

    const event = eventOf(forge, hook);
    if (event.toLowerCase() !== forge.pushEvent.toLowerCase()) {
      return ignored(`The event ${quote(event)} is not a push.`);
    }
    const push = pushOf(hook.body);
    return actingAs(pipeline.recipe.author.userId, pipeline.tenantId, () =>
      asSystem('webhook', () => this.take(pipeline.id, push, deliveryKeysOf(forge, hook))),
    );
  }

  private async take(id: string, { ref, commit }: Push, deliveryKeys: string[]) {
    if ((await this.quotas.lock()).status === 'suspended') {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
    const pipeline = await this.db.owned(Pipeline, 'pipeline').lock(id);
    const { recipe } = pipeline;
    const status = statusOf(pipeline);
    if (status !== 'ACTIVE') return ignored(`The pipeline is ${status}.`);
    if (ref !== `refs/heads/${recipe.branch}`) {
      return ignored(`The push is to ${quote(ref)}, not to the branch ${quote(recipe.branch)}.`);
    }
    if (!commit) return ignored('The push deleted the branch.');
    const deliveries = this.db.unscoped(PushDelivery);
    if (await deliveries.existsBy({ pipelineId: id, key: In(deliveryKeys) })) {
      return ignored('This delivery has started a run already.');
    }
    await deliveries.insert(deliveryKeys.map((key) => ({ pipelineId: id, key })));
    return (await this.runs.start(id, { commit_hash: commit, trigger_type: 'WEBHOOK' })).row;
  }
}
