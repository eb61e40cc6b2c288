import { Injectable } from '@nestjs/common';
import { Database, HOUR_MS } from '#platform';
import { IS_CLAIMABLE, WAITING_SINCE } from '../ledger/work-queues.js';
import { URGENT_QUEUES } from '../work-kind.js';
import type { QueueName, WorkKind } from '../work-kind.js';
import { WORKER_NAME } from '../worker-name.js';
import { LeaseRenewer } from './lease-renewer.js';
import { Lease, LeaseLost } from './lease.js';
import type { LeasedEntry } from './lease.js';
import type { RunResult } from './run-result.js';

/**
 * Some runs last as long as their resource. A run that lasted this long is not what crashed its
 * worker.
 */
const HARMLESS_RUN_MS = HOUR_MS;
/** A lapsed lease still counts as held until another worker takes it. */
const IS_HELD = 'id = $1 AND fencing_token = $2 AND lease_owner IS NOT NULL';

const msSince = (time: string) => `coalesce(extract(epoch FROM now() - ${time}) * 1000, 0)::float8`;

/** Which work a slot is for. */
interface LeaseRequest {
  kind: WorkKind;
  id: string;
  queue: QueueName;
  /** Work to skip for lack of slots: hosts as `<host>/`, and tenants on a host as `<host>/<tenant>`. */
  skipped: string[];
}

/** Takes and returns leases on ledger entries, by the database's clock. */
@Injectable()
export class Leases {
  constructor(
    private readonly db: Database,
    private readonly renewer: LeaseRenewer,
  ) {}

  /** Undefined if the work is not due, is leased, or is skipped. Skipped work stays due. */
  async take({ kind, id, queue, skipped }: LeaseRequest): Promise<Lease | undefined> {
    const { leaseMs, isSteady } = this.renewer;
    // After a stall of the database, a transfer's holder gets the time to renew its lease.
    const mayTakeOver = isSteady || !kind.isTransfer;
    const harmlessMs = kind.mayGiveUp ? null : HARMLESS_RUN_MS;
    const askedAtMs = performance.now();
    const [entry] = await this.db.query<LeasedEntry>(
      `WITH due AS (
         SELECT id, lease_owner IS NOT NULL AS is_takeover, ${WAITING_SINCE} AS queued_at
         FROM job_executions
         WHERE kind = $1 AND resource_id = $2 AND queue = $3 AND ${IS_CLAIMABLE}
           AND NOT ARRAY[concat(host_id, '/'), concat(host_id, '/', tenant_id)] && $4
           AND (lease_owner IS NULL OR $5)
         FOR UPDATE SKIP LOCKED)
       UPDATE job_executions job SET
         lease_owner = $6, leased_at = now(), fencing_token = fencing_token + 1, nudged = false,
         lease_expires_at = clock_timestamp() + $7 * interval '1 millisecond',
         interruptions = CASE WHEN lease_expires_at - leased_at > $8 * interval '1 millisecond'
                              THEN 0 ELSE interruptions END + is_takeover::int
       FROM due WHERE job.id = due.id
       RETURNING job.id AS "entryId", kind, resource_id AS id, tenant_id AS "tenantId", queue,
         host_id AS "hostId", request_id AS "requestId", traceparent, generation,
         fencing_token AS token, attempts, outages, interruptions, reason,
         is_takeover AS "isTakeover", failing_since IS NOT NULL AS "isFailing",
         settled_generation < generation AS "isRequested",
         ${msSince('waiting_since')} AS "waitedMs", ${msSince('queued_at')} AS "queuedMs"`,
      [kind.name, id, queue, skipped, mayTakeOver, WORKER_NAME, leaseMs, harmlessMs],
    );
    if (!entry) return undefined;
    const lease = new Lease(entry, kind.isTransfer, askedAtMs + leaseMs);
    this.renewer.leases.add(lease);
    return lease;
  }

  /**
   * Rolls the current transaction back unless the lease is held, and keeps the lease held until the
   * commit. Call this last, so that workers and requests alike lock a resource before its entry.
   */
  fence(lease: Lease): Promise<void> {
    return this.whileHeld(lease, `SELECT 1 FROM job_executions WHERE ${IS_HELD} FOR SHARE`);
  }

  /**
   * Returns the lease. A request made during the run overrides the result, and gets its own run.
   * @param queue the queue of the next run, unless such a request was urgent.
   */
  record(lease: Lease, result: RunResult, queue: QueueName): Promise<void> {
    const { name, delayMs, attempts, reason, interruptions = 0, isWaiting = false } = result;
    return this.whileHeld(
      lease,
      `UPDATE job_executions SET
         lease_owner = NULL, lease_expires_at = NULL, updated_at = now(), interruptions = $8,
         queue = CASE WHEN generation > $3 AND queue = ANY($11) THEN queue ELSE $10 END,
         due_at = CASE WHEN generation > $3 OR (nudged AND $4 IN ('done', 'again', 'blocked'))
                       THEN now() ELSE now() + $5 * interval '1 millisecond' END,
         settled_generation = CASE WHEN $4 IN ('done', 'failing', 'dead') THEN $3
                                   ELSE settled_generation END,
         attempts = CASE WHEN generation = $3 THEN $6 ELSE 0 END,
         outages = CASE WHEN $4 = 'outage' THEN outages + 1 ELSE 0 END,
         reason = CASE WHEN generation = $3 THEN $7 END,
         dead_at = CASE WHEN generation = $3 AND $4 = 'dead' THEN now() END,
         failing_since = CASE WHEN $4 = 'failing' THEN coalesce(failing_since, now())
                              WHEN $4 NOT IN ('done', 'dead') THEN failing_since END,
         waiting_since = CASE WHEN generation = $3 AND $9 THEN coalesce(waiting_since, now()) END
       WHERE ${IS_HELD} RETURNING 1`,
      [
        lease.entry.generation,
        name,
        delayMs,
        attempts,
        reason,
        interruptions,
        isWaiting,
        queue,
        URGENT_QUEUES,
      ],
    );
  }

  /** Replaces the entry, and those for other work on its resource, with a tombstone. */
  replaceWithTombstone(lease: Lease): Promise<void> {
    return this.whileHeld(
      lease,
      `WITH entry AS (DELETE FROM job_executions WHERE ${IS_HELD} RETURNING resource_id),
         others AS (DELETE FROM job_executions
                    WHERE id <> $1 AND resource_id = (SELECT resource_id FROM entry))
       INSERT INTO tombstones (resource_id) SELECT resource_id FROM entry
       ON CONFLICT (resource_id) DO UPDATE SET created_at = now() RETURNING 1`,
    );
  }

  stopRenewing(lease: Lease): void {
    this.renewer.leases.delete(lease);
    lease.end();
  }

  private async whileHeld({ entry }: Lease, sql: string, more: unknown[] = []): Promise<void> {
    const rows = await this.db.query(sql, [entry.entryId, entry.token, ...more]);
    if (rows.length === 0) throw new LeaseLost();
  }
}
