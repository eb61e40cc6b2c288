// The statements on the messages of one queue. For a FIFO queue they run under `lockFifoQueues`.
import { randomUUID } from 'node:crypto';
import type { Sql } from '#platform';
import { RANGES } from '../limits.js';
import { messageSizeOf } from '../messages/message-content.js';
import type { OutgoingMessage } from '../messages/outgoing-message.js';
import type { Receipt } from '../messages/receipt.js';
import type { Queue } from '../queue.entity.js';
import type { Message } from './message.entity.js';

/** In a transaction, `now()` would be from before the wait for the queue's lock. */
export const NOW = 'statement_timestamp()';
/** Written so that the planner cannot use the index on `visible_at` to find messages by `seq`. */
const IS_VISIBLE = `greatest(visible_at, ${NOW}) = ${NOW}`;

export const secondsFromNow = (seconds: string) => `${NOW} + make_interval(secs => ${seconds})`;
export const isOlderThan = (seconds: string) =>
  `enqueued_at <= ${NOW} - make_interval(secs => ${seconds})`;

export type Sent = Pick<Message, 'id' | 'seq' | 'sentAt' | 'visibleAt'>;
export type GroupRef = Pick<Message, 'groupId'>;
export interface VisibilityChange extends Receipt {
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

/** The results are in the order of `messages`, which is also their order in the queue. */
export async function insertMessages(
  sql: Sql,
  queue: Queue,
  messages: OutgoingMessage[],
): Promise<Sent[]> {
  const records = messages.map((message) => ({
    id: randomUUID(),
    body: message.body,
    attributes: Object.keys(message.attributes).length > 0 ? message.attributes : undefined,
    bytes: messageSizeOf(message),
    sender_id: message.senderId,
    group_id: message.groupId,
    deduplication_id: message.deduplicationId,
    trace_header: message.traceHeader,
    delay: (queue.isFifo ? undefined : message.delaySeconds) ?? queue.delaySeconds,
  }));
  const sent = await sql<Sent>(INSERT, [queue.store, JSON.stringify(records)]);
  return sent.sort((a, b) => a.seq - b.seq);
}

const MATCHES_RECEIPTS = 'store = $1 AND seq = ANY($2) AND token = ANY($3)';

const receiptValuesOf = (queue: Queue, receipts: Receipt[]) => [
  queue.store,
  receipts.map(({ seq }) => seq),
  receipts.map(({ token }) => token),
];

export const deleteByReceipt = (sql: Sql, queue: Queue, receipts: Receipt[]) =>
  sql<Receipt & GroupRef>(
    `DELETE FROM messages WHERE ${MATCHES_RECEIPTS} RETURNING seq, token, group_id AS "groupId"`,
    receiptValuesOf(queue, receipts),
  );

const NEW_VISIBLE_AT = secondsFromNow('($4::integer[])[array_position($3, token)]');

export const updateVisibility = (sql: Sql, queue: Queue, changes: VisibilityChange[]) =>
  sql<Receipt & GroupRef>(
    `UPDATE messages SET visible_at = ${NEW_VISIBLE_AT}
     WHERE ${MATCHES_RECEIPTS} AND NOT ${IS_VISIBLE} AND ${NEW_VISIBLE_AT} <= received_at + make_interval(secs => $5)
     RETURNING seq, token, group_id AS "groupId"`,
    [
      ...receiptValuesOf(queue, changes),
      changes.map(({ seconds }) => seconds),
      RANGES.visibilitySeconds.max,
    ],
  );

/**
 * Why a receipt had no effect. `lapsed` is past its visibility timeout, and `held` is still valid.
 */
export type ReceiptState = 'gone' | 'stale' | 'lapsed' | 'held';

export async function receiptStatesOf(sql: Sql, queue: Queue, receipts: Receipt[]) {
  const rows = await sql<Receipt & { isVisible: boolean }>(
    `SELECT seq, token, ${IS_VISIBLE} AS "isVisible" FROM messages WHERE store = $1 AND seq = ANY($2)`,
    [queue.store, receipts.map(({ seq }) => seq)],
  );
  return ({ seq, token }: Receipt): ReceiptState => {
    const row = rows.find((message) => message.seq === seq);
    if (!row) return 'gone';
    if (row.token !== token) return 'stale';
    return row.isVisible ? 'lapsed' : 'held';
  };
}

/** Moves those of the messages that are visible. They arrive in their order, as never received. */
export const moveMessages = (
  sql: Sql,
  from: Queue,
  to: Queue,
  seqs: number[],
  isDeadLetter: boolean,
) =>
  sql<GroupRef>(
    `WITH moved AS (
       DELETE FROM messages WHERE store = $1 AND seq = ANY($2) AND ${IS_VISIBLE} RETURNING *)
     INSERT INTO messages (store, id, body, attributes, bytes, sender_id, group_id, deduplication_id,
                           trace_header, sent_at, enqueued_at, visible_at, source_queue_id)
     SELECT $3, id, body, attributes, bytes, sender_id, group_id, deduplication_id, trace_header,
            sent_at, ${NOW}, ${NOW}, $4
     FROM moved ORDER BY seq
     RETURNING group_id AS "groupId"`,
    [from.store, seqs, to.store, isDeadLetter ? from.id : null],
  );

/** Deletes those of the `limit` oldest messages under a key that are older than `seconds`. */
export const deleteExpired = (sql: Sql, store: string, seconds: number, limit: number) =>
  sql<GroupRef>(
    `DELETE FROM messages WHERE store = $1 AND seq = ANY(ARRAY(
       SELECT seq FROM (SELECT seq, enqueued_at FROM messages WHERE store = $1 ORDER BY seq LIMIT $3) oldest
       WHERE ${isOlderThan('$2')}))
     RETURNING group_id AS "groupId"`,
    [store, seconds, limit],
  );
