import { getQueueToken } from '@nestjs/bullmq';
import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { Queue } from 'bullmq';
import { Database, log, RedisConnections } from '#platform';
import { QUEUES, URGENT_QUEUES } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';

const SWEEP_LIMIT = 500;
const SWEEP_LIMIT_PER_TENANT = 20;
/**
 * How many jobs a finished run enqueues. With only one, runs that end together would pick the same
 * job.
 */
const JOBS_AFTER_A_RUN = 3;
/** Work that stays due is nearly always waiting for a slot, so not every sweep enqueues it. */
const ENQUEUE_AGAIN_MS = 900;

export interface JobData {
  kind: string;
  id: string;
}

export interface WakeUp extends JobData {
  queue: QueueName;
  token: number;
  /**
   * A worker that dies or freezes as it takes a job keeps that job from being repeated, until BullMQ
   * finds it stalled. So the sweep takes turns between the job and a spare one, which has another id.
   */
  isSpare?: boolean;
}

interface Swept {
  atMs: number;
  isSpare: boolean;
}

/** The host and the tenant whose slots a run takes. */
export interface SlotOwner {
  hostId: string | null;
  tenantId: string | null;
}

export const WAKE_COLUMNS = 'kind, resource_id AS id, queue, fencing_token AS token';
export const IS_CLAIMABLE =
  'due_at <= now() AND (lease_expires_at IS NULL OR lease_expires_at <= now())';
/** The time at which claimable work became claimable. */
export const WAITING_SINCE = 'greatest(due_at, lease_expires_at)';

/**
 * One job for each lease to be taken: duplicates collapse, and a dead holder's job blocks no later
 * one.
 */
const jobIdOf = ({ kind, id, token, isSpare }: WakeUp) =>
  `${kind}_${id}_${token}${isSpare ? '_spare' : ''}`;

/** The BullMQ side of the ledger. A job only wakes a worker, so losing one costs a sweep's delay. */
@Injectable()
export class WorkQueues implements OnModuleInit {
  /** The sweep's last job for each entry that is still due. */
  private swept = new Map<string, Swept>();

  constructor(
    private readonly modules: ModuleRef,
    private readonly db: Database,
    private readonly redis: RedisConnections,
  ) {}

  onModuleInit(): void {
    for (const queue of QUEUES) {
      this.queue(queue).on('error', (err) => log.debug({ err, queue }, 'queue lost Redis'));
    }
  }

  /** Never rejects. */
  async wake(entries: WakeUp[]): Promise<void> {
    if (!this.redis.isReady) return;
    for (const queue of new Set(entries.map((entry) => entry.queue))) {
      const jobs = entries
        .filter((entry) => entry.queue === queue)
        .map((entry) => ({
          name: entry.kind,
          data: { kind: entry.kind, id: entry.id },
          opts: { jobId: jobIdOf(entry), removeOnComplete: true, removeOnFail: true },
        }));
      try {
        await this.queue(queue).addBulk(jobs);
      } catch (err) {
        log.warn({ err, queue }, 'could not wake a worker; the sweep will');
      }
    }
  }

  /** Enqueues what is due, urgent work first, taking from each tenant in turn. */
  async sweep(): Promise<void> {
    const due = await this.db.prepared.query<WakeUp>(
      `SELECT ${WAKE_COLUMNS} FROM (
         SELECT *, row_number() OVER (PARTITION BY queue, host_id, tenant_id ORDER BY due_at) AS turn
         FROM job_executions WHERE ${IS_CLAIMABLE}
       ) due WHERE turn <= ${SWEEP_LIMIT_PER_TENANT}
       ORDER BY queue <> ALL($1), turn, due_at LIMIT ${SWEEP_LIMIT}`,
      [URGENT_QUEUES],
    );
    const nowMs = performance.now();
    const enqueued: WakeUp[] = [];
    const swept = new Map<string, Swept>();
    for (const entry of due) {
      const last = this.swept.get(jobIdOf(entry));
      const isRecent = last && nowMs - last.atMs < ENQUEUE_AGAIN_MS;
      const next = isRecent ? last : { atMs: nowMs, isSpare: last?.isSpare === false };
      swept.set(jobIdOf(entry), next);
      if (!isRecent) enqueued.push({ ...entry, isSpare: next.isSpare });
    }
    this.swept = swept;
    await this.wake(enqueued);
  }

  /** Enqueues a tenant's longest waiting work on a host, now that one of its runs there has ended. */
  async wakeNext(queue: QueueName, { tenantId, hostId }: SlotOwner): Promise<void> {
    // IS NOT DISTINCT FROM can use no index.
    const next = await this.db.query<WakeUp>(
      `SELECT ${WAKE_COLUMNS} FROM job_executions
       WHERE ${IS_CLAIMABLE} AND queue = $1 AND (tenant_id = $2 OR (tenant_id IS NULL AND $2 IS NULL))
         AND host_id IS NOT DISTINCT FROM $3
       ORDER BY due_at LIMIT $4`,
      [queue, tenantId, hostId, JOBS_AFTER_A_RUN],
    );
    await this.wake(next);
  }

  /** Enqueues the oldest work of other tenants, which was skipped while the host's slots were full. */
  async wakeOtherTenants(queue: QueueName, { tenantId, hostId }: SlotOwner): Promise<void> {
    const next = await this.db.query<WakeUp>(
      `SELECT ${WAKE_COLUMNS} FROM (
         SELECT DISTINCT ON (tenant_id) * FROM job_executions
         WHERE ${IS_CLAIMABLE} AND queue = $1 AND tenant_id IS DISTINCT FROM $2
           AND host_id IS NOT DISTINCT FROM $3
         ORDER BY tenant_id, due_at
       ) oldest ORDER BY due_at LIMIT $4`,
      [queue, tenantId, hostId, JOBS_AFTER_A_RUN],
    );
    await this.wake(next);
  }

  private queue(name: QueueName): Queue<JobData> {
    return this.modules.get(getQueueToken(name), { strict: false });
  }
}
