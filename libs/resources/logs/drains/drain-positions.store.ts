import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { DrainPosition, LogDrain } from './log-drain.entity.js';

export type Position = Pick<DrainPosition, 'logId' | 'nextLine'>;

@Injectable()
export class DrainPositionsStore {
  constructor(private readonly db: Database) {}

  async startAtEnd({ id, tenantId }: LogDrain): Promise<void> {
    await this.db.query(
      `INSERT INTO log_drain_positions (drain_id, log_id, next_line, updated_at)
       SELECT $1, id, end_line, now() FROM logs WHERE tenant_id = $2 FOR KEY SHARE`,
      [id, tenantId],
    );
  }

  /** The logs that have unsent lines, beginning with the one that has waited longest. */
  behind({ id, tenantId, types }: LogDrain, limit: number): Promise<Position[]> {
    return this.db.prepared.query<Position>(
      `SELECT log.id AS "logId", next AS "nextLine"
       FROM logs log LEFT JOIN log_drain_positions sent ON sent.drain_id = $1 AND sent.log_id = log.id,
         coalesce(sent.next_line, 0) next
       WHERE log.tenant_id = $2 AND log.type = ANY($3) AND log.end_line > next
         AND EXISTS (SELECT FROM log_segments WHERE log_id = log.id AND end_line > next)
       ORDER BY coalesce(sent.updated_at, log.created_at) LIMIT $4`,
      [id, tenantId, types, limit],
    );
  }

  async advance({ id }: LogDrain, nextLines: Map<string, number>): Promise<void> {
    await this.db.query(
      `INSERT INTO log_drain_positions (drain_id, log_id, next_line, updated_at)
       SELECT $1, *, now() FROM unnest($2::uuid[], $3::bigint[])
       ON CONFLICT (drain_id, log_id) DO UPDATE SET next_line = excluded.next_line, updated_at = now()`,
      [id, [...nextLines.keys()], [...nextLines.values()]],
    );
  }
}
