import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, nextOccurrence } from '#reconcile';
import type { Term } from '#reconcile';
import { CRON_JOB } from '../cron-job.entity.js';
import { CronJobsStore } from '../cron-jobs.store.js';
import type { DueJob } from '../cron-jobs.store.js';
import { CronRun } from '../cron-run.entity.js';

const BATCH_JOBS = 100;

/**
 * Creates a run for each job that is due. The run, its work and the job's next time commit
 * together.
 */
@Injectable()
export class CronTickTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly jobs: CronJobsStore,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    let hasMore = await this.jobs.isAnyDue();
    while (hasMore) hasMore = (await term.write(() => this.createRuns())) === BATCH_JOBS;
  }

  /** Resolves to how many jobs were due. */
  private async createRuns(): Promise<number> {
    const dueJobs = await this.jobs.lockDue(BATCH_JOBS);
    for (const job of dueJobs) await this.createRun(job);
    return dueJobs.length;
  }

  private async createRun({ id, tenantId, schedule, timezone, scheduledAt, now }: DueJob) {
    const runs = this.db.unscoped(CronRun);
    const previous = await runs.findOneBy({ jobId: id, finishedAt: IsNull() });
    await runs.insert({
      jobId: id,
      scheduledAt,
      ...(previous
        ? { status: 'SKIPPED', finishedAt: now, response: `Run ${previous.id} had not ended.` }
        : { status: 'PENDING' }),
    });
    // The next time counts from now, so this one run stands for every time that was missed.
    await this.jobs.setNextRunAt(id, nextOccurrence(schedule, timezone, now));
    await this.ledger.request(CRON_JOB, { id, tenantId });
  }
}
