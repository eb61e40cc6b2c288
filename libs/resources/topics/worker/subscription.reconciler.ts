import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Reply } from '#platform';
import { done, gone, Reconciler, sideBySide } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { MAX_MESSAGE_BYTES } from '#resources/queues';
import { retryDelayMs } from '../backoff.js';
import { Deliveries } from '../deliveries.js';
import { TopicMessage } from '../delivery.entity.js';
import type { Attempt, Delivery } from '../delivery.entity.js';
import { Outlets } from '../outlets.js';
import { Subscription, SUBSCRIPTION } from '../subscription.entity.js';
import { Webhooks } from './webhooks.js';

const AT_ONCE = 10;
/** Fewer go at once where they are large, which bounds a worker's memory. */
const BYTES_AT_ONCE = MAX_MESSAGE_BYTES;
const LOGGED_ATTEMPTS = 10;

type Due = Pick<Delivery, 'id' | 'messageId' | 'attempts' | 'attemptLog'>;

/** Attempts a subscription's due deliveries. One that is cut off is still due, so none is lost. */
@Injectable()
export class SubscriptionReconciler extends Reconciler {
  readonly kind = SUBSCRIPTION;

  constructor(
    private readonly db: Database,
    private readonly webhooks: Webhooks,
    private readonly outlets: Outlets,
    private readonly deliveries: Deliveries,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const subscription = await this.db.unscoped(Subscription).findOneBy({ id: run.id });
    if (!subscription) return gone();
    const batch = await this.due(run.id);
    if (batch.length === 0) return done();

    if (subscription.protocol !== 'webhook') {
      for (const due of batch) await run.write(() => this.enqueue(subscription, due));
    } else {
      await sideBySide(batch.map((due) => this.post(run, subscription, due)));
    }
    return done(0);
  }

  private due(subscriptionId: string): Promise<Due[]> {
    return this.db.query<Due>(
      `SELECT id, message_id AS "messageId", attempts, attempt_log AS "attemptLog" FROM (
         SELECT due.*, sum(bytes) OVER (ORDER BY next_attempt_at, position) AS bytes_so_far
         FROM (SELECT * FROM deliveries WHERE subscription_id = $1 AND next_attempt_at <= now()
               ORDER BY next_attempt_at, position LIMIT $2) due
         JOIN topic_messages ON topic_messages.id = message_id
       ) sized WHERE bytes_so_far <= $3 ORDER BY bytes_so_far`,
      [subscriptionId, AT_ONCE, BYTES_AT_ONCE],
    );
  }

  /** A queue or a function has a pending delivery only after a redrive. */
  private async enqueue(subscription: Subscription, { id, messageId }: Due): Promise<void> {
    const locked = await this.db.query('SELECT FROM deliveries WHERE id = $1 FOR UPDATE', [id]);
    if (locked.length === 0) return;
    const message = await this.db.unscoped(TopicMessage).findOneByOrFail({ id: messageId });
    const refusal = await this.outlets.offer(subscription, message);
    if (refusal) await this.deliveries.giveUp(id, subscription, message, refusal);
    else await this.deliveries.finish(id, 'DELIVERED');
  }

  private async post(run: Run, subscription: Subscription, due: Due): Promise<void> {
    const message = await this.db.unscoped(TopicMessage).findOneByOrFail({ id: due.messageId });
    const at = new Date().toISOString();
    const reply = await this.webhooks.post(subscription, message);
    await run.write(async () => {
      const attempts = await this.recordAttempt(due, reply, at);
      if (!attempts) return;
      if (reply.isSuccess) await this.deliveries.finish(due.id, 'DELIVERED');
      else if (attempts >= subscription.maxAttempts) {
        const why = `Gave up at attempt ${attempts}. ${reasonOf(reply)}`;
        await this.deliveries.giveUp(due.id, subscription, message, why);
      }
    });
  }

  /** Logs it and sets the next. Resolves to its number, or nothing if the delivery was deleted. */
  private async recordAttempt(due: Due, reply: Reply, at: string): Promise<number | undefined> {
    const { statusCode, response, durationMs } = reply;
    const log: Attempt[] = [...due.attemptLog, { at, statusCode, response, durationMs }];
    const [row] = await this.db.query<{ attempts: number }>(
      `UPDATE deliveries SET attempts = attempts + 1, attempt_log = $2, status_reason = $3,
         next_attempt_at = now() + $4 * interval '1 millisecond', updated_at = now()
       WHERE id = $1 RETURNING attempts`,
      [
        due.id,
        JSON.stringify(log.slice(-LOGGED_ATTEMPTS)),
        reasonOf(reply),
        retryDelayMs(due.attempts + 1, Math.random()),
      ],
    );
    return row?.attempts;
  }
}

const reasonOf = ({ statusCode, response }: Reply) =>
  statusCode === 0 ? response : `The target answered ${statusCode}.`;
