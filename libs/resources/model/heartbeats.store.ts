import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { NO_HOST } from './heartbeat.entity.js';

@Injectable()
export class HeartbeatsStore {
  constructor(private readonly db: Database) {}

  /** Records that the leader has just checked these hosts, and so that a worker is running. */
  async record(checks: { hostId: string; hasAnswered: boolean }[]): Promise<void> {
    const all = [...checks, { hostId: NO_HOST, hasAnswered: true }];
    await this.db.query(
      `INSERT INTO heartbeats (host_id, checked_at, answered_at)
       SELECT host_id, now(), CASE WHEN has_answered THEN now() END
       FROM unnest($1::uuid[], $2::boolean[]) checks (host_id, has_answered)
       ON CONFLICT (host_id) DO UPDATE SET checked_at = excluded.checked_at,
         answered_at = coalesce(excluded.answered_at, heartbeats.answered_at)`,
      [all.map(({ hostId }) => hostId), all.map(({ hasAnswered }) => hasAnswered)],
    );
  }
}
