import type { Sql } from '#platform';
import { DEDUPLICATION_SECONDS } from '../limits.js';
import type { OutgoingMessage } from '../messages/outgoing-message.js';
import type { Queue } from '../queue.entity.js';
import { insertMessages, NOW, secondsFromNow } from './message-rows.store.js';
import type { Sent } from './message-rows.store.js';

/** Neither id can hold a space. */
function keyOf(queue: Queue, { groupId, deduplicationId }: OutgoingMessage): string {
  if (!groupId || !deduplicationId) throw new Error('A message for a FIFO queue lacks an id');
  return queue.deduplicationScope === 'group' ? `${groupId} ${deduplicationId}` : deduplicationId;
}

const FIND_KEYS = `
  SELECT key, id, seq, sent_at AS "sentAt", visible_at AS "visibleAt", expires_at > ${NOW} AS "isLive"
  FROM message_deduplications WHERE queue_id = $1 AND key = ANY($2)`;

const SAVE_KEYS = `
  INSERT INTO message_deduplications (queue_id, key, id, seq, sent_at, visible_at, expires_at)
  SELECT $1, key, id, seq, "sentAt", "visibleAt", ${secondsFromNow('$3')}
  FROM json_to_recordset($2)
    AS (key text, id uuid, seq bigint, "sentAt" timestamptz, "visibleAt" timestamptz)
  ON CONFLICT (queue_id, key) DO UPDATE SET (id, seq, sent_at, visible_at, expires_at) =
    (excluded.id, excluded.seq, excluded.sent_at, excluded.visible_at, excluded.expires_at)`;

/**
 * As `insertMessages`, under `lockFifoQueues`. A repeat stores nothing, and gets the result of the
 * first send.
 */
export async function insertDeduplicated(
  sql: Sql,
  queue: Queue,
  messages: OutgoingMessage[],
): Promise<Sent[]> {
  const keys = messages.map((message) => keyOf(queue, message));
  const stored = await sql<Sent & { key: string; isLive: boolean }>(FIND_KEYS, [queue.id, keys]);
  const known = new Map<string, Sent>(
    stored.filter((row) => row.isLive).map((row) => [row.key, row]),
  );

  const unseen = new Map<string, OutgoingMessage>();
  for (const message of messages) {
    const key = keyOf(queue, message);
    if (!known.has(key) && !unseen.has(key)) unseen.set(key, message);
  }
  if (unseen.size > 0) {
    const sent = await insertMessages(sql, queue, [...unseen.values()]);
    const records = [...unseen.keys()].map((key, at) => ({ ...(sent[at] as Sent), key }));
    await sql(SAVE_KEYS, [queue.id, JSON.stringify(records), DEDUPLICATION_SECONDS]);
    for (const record of records) known.set(record.key, record);
  }
  return keys.map((key) => known.get(key) as Sent);
}
