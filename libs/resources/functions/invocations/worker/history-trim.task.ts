import { Injectable } from '@nestjs/common';
import { Database, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import { KEPT_INVOCATION_BYTES, KEPT_INVOCATIONS } from '../../limits.js';

const SETTLED = `now() - interval '1 minute'`;

/** Bounds what a busy function keeps in the control database. */
@Injectable()
export class HistoryTask extends LeaderTask {
  readonly everyMs = 10 * SECOND_MS;
  private since = new Date(0);

  constructor(private readonly db: Database) {
    super();
  }

  /** It needs no fence: what is too old stays so, whoever says it. */
  async perform(): Promise<void> {
    const busy = await this.db.query<{ id: string; last: Date }>(
      `SELECT function_id AS id, max(ended_at) AS last FROM function_invocations
       WHERE ended_at >= $1 AND ended_at < ${SETTLED} GROUP BY function_id ORDER BY last`,
      [this.since],
    );
    for (const { id } of busy) await this.trim(id);
    this.since = busy.at(-1)?.last ?? this.since;
  }

  private async trim(functionId: string): Promise<void> {
    await this.db.query(
      `DELETE FROM function_invocations WHERE id IN (
         SELECT id FROM (
           SELECT id, count(*) OVER newer AS rank,
             sum(octet_length(logs) + coalesce(octet_length(result), 0)) OVER newer AS bytes
           FROM function_invocations WHERE function_id = $1 AND ended_at < ${SETTLED}
           WINDOW newer AS (ORDER BY position DESC)
         ) kept WHERE rank > $2 OR bytes > $3)`,
      [functionId, KEPT_INVOCATIONS, KEPT_INVOCATION_BYTES],
    );
  }
}
