import { ADVISORY_LOCKS } from '#platform';
import type { Sql } from '#platform';
import { MAX_BATCH_ENTRIES } from '../limits.js';
import type { Queue } from '../queue.entity.js';

/** Locks the FIFO queues among `queues`, so that only this transaction changes their messages. */
export async function lockFifoQueues(sql: Sql, queues: Queue[]): Promise<void> {
  const ids = queues.filter(({ isFifo }) => isFifo).map(({ id }) => id);
  for (const id of ids.sort()) {
    await sql('SELECT pg_advisory_xact_lock($1, hashtext($2))', [ADVISORY_LOCKS.fifoQueue, id]);
  }
}

/**
 * Selects a group's first messages under the key `$1`. `BETWEEN` stands for `=`, with which the
 * planner could get this order from the primary key too.
 */
export const headOfGroup = (group: string, limit: number) => `
  SELECT seq, visible_at, enqueued_at, received_count FROM messages
  WHERE store = $1 AND group_id BETWEEN ${group} AND ${group} ORDER BY group_id, seq LIMIT ${limit}`;

/** Only the first messages of a group, as many as one receive takes, can be in flight. */
const REFRESH_GROUPS = `
  WITH groups AS MATERIALIZED (
    SELECT id, (
      SELECT greatest((array_agg(visible_at ORDER BY seq))[1],
                      max(visible_at) FILTER (WHERE received_count > 0))
      FROM (${headOfGroup('changed.id', MAX_BATCH_ENTRIES)}) head) AS ready_at
    FROM unnest($2::text[]) changed (id)
  ), emptied AS (
    DELETE FROM message_groups
    WHERE store = $1 AND group_id = ANY(ARRAY(SELECT id FROM groups WHERE ready_at IS NULL))
  )
  INSERT INTO message_groups AS old SELECT $1, id, ready_at FROM groups WHERE ready_at IS NOT NULL
  ON CONFLICT (store, group_id) DO UPDATE SET ready_at = excluded.ready_at
  WHERE old.ready_at <> excluded.ready_at`;

/**
 * Recomputes when the groups of these messages are ready. Every change to a message ends with this.
 */
export async function refreshGroups(
  sql: Sql,
  { store, isFifo }: Pick<Queue, 'store' | 'isFifo'>,
  changed: { groupId?: string | null }[],
): Promise<void> {
  if (!isFifo) return;
  const ids = new Set(changed.flatMap(({ groupId }) => groupId ?? []));
  if (ids.size > 0) await sql(REFRESH_GROUPS, [store, [...ids]]);
}
