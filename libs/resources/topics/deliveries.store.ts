import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { Delivery, TopicMessage } from './delivery.entity.js';
import type { Attempt, Publication } from './delivery.entity.js';
import type { Subscription } from './subscription.entity.js';

/** The most deliveries that may wait for one subscription. */
export const MAX_PENDING = 10_000;
const LOGGED_ATTEMPTS = 10;

export type DueDelivery = Pick<Delivery, 'id' | 'messageId' | 'attempts' | 'attemptLog'>;

/** The statements on deliveries and their messages, for requests and for workers. */
@Injectable()
export class DeliveriesStore {
  constructor(private readonly db: Database) {}

  /** Stores the message once, with a delivery to each subscription that is due at once. */
  async insert(
    message: Publication,
    deliveries: { id: string; subscription: Pick<Subscription, 'id'> }[],
    { tenantId, userId }: Pick<Delivery, 'tenantId' | 'userId'>,
  ): Promise<void> {
    const ids = deliveries.map(({ id }) => id);
    const subscriptionIds = deliveries.map(({ subscription }) => subscription.id);
    await this.db.unscoped(TopicMessage).insert({ ...message });
    await this.db.query(
      `INSERT INTO deliveries (id, subscription_id, message_id, tenant_id, user_id, next_attempt_at)
       SELECT *, $3, $4, $5, now() FROM unnest($1::uuid[], $2::uuid[])`,
      [ids, subscriptionIds, message.id, tenantId, userId],
    );
  }

  /** Null once no delivery needs the message any more. */
  messageOf({ messageId }: Delivery): Promise<TopicMessage | null> {
    return this.db.unscoped(TopicMessage).findOneBy({ id: messageId });
  }

  countUndelivered(subscriptionIds: string[]): Promise<number> {
    const where = { subscriptionId: In(subscriptionIds), status: In(['PENDING', 'FAILED']) };
    return this.db.unscoped(Delivery).countBy(where);
  }

  /** How many deliveries wait for each subscription, counted no further than the limit. */
  async countPending(subscriptionIds: string[]): Promise<Map<string, number>> {
    const rows = await this.db.query<{ id: string; count: number }>(
      `SELECT wanted.id, (SELECT count(*) FROM (
         SELECT FROM deliveries
         WHERE subscription_id = wanted.id AND next_attempt_at IS NOT NULL LIMIT $2) waiting)
       FROM unnest($1::uuid[]) wanted (id)`,
      [subscriptionIds, MAX_PENDING],
    );
    return new Map(rows.map(({ id, count }) => [id, count]));
  }

  async countByStatus(subscriptionIds: string[]) {
    const rows = await this.db.query<{ id: string; pending: number; failed: number }>(
      `SELECT subscription_id AS id, count(*) FILTER (WHERE status = 'PENDING') AS pending,
         count(*) FILTER (WHERE status = 'FAILED') AS failed
       FROM deliveries WHERE subscription_id = ANY($1) AND status <> 'DELIVERED' GROUP BY 1`,
      [subscriptionIds],
    );
    return new Map(rows.map(({ id, ...counts }) => [id, counts]));
  }

  /** If an earlier message of its group is pending, puts the delivery after that one, and answers true. */
  async postponeBehindGroup(id: string, subscriptionId: string, groupId: string | null) {
    const rows = await this.db.query(
      `UPDATE deliveries SET next_attempt_at = greatest(earlier.at, now()) + interval '1 second'
       FROM (SELECT max(next_attempt_at) AS at
             FROM deliveries JOIN topic_messages ON topic_messages.id = message_id
             WHERE subscription_id = $2 AND status = 'PENDING' AND group_id = $3
               AND position < (SELECT position FROM deliveries WHERE id = $1)) earlier
       WHERE id = $1 AND earlier.at IS NOT NULL RETURNING 1`,
      [id, subscriptionId, groupId],
    );
    return rows.length > 0;
  }

  /** Over all tenants. */
  async subscriptionsWithDueDeliveries(): Promise<string[]> {
    const rows = await this.db.prepared.queryIfAny<{ id: string }>(
      `SELECT id FROM subscriptions WHERE now() >= (
         SELECT min(next_attempt_at) FROM deliveries WHERE subscription_id = subscriptions.id)`,
    );
    return rows.map(({ id }) => id);
  }

  /** The deliveries that have been due longest, within both limits. */
  findDue(subscriptionId: string, maxCount: number, maxBytes: number): Promise<DueDelivery[]> {
    return this.db.query<DueDelivery>(
      `SELECT id, message_id AS "messageId", attempts, attempt_log AS "attemptLog" FROM (
         SELECT due.*, sum(bytes) OVER (ORDER BY next_attempt_at, position) AS bytes_so_far
         FROM (SELECT * FROM deliveries WHERE subscription_id = $1 AND next_attempt_at <= now()
               ORDER BY next_attempt_at, position LIMIT $2) due
         JOIN topic_messages ON topic_messages.id = message_id
       ) sized WHERE bytes_so_far <= $3 ORDER BY bytes_so_far`,
      [subscriptionId, maxCount, maxBytes],
    );
  }

  /** False if the delivery has been deleted. */
  async lock(id: string): Promise<boolean> {
    const rows = await this.db.query('SELECT FROM deliveries WHERE id = $1 FOR UPDATE', [id]);
    return rows.length > 0;
  }

  /**
   * Logs an attempt, and schedules the next. Resolves to the number of attempts so far, or to
   * nothing if the delivery has been deleted.
   */
  async recordAttempt(
    { id, attemptLog }: DueDelivery,
    attempt: Attempt,
    statusReason: string,
    retryInMs: number,
  ): Promise<number | undefined> {
    const log = [...attemptLog, attempt].slice(-LOGGED_ATTEMPTS);
    const [row] = await this.db.query<{ attempts: number }>(
      `UPDATE deliveries SET attempts = attempts + 1, attempt_log = $2, status_reason = $3,
         next_attempt_at = now() + $4 * interval '1 millisecond', updated_at = now()
       WHERE id = $1 RETURNING attempts`,
      [id, JSON.stringify(log), statusReason, retryInMs],
    );
    return row?.attempts;
  }

  async finish(id: string, status: Delivery['status'], statusReason: string | null = null) {
    const end = { status, statusReason, nextAttemptAt: null, finishedAt: () => 'now()' };
    await this.db.unscoped(Delivery).update(id, end);
  }

  /** Makes the oldest `limit` failed deliveries pending again, and resolves to their number. */
  async retryFailed(subscriptionId: string, limit: number): Promise<number> {
    const rows = await this.db.query(
      `UPDATE deliveries SET status = 'PENDING', status_reason = NULL, attempts = 0,
         next_attempt_at = now(), finished_at = NULL, updated_at = now()
       WHERE id IN (SELECT id FROM deliveries WHERE subscription_id = $1 AND status = 'FAILED'
                    ORDER BY position LIMIT $2)
       RETURNING 1`,
      [subscriptionId, limit],
    );
    return rows.length;
  }
}
