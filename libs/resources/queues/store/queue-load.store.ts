import { Injectable } from '@nestjs/common';
import type { Queue } from '../queue.entity.js';
import { NOW } from './message-rows.store.js';
import { MessageSessions } from './message-sessions.store.js';

export type QueueSummary = Pick<Queue, 'id' | 'name' | 'store'>;

/**
 * What the autoscaler needs to know of a tenant's queues, and of the instances that consume them.
 */
@Injectable()
export class QueueLoadStore {
  constructor(private readonly sessions: MessageSessions) {}

  /** The queues of each tenant, by the tenant's id. */
  async queuesOf(tenantIds: string[]): Promise<Map<string, QueueSummary[]>> {
    const rows = await this.sessions.read<{ id: string; list: QueueSummary[] }>(
      `SELECT tenant_id AS id, json_agg(json_build_object('id', id, 'name', name, 'store', store)) AS list
       FROM queues WHERE tenant_id = ANY($1) GROUP BY tenant_id`,
      [tenantIds],
    );
    return new Map(rows.map(({ id, list }) => [id, list]));
  }

  /** How many messages each of a tenant's instances has in flight, by its address. */
  async inFlightByAddress(tenantId: string): Promise<Map<string, number>> {
    const rows = await this.sessions.read<{ address: string; count: number }>(
      `SELECT host(held_by) AS address, count(*)::integer FROM queues,
         LATERAL (SELECT held_by FROM messages
                  WHERE store = queues.store AND visible_at > ${NOW} ORDER BY visible_at) hidden
       WHERE tenant_id = $1 AND held_by IS NOT NULL GROUP BY held_by`,
      [tenantId],
    );
    return new Map(rows.map(({ address, count }) => [address, count]));
  }
}
