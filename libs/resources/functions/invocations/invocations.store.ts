import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { InvocationSource } from '#platform';
import { CloudFunction } from '../function.entity.js';
import { START_WITHIN_SECONDS } from '../limits.js';
import { Invocation, NO_EXIT_CODE } from './invocation.entity.js';
import type { QueueReceipt } from './invocation.entity.js';

export interface FunctionLoad {
  /** Invocations that are waiting or running. */
  unfinished: number;
  /** The size of their payloads. */
  bytes: number;
  /** Containers that take invocations, or soon will. */
  containers: number;
}

export interface InvocationRequest {
  payload: Buffer;
  /** The user who invokes the function, if a user does. */
  userId?: string;
  isSync?: boolean;
  source?: InvocationSource;
  queueReceipt?: QueueReceipt;
}

export interface InvocationOutcome extends Pick<
  Invocation,
  'statusReason' | 'statusCode' | 'durationMs' | 'logs' | 'result'
> {
  status: 'SUCCESS' | 'FAILED';
}

type EndedInvocation = Pick<Invocation, 'id' | 'tenantId' | 'queueReceipt'>;

const END = `ended_at = clock_timestamp(), updated_at = now(), container_id = NULL,
             payload = NULL, details = NULL`;
const REJECT = `UPDATE function_invocations invocation
                SET ${END}, status = 'REJECTED', status_code = ${NO_EXIT_CODE}`;

@Injectable()
export class InvocationsStore {
  constructor(private readonly db: Database) {}

  async loadOf({ id, containerRevision }: CloudFunction): Promise<FunctionLoad> {
    const [load] = await this.db.query<FunctionLoad>(
      `SELECT count(*) AS unfinished, coalesce(sum(octet_length(payload)), 0) AS bytes,
         (SELECT count(*) FROM function_containers
          WHERE function_id = $1 AND revision = $2 AND phase <> 'retiring') AS containers
       FROM function_invocations WHERE function_id = $1 AND ended_at IS NULL`,
      [id, containerRevision],
    );
    if (!load) throw new Error('An aggregate without GROUP BY has one row');
    return load;
  }

  async insert(fn: CloudFunction, request: InvocationRequest): Promise<Invocation> {
    const { payload, userId = fn.userId, source, queueReceipt = null, isSync } = request;
    const table = this.db.unscoped(Invocation);
    const fields = {
      functionId: fn.id,
      tenantId: fn.tenantId,
      userId,
      payload,
      queueReceipt,
      status: 'PENDING' as const,
      source: source?.type ?? ('api' as const),
      sourceId: source?.id ?? null,
      details: source?.details ?? null,
    };
    const startBy = () => (isSync ? `now() + interval '${START_WITHIN_SECONDS} s'` : 'NULL');
    const { generatedMaps } = await table.insert({ ...fields, startBy });
    return table.create({ ...fields, ...generatedMaps[0] });
  }

  /** For an invocation that a topic or a cron job has started. */
  findById(id: string): Promise<Invocation | null> {
    return this.db.unscoped(Invocation).findOneBy({ id });
  }

  /** Reads the invocation again with its `result`, which other reads leave out. */
  reloadWithResult({ id }: Invocation): Promise<Invocation | null> {
    const query = this.db.unscoped(Invocation).createQueryBuilder('invocation');
    return query.addSelect('invocation.result').where({ id }).getOne();
  }

  async functionIdsWithWaiting(): Promise<string[]> {
    const functions = await this.db.prepared.queryIfAny<{ id: string }>(
      `SELECT DISTINCT function_id AS id FROM function_invocations
       WHERE ended_at IS NULL AND status = 'PENDING'`,
    );
    return functions.map(({ id }) => id);
  }

  endRunningIn(containerId: string, outcome: InvocationOutcome) {
    const { status, statusReason, statusCode, durationMs, logs, result } = outcome;
    return this.db.query<EndedInvocation & { functionId: string; functionName: string }>(
      `UPDATE function_invocations SET ${END}, status = $2, status_reason = $3, status_code = $4,
         duration_ms = $5, logs = $6, result = $7
       WHERE container_id = $1
       RETURNING id, tenant_id AS "tenantId", queue_receipt AS "queueReceipt", function_id AS "functionId",
         (SELECT name FROM functions WHERE id = function_id) AS "functionName"`,
      [containerId, status, statusReason, statusCode, durationMs, logs, result],
    );
  }

  rejectWaiting(functionId: string, reason: string, waitedSeconds: number) {
    return this.db.query<{ id: string }>(
      `${REJECT}, status_reason = $2
       WHERE function_id = $1 AND ended_at IS NULL AND status = 'PENDING' AND start_by IS NOT NULL
         AND created_at <= now() - $3 * interval '1 second' RETURNING id`,
      [functionId, reason, waitedSeconds],
    );
  }

  /** Each invocation's reason is `prefix`, followed by its function's status reason. */
  rejectOverdue(functionId: string | undefined, prefix: string) {
    return this.db.query<{ id: string }>(
      `${REJECT}, status_reason = trim($2 || coalesce(
         (SELECT status_reason FROM functions WHERE id = invocation.function_id), ''))
       WHERE ($1::uuid IS NULL OR function_id = $1) AND ended_at IS NULL AND status = 'PENDING'
         AND start_by <= now() RETURNING id`,
      [functionId, prefix],
    );
  }

  deleteBatch(functionId: string, limit: number) {
    return this.db.query<EndedInvocation & Pick<Invocation, 'endedAt'>>(
      `DELETE FROM function_invocations
       WHERE id = ANY(ARRAY(SELECT id FROM function_invocations WHERE function_id = $1 LIMIT $2))
       RETURNING id, tenant_id AS "tenantId", queue_receipt AS "queueReceipt", ended_at AS "endedAt"`,
      [functionId, limit],
    );
  }
}
