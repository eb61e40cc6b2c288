import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { KEPT_INVOCATION_BYTES, KEPT_INVOCATIONS } from '../../limits.js';

/** An invocation that has just ended is never trimmed, since a caller may be waiting for it. */
const TRIMMABLE_BEFORE = `now() - interval '1 minute'`;

@Injectable()
export class InvocationHistoryStore {
  constructor(private readonly db: Database) {}

  /**
   * The functions with a trimmable invocation that ended since then, ordered by the last such end.
   */
  functionsActiveSince(since: Date) {
    return this.db.query<{ id: string; lastEndedAt: Date }>(
      `SELECT function_id AS id, max(ended_at) AS "lastEndedAt" FROM function_invocations
       WHERE ended_at >= $1 AND ended_at < ${TRIMMABLE_BEFORE}
       GROUP BY function_id ORDER BY "lastEndedAt"`,
      [since],
    );
  }

  /** Deletes the function's oldest invocations beyond the limits on their number and size. */
  async trim(functionId: string): Promise<void> {
    await this.db.query(
      `DELETE FROM function_invocations WHERE id IN (
         SELECT id FROM (
           SELECT id, count(*) OVER newer AS rank,
             sum(octet_length(logs) + coalesce(octet_length(result), 0)) OVER newer AS bytes
           FROM function_invocations WHERE function_id = $1 AND ended_at < ${TRIMMABLE_BEFORE}
           WINDOW newer AS (ORDER BY position DESC)
         ) kept WHERE rank > $2 OR bytes > $3)`,
      [functionId, KEPT_INVOCATIONS, KEPT_INVOCATION_BYTES],
    );
  }
}
