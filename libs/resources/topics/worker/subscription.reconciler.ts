import { Injectable } from '@nestjs/common';
import { Database, Hooks } from '#platform';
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
import type { Completion } from '../outboxes.store.js';
import { retryDelayMs } from './retry-delay.js';
import { WebhookSender } from './webhook-sender.js';
import { OUTBOX_SEND } from '../outboxes.store.js';

const BATCH_DELIVERIES = 10;
/** Large messages go in smaller batches, which bounds a worker's memory. */
const BATCH_BYTES = MAX_MESSAGE_BYTES;

const OWNER_IS_GONE: Reply = {
  isSuccess: false,
  statusCode: 0,
  response: 'What it was for has been deleted.',
  durationMs: 0,
};

interface Sending {
  subscription: Subscription;
  due: DueDelivery;
  message: TopicMessage;
}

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
    private readonly hooks: Hooks,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const subscription = await this.db.unscoped(Subscription).findOneBy({ id: run.id });
    if (!subscription) return gone();
    const batch = await this.deliveries.findDue(run.id, BATCH_DELIVERIES, BATCH_BYTES);
    if (batch.length === 0) return done();

    if (subscription.protocol === 'outbox') {
      await awaitAll(batch.map((due) => this.sendFromOutbox(run, subscription, due)));
    } else if (subscription.protocol !== 'webhook') {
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
    await this.attempt(run, { subscription, due, message }, async () => {
      const reply = await this.webhooks.post(subscription, message);
      return () => Promise.resolve(reply);
    });
  }

  private async sendFromOutbox(run: Run, subscription: Subscription, due: DueDelivery) {
    const message = await this.db.unscoped(TopicMessage).findOneByOrFail({ id: due.messageId });
    const postpone = () => this.deliveries.postponeBehindGroup(due.id, run.id, message.groupId);
    if (await run.write(postpone)) return;
    await this.attempt(run, { subscription, due, message }, async () => {
      const answers = await this.hooks.call(OUTBOX_SEND, subscription.endpoint, message);
      return answers.find(Boolean) ?? (() => Promise.resolve(OWNER_IS_GONE));
    });
  }

  private async attempt(
    run: Run,
    { subscription, due, message }: Sending,
    send: () => Promise<Completion>,
  ): Promise<void> {
    const at = new Date().toISOString();
    const complete = await send();
    await run.write(async () => {
      const reply = await complete();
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
