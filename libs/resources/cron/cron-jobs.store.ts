import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database, Page, pageOf, PageQuery } from '#platform';
import { CronJob } from './cron-job.entity.js';
import { CronRun } from './cron-run.entity.js';

/**
 * A run that is past its timeout is over, even if no worker has recorded that yet. The job is not
 * due until then, so that a run which a crash interrupted does not cause the next to be skipped.
 */
const IS_DUE = 'next_run_at <= now() AND (claimed_until IS NULL OR claimed_until > now())';

export interface DueJob extends Pick<CronJob, 'id' | 'tenantId' | 'schedule' | 'timezone'> {
  scheduledAt: Date;
  now: Date;
}

/** The statements on jobs and runs. They leave `updated_at` alone, which tells of users' changes. */
@Injectable()
export class CronJobsStore {
  constructor(private readonly db: Database) {}

  /** Newest first. */
  finishedRunsOf({ id: jobId }: CronJob, query: PageQuery): Promise<Page<CronRun>> {
    const where = { jobId, finishedAt: Not(IsNull()) };
    return pageOf(this.db.unscoped(CronRun), query, { where, newestFirst: true });
  }

  /** Over all tenants. */
  isAnyDue(): Promise<boolean> {
    return this.db.prepared.exists(`SELECT FROM cron_jobs WHERE ${IS_DUE}`);
  }

  /** Over all tenants, and longest due first. A job that is locked already is skipped. */
  lockDue(limit: number): Promise<DueJob[]> {
    return this.db.query<DueJob>(
      `SELECT id, tenant_id AS "tenantId", schedule, timezone, next_run_at AS "scheduledAt", now()
       FROM cron_jobs WHERE ${IS_DUE} ORDER BY next_run_at LIMIT $1 FOR UPDATE SKIP LOCKED`,
      [limit],
    );
  }

  async setNextRunAt(jobId: string, nextRunAt: Date | null): Promise<void> {
    await this.db.query('UPDATE cron_jobs SET next_run_at = $2 WHERE id = $1', [jobId, nextRunAt]);
  }

  /** Records that the job invokes its function now. False if the job has been deleted. */
  async recordInvocation(jobId: string): Promise<boolean> {
    const rows = await this.db.query(
      'UPDATE cron_jobs SET last_run_at = now() WHERE id = $1 RETURNING 1',
      [jobId],
    );
    return rows.length > 0;
  }

  /** Records that the job calls its URL now, and until when. False if the job has been deleted. */
  async claim(jobId: string): Promise<boolean> {
    const rows = await this.db.query(
      `UPDATE cron_jobs
       SET last_run_at = now(), claimed_until = now() + timeout_seconds * interval '1 second'
       WHERE id = $1 RETURNING 1`,
      [jobId],
    );
    return rows.length > 0;
  }

  async releaseClaim(jobId: string): Promise<void> {
    await this.db.query('UPDATE cron_jobs SET claimed_until = NULL WHERE id = $1', [jobId]);
  }
}
