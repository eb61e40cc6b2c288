import { Injectable } from '@nestjs/common';
import { Database, Listed, MINUTE_MS } from '#platform';
import { AuditEntry } from './audit-entry.entity.js';
import { Event } from './event.entity.js';

/** A restore restarts transaction ids, so an old event can have a high one. This bound hides such events. */
const LONGEST_TRANSACTION_MS = 5 * MINUTE_MS;
/** Every transaction with an id below this one has ended. */
const HORIZON = 'pg_snapshot_xmin(pg_current_snapshot())::text::bigint';

export type FeedPosition = Pick<Event, 'transactionId' | 'position' | 'createdAt'>;

@Injectable()
export class HistoryStore {
  constructor(private readonly db: Database) {}

  async insertAuditEntry(entry: Omit<AuditEntry, keyof Listed>): Promise<void> {
    const { tenantId, userId, action, resourceType, resourceId, details } = entry;
    await this.db.query(
      `INSERT INTO audit_entries
         (tenant_id, user_id, action, resource_type, resource_id, details, ip_address, user_agent)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      [
        tenantId,
        userId,
        action,
        resourceType,
        resourceId,
        details,
        entry.ipAddress,
        entry.userAgent,
      ],
    );
  }

  async insertEvent(event: Omit<Event, keyof Listed | 'transactionId'>): Promise<void> {
    const { tenantId, userId, action, resourceType, resourceId, metadata } = event;
    await this.db.query(
      `INSERT INTO events
         (tenant_id, user_id, action, resource_type, resource_id, metadata, transaction_id)
       VALUES ($1, $2, $3, $4, $5, $6, pg_current_xact_id()::text::bigint)`,
      [tenantId, userId, action, resourceType, resourceId, metadata],
    );
  }

  /** The position that every event of an open or a future transaction comes after. */
  async currentPosition(): Promise<FeedPosition> {
    const [position] = await this.db.query<FeedPosition>(
      `SELECT ${HORIZON} AS "transactionId", 0 AS position, now() AS "createdAt"`,
    );
    if (!position) throw new Error('A SELECT without a table has one row');
    return position;
  }

  /**
   * A tenant's next events below the horizon, in the order of their transactions. Positions are
   * assigned before the commit, so a reader that followed them alone would skip a slow transaction's event.
   */
  eventsAfter(tenantId: string, after: FeedPosition, limit: number): Promise<Event[]> {
    const { transactionId, position, createdAt } = after;
    const oldest = new Date(createdAt.getTime() - LONGEST_TRANSACTION_MS);
    return this.db
      .unscoped(Event)
      .createQueryBuilder('event')
      .where('tenant_id = :tenantId AND created_at > :oldest', { tenantId, oldest })
      .andWhere('(transaction_id, position) > (:transactionId, :position)', {
        transactionId,
        position,
      })
      .andWhere(`transaction_id < ${HORIZON}`)
      .orderBy('transaction_id')
      .addOrderBy('position')
      .limit(limit)
      .getMany();
  }
}
