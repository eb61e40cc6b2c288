import { Injectable } from '@nestjs/common';
import type { Queue } from '../queue.entity.js';
import { NOW } from './message-rows.store.js';
import { MessageSessions } from './message-sessions.store.js';

export interface Depth {
  visible: number;
  inFlight: number;
  delayed: number;
  bytes: number;
  /** The time since the oldest message came into the queue, or 0 if the queue is empty. */
  oldestAgeSeconds: number;
}

const DEPTHS = `
  SELECT ordinal, total - hidden AS visible, in_flight AS "inFlight", hidden - in_flight AS delayed, bytes,
    coalesce((SELECT floor(extract(epoch FROM greatest(${NOW} - enqueued_at, '0')))::integer
              FROM messages WHERE store = wanted.store ORDER BY seq LIMIT 1), 0) AS "oldestAgeSeconds"
  FROM unnest($1::uuid[]) WITH ORDINALITY wanted (store, ordinal),
    LATERAL (SELECT coalesce(sum(messages), 0)::bigint AS total, coalesce(sum(bytes), 0)::bigint AS bytes
             FROM message_tallies WHERE store = wanted.store) tallied,
    LATERAL (SELECT count(*) AS hidden, count(*) FILTER (WHERE received_count > 0) AS in_flight
             FROM (SELECT received_count FROM messages
                   WHERE store = wanted.store AND visible_at > ${NOW} ORDER BY visible_at) later) counted`;

/**
 * Counts a queue's messages exactly, as of one instant. Only the hidden messages are read, and none
 * of the backlog.
 */
@Injectable()
export class QueueDepthsStore {
  constructor(private readonly sessions: MessageSessions) {}

  async of(queue: Pick<Queue, 'store'>): Promise<Depth> {
    return (await this.ofEach([queue]))[0] as Depth;
  }

  async ofEach(queues: Pick<Queue, 'store'>[]): Promise<Depth[]> {
    const stores = queues.map(({ store }) => store);
    const rows = await this.sessions.read<Depth & { ordinal: number }>(DEPTHS, [stores]);
    return rows.sort((a, b) => a.ordinal - b.ordinal);
  }
}
