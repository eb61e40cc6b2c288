import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { WorkKind } from '../work-kind.js';
import { nextOccurrence } from './cron-expression.js';
import { Schedule } from './schedule.entity.js';

/** Recurring work. All occurrences that pass while no worker runs are replaced by one run. */
@Injectable()
export class Schedules {
  constructor(private readonly db: Database) {}

  /** Setting the same schedule again leaves its next time as it is. */
  async set(
    kind: WorkKind,
    resource: { id: string; tenantId?: string },
    cron: string,
    timezone = 'UTC',
  ): Promise<void> {
    const nextAt = nextOccurrence(cron, timezone, new Date());
    await this.db.query(
      `INSERT INTO schedules AS old (resource_id, kind, queue, tenant_id, cron, timezone, next_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7)
       ON CONFLICT (resource_id, kind) DO UPDATE SET cron = $5, timezone = $6, next_at = $7
       WHERE (old.cron, old.timezone) <> ($5, $6)`,
      [resource.id, kind.name, kind.queue, resource.tenantId, cron, timezone, nextAt],
    );
  }

  async clear(kind: WorkKind, resourceId: string): Promise<void> {
    await this.db.unscoped(Schedule).delete({ kind: kind.name, resourceId });
  }
}
