import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  BYTES_PER_MB,
  Database,
  FOR_UPDATE,
  FunctionTargets,
  Handles,
  PubSub,
  quote,
} from '#platform';
import type { InvocationResult, InvocationSource } from '#platform';
import { Ledger } from '#reconcile';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { CloudFunction, FUNCTION, waitingTopic } from '../function.entity.js';
import { Invocation } from './invocation.entity.js';
import type { Hold } from './invocation.entity.js';
import { MAX_CONCURRENCY, MAX_WAITING_BYTES, START_WITHIN_SECONDS } from '../limits.js';

export interface Order {
  payload: Buffer;
  /** Who asks, if a user does. */
  userId?: string;
  isSync?: boolean;
  source?: InvocationSource;
  hold?: Hold;
}

export interface Load {
  /** Invocations that are waiting or running. */
  unfinished: number;
  bytes: number;
  /** Containers that take invocations, or soon will. */
  containers: number;
}

export const concurrencyOf = (fn: CloudFunction): number => fn.maxConcurrency || MAX_CONCURRENCY;

/** How many more invocations it accepts. */
export const roomOf = (fn: CloudFunction, { unfinished, bytes }: Load): number =>
  fn.status === 'ACTIVE' && !fn.deletedAt && bytes < MAX_WAITING_BYTES
    ? concurrencyOf(fn) + fn.maxQueueDepth - unfinished
    : 0;

function refusalOf(fn: CloudFunction, { unfinished, bytes }: Load): ApiError {
  const name = `The function ${quote(fn.name)}`;
  if (fn.deletedAt) return beingDeleted('function', fn.name);
  if (fn.status === 'INACTIVE') return new ApiError('CONFLICT', `${name} is INACTIVE.`);
  const full =
    bytes < MAX_WAITING_BYTES
      ? `${unfinished} invocations running or waiting, and max_concurrent_invocations and max_queue_depth allow no more`
      : `its limit of ${MAX_WAITING_BYTES / BYTES_PER_MB} MiB of payloads waiting`;
  return new ApiError('RESOURCE_LIMIT_EXCEEDED', `${name} has ${full}. Try again later.`);
}

/** The one way in for invocations. They are counted and recorded under their function's lock. */
@Injectable()
export class Admission extends FunctionTargets {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
  ) {
    super();
  }

  lock(id: string): Promise<CloudFunction | null> {
    return this.db.unscoped(CloudFunction).findOne({ where: { id }, lock: FOR_UPDATE });
  }

  async loadOf({ id, revision }: CloudFunction): Promise<Load> {
    const [load] = await this.db.query<Load>(
      `SELECT count(*) AS unfinished, coalesce(sum(octet_length(payload)), 0) AS bytes,
         (SELECT count(*) FROM function_containers
          WHERE function_id = $1 AND revision = $2 AND phase <> 'retiring') AS containers
       FROM function_invocations WHERE function_id = $1 AND ended_at IS NULL`,
      [id, revision],
    );
    return load as Load;
  }

  /** @param fn is locked. */
  async admit(fn: CloudFunction, order: Order): Promise<Invocation | ApiError> {
    const load = await this.loadOf(fn);
    return roomOf(fn, load) > 0 ? this.record(fn, order, load) : refusalOf(fn, load);
  }

  /** For a caller that has found room. It adds to `load`. */
  async record(fn: CloudFunction, order: Order, load: Load): Promise<Invocation> {
    const { payload, userId = fn.userId, source, hold = null } = order;
    const table = this.db.unscoped(Invocation);
    const fields = {
      functionId: fn.id,
      tenantId: fn.tenantId,
      userId,
      payload,
      hold,
      status: 'PENDING' as const,
      source: source?.type ?? ('api' as const),
      sourceId: source?.id ?? null,
      details: source?.details ?? null,
    };
    const startBy = () => (order.isSync ? `now() + interval '${START_WITHIN_SECONDS} s'` : 'NULL');
    const { generatedMaps } = await table.insert({ ...fields, startBy });

    this.db.afterCommit(() => this.pubSub.publish(waitingTopic(fn.id)));
    if (++load.unfinished > load.containers) this.ledger.remindAfterCommit(FUNCTION, [fn.id]);
    return table.create({ ...fields, ...generatedMaps[0] });
  }

  async reserve(ref: string): Promise<string> {
    const { id, name, deletedAt } = await this.db.owned(CloudFunction, 'function').lock(ref);
    assertPermitted('function:invoke');
    if (!deletedAt) return id;
    throw beingDeleted('function', name);
  }

  async enqueue(functionId: string, payload: string, source: InvocationSource) {
    const fn = await this.lock(functionId);
    if (!fn) return { refusal: `The function ${functionId} has been deleted.` };
    const answer = await this.admit(fn, { payload: Buffer.from(payload), source });
    return answer instanceof ApiError ? { refusal: answer.message } : { invocationId: answer.id };
  }

  async resultOf(id: string): Promise<InvocationResult | undefined> {
    const invocation = await this.db.unscoped(Invocation).findOneBy({ id });
    if (!invocation) {
      return { isSuccess: false, summary: `Invocation ${id} has been deleted.`, durationMs: 0 };
    }
    const { endedAt, status, statusReason, durationMs } = invocation;
    if (!endedAt) return undefined;
    const summary = `Invocation ${id} ended as ${status}. ${statusReason}`.trim();
    return { isSuccess: status === 'SUCCESS', summary, durationMs };
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0) AS vcpus, coalesce(sum(memory_mb), 0) AS "memoryMb"
       FROM function_containers WHERE tenant_id = $1`,
      [tenantId],
    );
    return used;
  }
}
