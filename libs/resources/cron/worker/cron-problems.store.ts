import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { nextOccurrence, withReason } from '#reconcile';
import { PROBLEMS, subjectOf } from '#resources/model';
import type { Problem } from '#resources/model';
import type { CronJob } from '../cron-job.entity.js';
import { IS_FAILED_OR_LATE } from '../cron-run.entity.js';
import type { CronRun } from '../cron-run.entity.js';

type LastRun = Pick<CronJob, 'id' | 'tenantId' | 'name' | 'schedule' | 'timezone'> &
  Pick<CronRun, 'status' | 'statusCode' | 'response' | 'scheduledAt' | 'createdAt'>;

/** The body of a URL's answer is left out, since an alert goes to more readers than a run does. */
function faultOf(run: LastRun): string | undefined {
  const { status, statusCode, response, schedule, timezone, scheduledAt, createdAt } = run;
  const due = scheduledAt.toISOString();
  if (status === 'SKIPPED')
    return `Its run of ${due} was skipped, since the one before had not ended.`;
  if (status === 'FAILED') {
    const why = statusCode === 0 ? response : `The target answered ${statusCode}.`;
    return withReason(`Its run of ${due} failed.`, why);
  }
  const next = nextOccurrence(schedule, timezone, scheduledAt);
  return next && next <= createdAt
    ? `Its runs from ${due} to ${createdAt.toISOString()} were missed, and it ran once in their place.`
    : undefined;
}

@Injectable()
export class CronProblemsStore {
  constructor(private readonly db: Database) {}

  /** The active jobs whose last run failed, was skipped, or stood for runs that were missed. */
  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const runs = await this.db.prepared.query<LastRun>(
      `SELECT id, tenant_id AS "tenantId", name, schedule, timezone, last.*
       FROM cron_jobs, LATERAL (
         SELECT status, status_code AS "statusCode", response, scheduled_at AS "scheduledAt",
           created_at AS "createdAt"
         FROM cron_runs WHERE job_id = cron_jobs.id AND finished_at IS NOT NULL
         ORDER BY position DESC LIMIT 1) last
       WHERE cron_jobs.status = 'ACTIVE' AND id = ANY($1::uuid[] || ARRAY(
         SELECT job_id FROM cron_runs
         WHERE finished_at > now() - interval '10 minutes' AND (${IS_FAILED_OR_LATE})))`,
      [watchedIds],
    );
    return runs.flatMap((run): Problem[] => {
      const reason = faultOf(run);
      return reason ? [{ rule: 'job_failed', subject: subjectOf('cron job', run), reason }] : [];
    });
  }
}
