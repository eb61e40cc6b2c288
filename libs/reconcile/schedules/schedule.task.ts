import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask } from '../leader/leader-task.js';
import type { Term } from '../leader/leader-task.js';
import { Ledger } from '../ledger/ledger.js';
import { nextOccurrence } from './cron-expression.js';
import { Schedule } from './schedule.entity.js';

const BATCH = 200;

/** Requests the work whose time has come. The request and the next time commit together. */
@Injectable()
export class ScheduleTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const isAnyDue = await this.db.prepared.exists('SELECT FROM schedules WHERE next_at <= now()');
    if (isAnyDue) await term.write(() => this.requestDueWork());
  }

  private async requestDueWork(): Promise<void> {
    const due = await this.db.query<Omit<Schedule, 'nextAt'> & { now: Date }>(
      `SELECT resource_id AS "resourceId", kind, queue, tenant_id AS "tenantId", cron, timezone, now()
       FROM schedules WHERE next_at <= now() ORDER BY next_at LIMIT $1 FOR UPDATE SKIP LOCKED`,
      [BATCH],
    );
    for (const { resourceId, kind, queue, tenantId, cron, timezone, now } of due) {
      const nextAt = nextOccurrence(cron, timezone, now);
      await this.db.unscoped(Schedule).update({ resourceId, kind }, { nextAt });
      await this.ledger.request({ name: kind, queue }, { id: resourceId, tenantId });
    }
  }
}
