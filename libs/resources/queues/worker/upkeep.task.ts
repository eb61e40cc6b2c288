import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Directory } from '../store/directory.js';
import { EXPIRY_BATCH, MessageStore } from '../store/message-store.js';
import { expire, NOW } from '../store/rows.js';
import { MessageSessions } from '../store/sessions.js';

const OVERDUE = `
  SELECT tenant_id AS "tenantId", id FROM queues
  WHERE (SELECT enqueued_at FROM messages WHERE store = queues.store ORDER BY seq LIMIT 1)
    <= ${NOW} - make_interval(secs => retention_seconds)`;

const ABANDONED = `
  SELECT DISTINCT store FROM message_tallies tally
  WHERE (SELECT true FROM queues WHERE store = tally.store) IS NULL`;

const FOLD = `
  WITH ended AS (
    DELETE FROM message_tallies
    WHERE session <> ALL(ARRAY(SELECT pid FROM pg_stat_activity) || 0) RETURNING *)
  INSERT INTO message_tallies AS old
  SELECT store, 0, sum(messages), sum(bytes) FROM ended GROUP BY store
  ON CONFLICT (store, session) DO UPDATE
  SET messages = old.messages + excluded.messages, bytes = old.bytes + excluded.bytes`;

/**
 * Deletes messages that have expired, or whose queue was purged or deleted. Nobody can receive
 * those, so nothing here needs a fence, and a former leader that goes on does no harm.
 */
@Injectable()
export class UpkeepTask extends LeaderTask {
  readonly everyMs = 2 * SECOND_MS;

  constructor(
    private readonly sessions: MessageSessions,
    private readonly directory: Directory,
    private readonly store: MessageStore,
  ) {
    super();
  }

  async perform({ signal }: Term): Promise<void> {
    await this.sessions.transaction((sql) => sql(FOLD, []));
    let isBehind;
    do {
      const counts = [...(await this.expireSome()), ...(await this.clearSome())];
      isBehind = counts.includes(EXPIRY_BATCH);
    } while (isBehind && !signal.aborted);
  }

  private async expireSome(): Promise<number[]> {
    const counts: number[] = [];
    const overdue = await this.sessions.read<{ tenantId: string; id: string }>(OVERDUE, []);
    for (const { tenantId, id } of overdue) {
      const queue = await this.directory.lookUp(tenantId, id);
      if (queue) counts.push(await this.store.expire(queue));
    }
    return counts;
  }

  /** Deleting messages tallies them anew, so a store is found again until it has had none left. */
  private async clearSome(): Promise<number[]> {
    const counts: number[] = [];
    for (const { store } of await this.sessions.read<{ store: string }>(ABANDONED, [])) {
      const cleared = await this.sessions.transaction(async (sql) => {
        await sql('DELETE FROM message_tallies WHERE store = $1', [store]);
        const rows = await expire(sql, store, 0, EXPIRY_BATCH);
        const groups = rows.flatMap(({ groupId }) => groupId ?? []);
        await sql('DELETE FROM message_groups WHERE store = $1 AND group_id = ANY($2)', [
          store,
          groups,
        ]);
        return rows;
      });
      counts.push(cleared.length);
    }
    return counts;
  }
}
