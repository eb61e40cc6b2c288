// The statements on the messages of one queue. For a FIFO queue they run inside `ordered`.
import { randomUUID } from 'node:crypto';
import type { Sql } from '#platform';
import { sizeOf } from '../content.js';
import type { Draft } from '../draft.js';
import { RANGES } from '../limits.js';
import type { Queue } from '../queue.entity.js';
import type { Receipt } from '../receipt.js';
import type { Message } from './message.entity.js';

/** Not `now()`, which in a transaction is from before the wait for its lock. */
export const NOW = 'statement_timestamp()';
/** Worded so that the index of visible messages is no way to find those that a statement names. */
const IS_VISIBLE = `greatest(visible_at, ${NOW}) = ${NOW}`;

export const secondsFromNow = (seconds: string) => `${NOW} + make_interval(secs => ${seconds})`;
export const isOlderThan = (seconds: string) =>
  `enqueued_at <= ${NOW} - make_interval(secs => ${seconds})`;

export type Sent = Pick<Message, 'id' | 'seq' | 'sentAt' | 'visibleAt'>;
export type Touched = Pick<Message, 'groupId'>;
export interface Extension extends Receipt {
  seconds: number;
}

const INSERT = `
  INSERT INTO messages (store, id, body, attributes, bytes, sender_id, group_id, deduplication_id,
                        trace_header, sent_at, enqueued_at, visible_at)
  SELECT $1, id, body, attributes, bytes, sender_id, group_id, deduplication_id, trace_header,
         ${NOW}, ${NOW}, ${secondsFromNow('delay')}
  FROM ROWS FROM (json_to_recordset($2) AS (
    id uuid, body text, attributes jsonb, bytes integer, sender_id uuid, group_id text,
    deduplication_id text, trace_header text, delay integer)) WITH ORDINALITY
  ORDER BY ordinality
  RETURNING id, seq, sent_at AS "sentAt", visible_at AS "visibleAt"`;

/** Resolves in the order of the drafts, which is also their order in the queue. */
export async function insert(sql: Sql, queue: Queue, drafts: Draft[]): Promise<Sent[]> {
  const records = drafts.map((draft) => ({
    id: randomUUID(),
    body: draft.body,
    attributes: Object.keys(draft.attributes).length > 0 ? draft.attributes : undefined,
    bytes: sizeOf(draft),
    sender_id: draft.senderId,
    group_id: draft.groupId,
    deduplication_id: draft.deduplicationId,
    trace_header: draft.traceHeader,
    delay: (queue.isFifo ? undefined : draft.delaySeconds) ?? queue.delaySeconds,
  }));
  const sent = await sql<Sent>(INSERT, [queue.store, JSON.stringify(records)]);
  return sent.sort((a, b) => a.seq - b.seq);
}

const HELD = 'store = $1 AND seq = ANY($2) AND token = ANY($3)';

const keysOf = (queue: Queue, receipts: Receipt[]) => [
  queue.store,
  receipts.map(({ seq }) => seq),
  receipts.map(({ token }) => token),
];

export const remove = (sql: Sql, queue: Queue, receipts: Receipt[]) =>
  sql<Receipt & Touched>(
    `DELETE FROM messages WHERE ${HELD} RETURNING seq, token, group_id AS "groupId"`,
    keysOf(queue, receipts),
  );

const EXTENDED = secondsFromNow('($4::integer[])[array_position($3, token)]');

export const extend = (sql: Sql, queue: Queue, extensions: Extension[]) =>
  sql<Receipt & Touched>(
    `UPDATE messages SET visible_at = ${EXTENDED}
     WHERE ${HELD} AND NOT ${IS_VISIBLE} AND ${EXTENDED} <= received_at + make_interval(secs => $5)
     RETURNING seq, token, group_id AS "groupId"`,
    [
      ...keysOf(queue, extensions),
      extensions.map(({ seconds }) => seconds),
      RANGES.visibilitySeconds.max,
    ],
  );

/** Why a receipt had no effect. `held` is a receipt that is still good. */
export type Standing = 'gone' | 'stale' | 'lapsed' | 'held';

export async function standingsOf(sql: Sql, queue: Queue, receipts: Receipt[]) {
  const rows = await sql<Receipt & { isVisible: boolean }>(
    `SELECT seq, token, ${IS_VISIBLE} AS "isVisible" FROM messages WHERE store = $1 AND seq = ANY($2)`,
    [queue.store, receipts.map(({ seq }) => seq)],
  );
  return ({ seq, token }: Receipt): Standing => {
    const row = rows.find((it) => it.seq === seq);
    if (!row) return 'gone';
    if (row.token !== token) return 'stale';
    return row.isVisible ? 'lapsed' : 'held';
  };
}

/** Moves those of the messages that nobody holds. They arrive in their order, as never received. */
export const transfer = (sql: Sql, from: Queue, to: Queue, seqs: number[], isDead: boolean) =>
  sql<Touched>(
    `WITH moved AS (
       DELETE FROM messages WHERE store = $1 AND seq = ANY($2) AND ${IS_VISIBLE} RETURNING *)
     INSERT INTO messages (store, id, body, attributes, bytes, sender_id, group_id, deduplication_id,
                           trace_header, sent_at, enqueued_at, visible_at, source_queue_id)
     SELECT $3, id, body, attributes, bytes, sender_id, group_id, deduplication_id, trace_header,
            sent_at, ${NOW}, ${NOW}, $4
     FROM moved ORDER BY seq
     RETURNING group_id AS "groupId"`,
    [from.store, seqs, to.store, isDead ? from.id : null],
  );

/** Deletes those of a store's `most` oldest messages that are older than `seconds`. */
export const expire = (sql: Sql, store: string, seconds: number, most: number) =>
  sql<Touched>(
    `DELETE FROM messages WHERE store = $1 AND seq = ANY(ARRAY(
       SELECT seq FROM (SELECT seq, enqueued_at FROM messages WHERE store = $1 ORDER BY seq LIMIT $3) oldest
       WHERE ${isOlderThan('$2')}))
     RETURNING group_id AS "groupId"`,
    [store, seconds, most],
  );
