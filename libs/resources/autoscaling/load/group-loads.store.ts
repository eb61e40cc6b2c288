import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import { BUCKET_MS } from '#scaling';
import { GroupLoad } from './group-load.entity.js';

@Injectable()
export class GroupLoadsStore {
  constructor(private readonly db: Database) {}

  /** Writes all the rows in one statement, which fails if one of the groups is gone. */
  async insertAll(loads: GroupLoad[]): Promise<void> {
    if (loads.length === 0) return;
    await this.db.query(
      `INSERT INTO group_loads (group_id, at, totals, demand)
       SELECT * FROM jsonb_to_recordset($1)
         AS recorded ("groupId" uuid, at timestamptz, totals jsonb, demand float8)
       ON CONFLICT DO NOTHING`,
      [JSON.stringify(loads)],
    );
  }

  /** The group's first row in each interval of `intervalMs` after `since`, oldest first. */
  downsampled({ id }: ScalingGroup, since: Date, intervalMs: number) {
    return this.db.query<Omit<GroupLoad, 'groupId'>>(
      `SELECT DISTINCT ON (slot) at, totals, demand, floor(extract(epoch FROM at) * 1000 / $3) AS slot
       FROM group_loads WHERE group_id = $1 AND at > $2 ORDER BY slot, at`,
      [id, since, intervalMs],
    );
  }

  /** The mean demand in each bucket of the forecast. A row is weighted by how long it applied. */
  async demandByBucket(groupId: string): Promise<Map<number, number>> {
    const rows = await this.db.query<{ bucket: number; demand: number }>(
      `SELECT floor(at_ms / $2)::integer AS bucket, sum(demand * for_ms) / sum(for_ms) AS demand
       FROM (SELECT demand, extract(epoch FROM at)::float8 * 1000 AS at_ms,
               least(extract(epoch FROM lead(at) OVER (ORDER BY at) - at)::float8 * 1000, $2) AS for_ms
             FROM group_loads WHERE group_id = $1) weighted
       WHERE demand IS NOT NULL GROUP BY 1`,
      [groupId, BUCKET_MS],
    );
    return new Map(rows.map(({ bucket, demand }) => [bucket, demand]));
  }
}
