import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Reply } from '#platform';
import { done, gone, Reconciler, awaitAll } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { MAX_MESSAGE_BYTES } from '#resources/queues';
import { DeliveriesStore } from '../deliveries.store.js';
import type { DueDelivery } from '../deliveries.store.js';
import { TopicMessage } from '../delivery.entity.js';
import { EndpointSender } from '../endpoint-sender.js';
import { FailedDeliveries } from '../failed-deliveries.js';
import { SUBSCRIPTION, Subscription } from '../subscription.entity.js';
import { retryDelayMs } from './retry-delay.js';
import { WebhookSender } from './webhook-sender.js';

const BATCH_DELIVERIES = 10;
/** Large messages go in smaller batches, which bounds a worker's memory. */
const BATCH_BYTES = MAX_MESSAGE_BYTES;

/** Attempts a subscription's due deliveries. An interrupted one is still due, so none is lost. */
@Injectable()
export class SubscriptionReconciler extends Reconciler {
  readonly kind = SUBSCRIPTION;

  constructor(
    private readonly db: Database,
    private readonly webhooks: WebhookSender,
    private readonly endpoints: EndpointSender,
    private readonly deliveries: DeliveriesStore,
    private readonly failures: FailedDeliveries,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const subscription = await this.db.unscoped(Subscription).findOneBy({ id: run.id });
    if (!subscription) return gone();
    const batch = await this.deliveries.findDue(run.id, BATCH_DELIVERIES, BATCH_BYTES);
    if (batch.length === 0) return done();

    if (subscription.protocol !== 'webhook') {
      for (const due of batch) await run.write(() => this.sendToQueueOrFunction(subscription, due));
    } else {
      await awaitAll(batch.map((due) => this.sendToWebhook(run, subscription, due)));
    }
    return done(0);
  }

  /** A queue or a function has a pending delivery only after a redrive. */
  private async sendToQueueOrFunction(
    subscription: Subscription,
    { id, messageId }: DueDelivery,
  ): Promise<void> {
    if (!(await this.deliveries.lock(id))) return;
    const message = await this.db.unscoped(TopicMessage).findOneByOrFail({ id: messageId });
    const refusal = await this.endpoints.trySend(subscription, message);
    if (refusal) await this.failures.giveUp(id, subscription, message, refusal);
    else await this.deliveries.finish(id, 'DELIVERED');
  }

  private async sendToWebhook(
    run: Run,
    subscription: Subscription,
    due: DueDelivery,
  ): Promise<void> {
    const message = await this.db.unscoped(TopicMessage).findOneByOrFail({ id: due.messageId });
    const at = new Date().toISOString();
    const reply = await this.webhooks.post(subscription, message);
    await run.write(async () => {
      const { statusCode, response, durationMs } = reply;
      const attempt = { at, statusCode, response, durationMs };
      const retryInMs = retryDelayMs(due.attempts + 1, Math.random());
      const attempts = await this.deliveries.recordAttempt(
        due,
        attempt,
        reasonOf(reply),
        retryInMs,
      );
      if (!attempts) return;
      if (reply.isSuccess) await this.deliveries.finish(due.id, 'DELIVERED');
      else if (attempts >= subscription.maxAttempts) {
        const why = `Gave up at attempt ${attempts}. ${reasonOf(reply)}`;
        await this.failures.giveUp(due.id, subscription, message, why);
      }
    });
  }
}

const reasonOf = ({ statusCode, response }: Reply) =>
  statusCode === 0 ? response : `The target answered ${statusCode}.`;
