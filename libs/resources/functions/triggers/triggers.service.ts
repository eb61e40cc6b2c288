import { Injectable } from '@nestjs/common';
import { ApiError, assertPermitted, currentActor, Database, FunctionTargets } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import { QueueLookupStore } from '#resources/queues';
import { CloudFunction } from '../function.entity.js';
import { FunctionsService } from '../functions.service.js';
import { MAX_TRIGGERS } from '../limits.js';
import type { CreateTriggerDto } from './trigger.dto.js';
import { TRIGGER, Trigger } from './trigger.entity.js';

@Injectable()
export class TriggersService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly functions: FunctionsService,
    private readonly targets: FunctionTargets,
    private readonly queues: QueueLookupStore,
    private readonly history: History,
  ) {}

  private get triggers() {
    return this.db.owned(Trigger, 'trigger');
  }

  async create(ref: string, request: CreateTriggerDto): Promise<Trigger> {
    await this.quotas.lock();
    const functionId = await this.targets.reserve(ref);
    assertPermitted('queue:write');
    const { id: queueId } = await this.queues.get(currentActor().tenantId, request.queue_id);
    const [existing] = await this.triggers.find({ functionId, queueId });
    if (existing) {
      const message = `This queue invokes the function already, through the trigger ${existing.id}.`;
      throw new ApiError('CONFLICT', message, { trigger_id: existing.id });
    }
    await this.triggers.assertBelowLimit(MAX_TRIGGERS);
    const maxInFlight = request.max_in_flight;
    const trigger = await this.triggers.insert({ functionId, queueId, maxInFlight });
    const details = { function_id: functionId, queue_id: queueId };
    await this.history.record('trigger.create', trigger, details);
    await this.ledger.request(TRIGGER, trigger);
    return trigger;
  }

  async list(ref: string, query: PageQuery): Promise<Page<Trigger>> {
    const { id: functionId } = await this.functions.get(ref);
    return this.triggers.page(query, { where: { functionId } });
  }

  async delete(ref: string, id: string): Promise<void> {
    // Messages are taken under the function's lock, so none is taken after this commit.
    const { id: functionId } = await this.db.owned(CloudFunction, 'function').lock(ref);
    const trigger = await this.triggers.within({ functionId }).get(id);
    await this.triggers.delete(trigger);
    await this.history.record('trigger.delete', trigger, { function_id: functionId });
    await this.ledger.request(TRIGGER, trigger);
  }
}
