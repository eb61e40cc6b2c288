import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  BYTES_PER_MB,
  Database,
  FunctionTargets,
  PubSub,
  quote,
} from '#platform';
import type { InvocationResult, InvocationSource } from '#platform';
import { Ledger } from '#reconcile';
import { CloudFunction, concurrencyOf, FUNCTION, waitingTopic } from '../function.entity.js';
import { FunctionsStore } from '../functions.store.js';
import { MAX_WAITING_BYTES } from '../limits.js';
import { Invocation } from './invocation.entity.js';
import { InvocationsStore } from './invocations.store.js';
import type { FunctionLoad, InvocationRequest } from './invocations.store.js';

/** How many more invocations the function accepts. */
export const spareCapacityOf = (fn: CloudFunction, { unfinished, bytes }: FunctionLoad): number =>
  fn.status === 'ACTIVE' && !fn.deletedAt && bytes < MAX_WAITING_BYTES
    ? concurrencyOf(fn) + fn.maxQueueDepth - unfinished
    : 0;

function refusalOf(fn: CloudFunction, { unfinished, bytes }: FunctionLoad): ApiError {
  const name = `The function ${quote(fn.name)}`;
  if (fn.deletedAt) return beingDeleted('function', fn.name);
  if (fn.status === 'INACTIVE') return new ApiError('CONFLICT', `${name} is INACTIVE.`);
  const full =
    bytes < MAX_WAITING_BYTES
      ? `${unfinished} invocations running or waiting, and max_concurrent_invocations and max_queue_depth allow no more`
      : `its limit of ${MAX_WAITING_BYTES / BYTES_PER_MB} MiB of payloads waiting`;
  return new ApiError('RESOURCE_LIMIT_EXCEEDED', `${name} has ${full}. Try again later.`);
}

/** Every invocation is admitted here. The count and the insert happen under the function's lock. */
@Injectable()
export class InvocationAdmission extends FunctionTargets {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly functions: FunctionsStore,
    private readonly invocations: InvocationsStore,
  ) {
    super();
  }

  /** The function must be locked. A refusal is returned, and not thrown. */
  async admit(fn: CloudFunction, request: InvocationRequest): Promise<Invocation | ApiError> {
    const load = await this.invocations.loadOf(fn);
    return spareCapacityOf(fn, load) > 0 ? this.accept(fn, request, load) : refusalOf(fn, load);
  }

  /** For a caller that has checked `spareCapacityOf`. The new invocation is added to `load`. */
  async accept(
    fn: CloudFunction,
    request: InvocationRequest,
    load: FunctionLoad,
  ): Promise<Invocation> {
    const invocation = await this.invocations.insert(fn, request);
    this.db.afterCommit(() => this.pubSub.publish(waitingTopic(fn.id)));
    load.unfinished++;
    if (load.unfinished > load.containers) this.ledger.remindAfterCommit(FUNCTION, [fn.id]);
    return invocation;
  }

  async idOf(ref: string): Promise<string | undefined> {
    return (await this.db.owned(CloudFunction, 'function').lookUp(ref))?.id;
  }

  async reserve(ref: string): Promise<string> {
    const { id, name, deletedAt } = await this.db.owned(CloudFunction, 'function').lock(ref);
    assertPermitted('function:invoke');
    if (!deletedAt) return id;
    throw beingDeleted('function', name);
  }

  async enqueue(functionId: string, payload: string, source: InvocationSource) {
    const fn = await this.functions.lockById(functionId);
    if (!fn) return { refusal: `The function ${functionId} has been deleted.` };
    const answer = await this.admit(fn, { payload: Buffer.from(payload), source });
    return answer instanceof ApiError ? { refusal: answer.message } : { invocationId: answer.id };
  }

  async resultOf(id: string): Promise<InvocationResult | undefined> {
    const invocation = await this.invocations.findById(id);
    if (!invocation) {
      return { isSuccess: false, summary: `Invocation ${id} has been deleted.`, durationMs: 0 };
    }
    const { endedAt, status, statusReason, durationMs } = invocation;
    if (!endedAt) return undefined;
    const summary = `Invocation ${id} ended as ${status}. ${statusReason}`.trim();
    return { isSuccess: status === 'SUCCESS', summary, durationMs };
  }
}
