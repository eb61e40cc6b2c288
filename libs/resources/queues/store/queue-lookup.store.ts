import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { Batchers, Database, notFound } from '#platform';
import type { Queue } from '../queue.entity.js';
import { MessageSessions } from './message-sessions.store.js';

export interface QueueWithUsage extends Queue {
  storedBytes: number;
}

type Lookup = [by: 'id' | 'name', tenantId: string, ref: string];

const SELECT = `
  SELECT id, position, tenant_id AS "tenantId", user_id AS "userId", name, store, tags,
    created_at AS "createdAt", updated_at AS "updatedAt", is_fifo AS "isFifo",
    visibility_seconds AS "visibilitySeconds", retention_seconds AS "retentionSeconds",
    max_message_bytes AS "maxMessageBytes", delay_seconds AS "delaySeconds",
    wait_seconds AS "waitSeconds", is_content_deduplicated AS "isContentDeduplicated",
    deduplication_scope AS "deduplicationScope", dead_letter_queue_id AS "deadLetterQueueId",
    max_receive_count AS "maxReceiveCount",
    (SELECT coalesce(sum(bytes), 0)::bigint FROM message_tallies WHERE store = queues.store)
      AS "storedBytes"
  FROM queues WHERE tenant_id = $1`;
const BY_ID = `${SELECT} AND id = $2`;
const BY_NAME = `${SELECT} AND lower(name) = lower($2)`;

/** Finds the queue that a message is for. Concurrent callers share a query, and nothing is cached. */
@Injectable()
export class QueueLookupStore {
  private readonly lookups = new Batchers<Lookup, QueueWithUsage | undefined>(
    { maxWeight: Infinity },
    async (lookups) => {
      const queue = await this.read(lookups[0] as Lookup);
      return lookups.map(() => queue);
    },
  );

  constructor(
    private readonly db: Database,
    private readonly sessions: MessageSessions,
  ) {}

  /** @param given an id or a name. */
  lookUp(tenantId: string, given: string): Promise<QueueWithUsage | undefined> {
    const ref = given.trim();
    return this.find(isUUID(ref, 'loose') ? 'id' : 'name', tenantId, ref);
  }

  /** Through SQS, a name may be a UUID. */
  lookUpByName(tenantId: string, name: string): Promise<QueueWithUsage | undefined> {
    return this.find('name', tenantId, name);
  }

  async get(tenantId: string, ref: string): Promise<QueueWithUsage> {
    const queue = await this.lookUp(tenantId, ref);
    if (!queue) throw notFound('queue', ref);
    return queue;
  }

  private find(...lookup: Lookup): Promise<QueueWithUsage | undefined> {
    return this.db.isInTransaction ? this.read(lookup) : this.lookups.add(lookup.join(), lookup);
  }

  private async read([by, ...values]: Lookup): Promise<QueueWithUsage | undefined> {
    return (await this.sessions.read<QueueWithUsage>(by === 'id' ? BY_ID : BY_NAME, values))[0];
  }
}
