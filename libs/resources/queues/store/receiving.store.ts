import type { Sql } from '#platform';
import { MAX_BATCH_ENTRIES } from '../limits.js';
import type { Queue } from '../queue.entity.js';
import { assignGroups } from './assign-groups.js';
import type { Candidate, ReceiveOptions } from './assign-groups.js';
import { headOfGroup, refreshGroups } from './fifo-groups.store.js';
import { isOlderThan, NOW, secondsFromNow } from './message-rows.store.js';
import type { Message } from './message.entity.js';

export type Received = Omit<Message, 'store' | 'enqueuedAt' | 'receivedAt' | 'bytes' | 'heldBy'> & {
  token: string;
  firstReceivedAt: Date;
};

export interface ReceiveResult {
  /** What each of the receivers gets, in the queue's order. */
  batches: Received[][];
  /** A message was found that is past its retention or its last receive. */
  metUndeliverable: boolean;
}

type ReceivedRow = Received & { ordinal: number };

/** Hides the messages in `seqs` under the key `$1`, each for the seconds at its index in `$2`. */
const hideMessages = (seqs: string, addresses: string) => `
  UPDATE messages SET
    visible_at = ${secondsFromNow(`($2::integer[])[array_position(${seqs}, seq)]`)},
    held_by = (${addresses}::inet[])[array_position(${seqs}, seq)],
    token = gen_random_uuid(), received_count = received_count + 1,
    received_at = ${NOW}, first_received_at = coalesce(first_received_at, ${NOW})
  WHERE store = $1 AND seq = ANY(${seqs})
  RETURNING array_position(${seqs}, seq) - 1 AS ordinal, seq, id, token, body, attributes,
    received_count AS "receivedCount", sent_at AS "sentAt", visible_at AS "visibleAt",
    first_received_at AS "firstReceivedAt", sender_id AS "senderId", group_id AS "groupId",
    deduplication_id AS "deduplicationId", trace_header AS "traceHeader",
    source_queue_id AS "sourceQueueId"`;

const IS_UNDELIVERABLE = `(${isOlderThan('$3')} OR received_count >= $4::integer) IS TRUE`;

const deliveryLimitsOf = (queue: Queue) => [
  queue.retentionSeconds,
  queue.deadLetterQueueId && queue.maxReceiveCount,
];

const RECEIVE_ANY = `
  WITH due AS (
    SELECT seq, ${IS_UNDELIVERABLE} AS is_undeliverable FROM messages
    WHERE store = $1 AND visible_at <= ${NOW}
    ORDER BY visible_at, seq LIMIT cardinality($2::integer[]) FOR UPDATE SKIP LOCKED
  ), sorted AS (
    SELECT array_agg(seq) FILTER (WHERE NOT is_undeliverable) AS deliverable,
           bool_or(is_undeliverable) AS met_undeliverable
    FROM due
  ), held AS (${hideMessages('(SELECT deliverable FROM sorted)::bigint[]', '$5')})
  SELECT held.*, met_undeliverable AS "metUndeliverable" FROM sorted LEFT JOIN held ON true`;

/** For a standard queue: one statement, which waits for no other receiver's. */
export async function receiveAny(
  sql: Sql,
  queue: Queue,
  receivers: ReceiveOptions[],
): Promise<ReceiveResult> {
  const receiverOfEach = receivers.flatMap(({ maxMessages }, receiver) =>
    Array<number>(maxMessages).fill(receiver),
  );
  const rows = await sql<(ReceivedRow | { ordinal: null }) & { metUndeliverable: boolean | null }>(
    RECEIVE_ANY,
    [
      queue.store,
      visibilitySecondsOf(queue, receivers, receiverOfEach),
      ...deliveryLimitsOf(queue),
      addressesOf(receivers, receiverOfEach),
    ],
  );
  const hidden = rows.filter((row) => row.ordinal !== null);
  return {
    batches: groupByReceiver(hidden, receiverOfEach, receivers),
    metUndeliverable: rows[0]?.metUndeliverable ?? false,
  };
}

const CANDIDATES = `
  SELECT seq, ready.group_id AS "groupId", visible_at <= ${NOW} AS "isVisible", ${IS_UNDELIVERABLE} AS "isUndeliverable"
  FROM (SELECT group_id FROM message_groups WHERE store = $1 AND ready_at <= ${NOW}
        ORDER BY ready_at LIMIT $2) ready,
       LATERAL (${headOfGroup('ready.group_id', MAX_BATCH_ENTRIES)}) head`;

/** For a FIFO queue, under `lockFifoQueues`. */
export async function receiveInOrder(
  sql: Sql,
  queue: Queue,
  receivers: ReceiveOptions[],
): Promise<ReceiveResult> {
  const limit = receivers.reduce((sum, options) => sum + options.maxMessages, 0);
  const candidates = await sql<Candidate>(CANDIDATES, [
    queue.store,
    limit,
    ...deliveryLimitsOf(queue),
  ]);
  const { assigned, undeliverable } = assignGroups(candidates, receivers);
  const receiverOfEach = assigned.map(({ receiver }) => receiver);
  const values = [
    queue.store,
    visibilitySecondsOf(queue, receivers, receiverOfEach),
    assigned.map(({ seq }) => seq),
    addressesOf(receivers, receiverOfEach),
  ];
  const hidden =
    assigned.length > 0 ? await sql<ReceivedRow>(hideMessages('$3::bigint[]', '$4'), values) : [];
  await refreshGroups(sql, queue, hidden);
  return {
    batches: groupByReceiver(hidden, receiverOfEach, receivers),
    metUndeliverable: undeliverable.length > 0,
  };
}

/** The undeliverable among the next `limit` messages, or at the heads of as many FIFO groups. */
export async function findUndeliverable(sql: Sql, queue: Queue, limit: number): Promise<number[]> {
  const values = [queue.store, limit, ...deliveryLimitsOf(queue)];
  if (queue.isFifo)
    return assignGroups(await sql<Candidate>(CANDIDATES, values), []).undeliverable.slice(0, limit);
  const next = await sql<Pick<Candidate, 'seq' | 'isUndeliverable'>>(
    `SELECT seq, ${IS_UNDELIVERABLE} AS "isUndeliverable" FROM messages
     WHERE store = $1 AND visible_at <= ${NOW} ORDER BY visible_at, seq LIMIT $2`,
    values,
  );
  return next.filter(({ isUndeliverable }) => isUndeliverable).map(({ seq }) => seq);
}

const visibilitySecondsOf = (queue: Queue, receivers: ReceiveOptions[], receiverOfEach: number[]) =>
  receiverOfEach.map(
    (receiver) => receivers[receiver]?.visibilitySeconds ?? queue.visibilitySeconds,
  );

const addressesOf = (receivers: ReceiveOptions[], receiverOfEach: number[]) =>
  receiverOfEach.map((receiver) => receivers[receiver]?.receiverAddress);

function groupByReceiver(
  hidden: ReceivedRow[],
  receiverOfEach: number[],
  receivers: ReceiveOptions[],
): Received[][] {
  const batches = receivers.map((): Received[] => []);
  for (const row of hidden.sort((a, b) => a.ordinal - b.ordinal)) {
    batches[receiverOfEach[row.ordinal] as number]?.push(row);
  }
  return batches;
}
