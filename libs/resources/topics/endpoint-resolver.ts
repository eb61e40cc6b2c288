import { Injectable } from '@nestjs/common';
import { assertPermitted, currentActor, FunctionTargets, invalidField, urlFault } from '#platform';
import { QueueLookupStore } from '#resources/queues';
import { SubscribeDto } from './subscription.dto.js';

/** Checks the endpoints that a new subscription names, and finds their ids. */
@Injectable()
export class EndpointResolver {
  constructor(
    private readonly functions: FunctionTargets,
    private readonly queues: QueueLookupStore,
  ) {}

  /** Resolves to the id of a function or a queue, or to the URL of a webhook. */
  async resolve({ protocol, endpoint }: SubscribeDto): Promise<string> {
    if (protocol === 'function') return this.functions.reserve(endpoint);
    const fault = urlFault(endpoint);
    if (protocol === 'webhook') {
      if (fault) throw invalidField('endpoint', fault);
      return endpoint;
    }
    const isUrl = !fault;
    if (isUrl) {
      throw invalidField(
        'endpoint',
        "must be a queue's id or name. A URL needs the protocol webhook",
      );
    }
    return this.writableQueueId(endpoint);
  }

  async writableQueueId(ref: string): Promise<string> {
    assertPermitted('queue:write');
    return (await this.queues.get(currentActor().tenantId, ref)).id;
  }
}
