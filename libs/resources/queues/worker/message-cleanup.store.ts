import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { deleteExpired, NOW } from '../store/message-rows.store.js';
import { MessageSessions } from '../store/message-sessions.store.js';
import { EXPIRY_BATCH } from '../store/message.store.js';

const OVERDUE = `
  SELECT tenant_id AS "tenantId", id FROM queues
  WHERE (SELECT enqueued_at FROM messages WHERE store = queues.store ORDER BY seq LIMIT 1)
    <= ${NOW} - make_interval(secs => retention_seconds)`;

const ABANDONED = `
  SELECT DISTINCT store FROM message_tallies tally
  WHERE (SELECT true FROM queues WHERE store = tally.store) IS NULL`;

const MERGE_TALLIES = `
  WITH ended AS (
    DELETE FROM message_tallies
    WHERE session <> ALL(ARRAY(SELECT pid FROM pg_stat_activity) || 0) RETURNING *)
  INSERT INTO message_tallies AS old
  SELECT store, 0, sum(messages), sum(bytes) FROM ended GROUP BY store
  ON CONFLICT (store, session) DO UPDATE
  SET messages = old.messages + excluded.messages, bytes = old.bytes + excluded.bytes`;

/** The statements of `MessageCleanupTask`, over all tenants' queues. */
@Injectable()
export class MessageCleanupStore {
  constructor(
    private readonly db: Database,
    private readonly sessions: MessageSessions,
  ) {}

  /** Whether there is a queue, or what a deleted one has left. */
  isInUse(): Promise<boolean> {
    return this.db.prepared.exists('SELECT FROM queues UNION ALL SELECT FROM message_tallies');
  }

  async mergeTalliesOfEndedSessions(): Promise<void> {
    await this.sessions.transaction((sql) => sql(MERGE_TALLIES, []));
  }

  queuesWithExpiredMessages(): Promise<{ tenantId: string; id: string }[]> {
    return this.sessions.read(OVERDUE, []);
  }

  /** The `store` keys that still have tallies, and whose queue has been purged or deleted. */
  abandonedStoreKeys(): Promise<{ store: string }[]> {
    return this.sessions.read(ABANDONED, []);
  }

  /**
   * Deletes one batch of messages, and resolves to their number. Deleting messages writes a new
   * tally, so the key is found again until a pass has had nothing to delete.
   */
  deleteAbandoned(store: string): Promise<number> {
    return this.sessions.transaction(async (sql) => {
      await sql('DELETE FROM message_tallies WHERE store = $1', [store]);
      const rows = await deleteExpired(sql, store, 0, EXPIRY_BATCH);
      const groups = rows.flatMap(({ groupId }) => groupId ?? []);
      await sql('DELETE FROM message_groups WHERE store = $1 AND group_id = ANY($2)', [
        store,
        groups,
      ]);
      return rows.length;
    });
  }
}
