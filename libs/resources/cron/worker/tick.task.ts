import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, nextOccurrence } from '#reconcile';
import type { Term } from '#reconcile';
import { CRON_JOB, CronJob } from '../cron-job.entity.js';
import { CronRun } from '../cron-run.entity.js';

const BATCH = 100;

/**
 * A run that is past its time limit is over, though no worker has said so yet. The tick waits for
 * that, so that a run which a crash cut off does not skip the one that makes up for the outage.
 */
const IS_DUE = 'next_run_at <= now() AND (claimed_until IS NULL OR claimed_until > now())';

type Tick = Pick<CronJob, 'id' | 'tenantId' | 'schedule' | 'timezone'> & { at: Date; now: Date };

/** Turns ticks into runs. The run, its work and the job's next time commit together. */
@Injectable()
export class TickTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const anyDue = await this.db.query(`SELECT 1 FROM cron_jobs WHERE ${IS_DUE} LIMIT 1`);
    let isMore = anyDue.length > 0;
    while (isMore) isMore = (await term.write(() => this.recordBatch())) === BATCH;
  }

  private async recordBatch(): Promise<number> {
    const ticks = await this.db.query<Tick>(
      `SELECT id, tenant_id AS "tenantId", schedule, timezone, next_run_at AS at, now()
       FROM cron_jobs WHERE ${IS_DUE} ORDER BY next_run_at LIMIT $1 FOR UPDATE SKIP LOCKED`,
      [BATCH],
    );
    for (const tick of ticks) await this.record(tick);
    return ticks.length;
  }

  private async record({ id, tenantId, schedule, timezone, at, now }: Tick): Promise<void> {
    const runs = this.db.unscoped(CronRun);
    const previous = await runs.findOneBy({ jobId: id, finishedAt: IsNull() });
    await runs.insert({
      jobId: id,
      scheduledAt: at,
      ...(previous
        ? { status: 'SKIPPED', finishedAt: now, response: `Run ${previous.id} had not ended.` }
        : { status: 'PENDING' }),
    });
    // Counted from now, so this run stands for every tick that was missed.
    const next = nextOccurrence(schedule, timezone, now);
    await this.db.query('UPDATE cron_jobs SET next_run_at = $2 WHERE id = $1', [id, next]);
    await this.ledger.request(CRON_JOB, { id, tenantId });
  }
}
