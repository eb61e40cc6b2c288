import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { currentContext, Database, HOUR_MS, PubSub, SECOND_MS, Shutdown } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { arrivalsTopic, MessageStore, QueueDepthsStore, QueueLookupStore } from '#resources/queues';
import type { Queue } from '#resources/queues';
import { concurrencyOf } from '../function.entity.js';
import { FunctionsStore } from '../functions.store.js';
import { InvocationAdmission, spareCapacityOf } from '../invocations/invocation-admission.js';
import { Invocation } from '../invocations/invocation.entity.js';
import { InvocationsStore } from '../invocations/invocations.store.js';
import { TRIGGER, Trigger } from './trigger.entity.js';

/**
 * Nothing is published when a message's delay or visibility timeout runs out, so that needs
 * polling.
 */
const POLL_MS = SECOND_MS;
/** The longest that a queue can hide a message. The end of the invocation cuts this short. */
const VISIBILITY_SECONDS = (12 * HOUR_MS) / SECOND_MS;
const RECEIVED_AT_ONCE = 10;
/** A run ends after this long, which lets the ledger forget earlier failures. */
const WATCH_MS = 60 * SECOND_MS;

/** Receives a queue's messages and records an invocation for each, in one transaction. */
@Injectable()
export class TriggerReconciler extends Reconciler {
  readonly kind = TRIGGER;

  constructor(
    private readonly db: Database,
    private readonly pubSub: PubSub,
    private readonly shutdown: Shutdown,
    private readonly queueLookup: QueueLookupStore,
    private readonly depths: QueueDepthsStore,
    private readonly messages: MessageStore,
    private readonly functions: FunctionsStore,
    private readonly invocations: InvocationsStore,
    private readonly admission: InvocationAdmission,
  ) {
    super();
  }

  private get triggers() {
    return this.db.unscoped(Trigger);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const trigger = await this.triggers.findOneBy({ id: run.id });
    if (!trigger) return gone();
    const { id, tenantId, queueId, statusReason } = trigger;
    if (statusReason) await run.write(() => this.triggers.update(id, { statusReason: null }));

    const { signal = this.shutdown.signal } = currentContext();
    const watch = { everyMs: POLL_MS, forMs: WATCH_MS, signal };
    for await (const _ of this.pubSub.watch(arrivalsTopic({ id: queueId }), watch)) {
      if (!(await this.triggers.existsBy({ id }))) return gone();
      const queue = await this.queueLookup.lookUp(tenantId, queueId);
      if (!queue) {
        const reason = 'Its queue has been deleted.';
        await run.write(() => this.explain(id, { reason, isFailure: true }));
        return done();
      }
      if ((await this.depths.of(queue)).visible === 0) continue;
      while (await run.write(() => this.receiveBatch(trigger, queue)));
    }
    return done(0);
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.triggers.update(id, { statusReason: reason });
  }

  /**
   * Receives only what can run soon, and leaves the backlog in the queue. Resolves to false if it
   * received nothing.
   */
  private async receiveBatch(
    { id, functionId, maxInFlight }: Trigger,
    queue: Queue,
  ): Promise<boolean> {
    const fn = await this.functions.lockById(functionId);
    if (!fn || !(await this.triggers.existsBy({ id }))) return false;
    const load = await this.invocations.loadOf(fn);
    const own = { functionId, sourceId: id, endedAt: IsNull() };
    const inFlight = await this.db.unscoped(Invocation).countBy(own);
    const capacity = Math.min(
      Math.min(maxInFlight, concurrencyOf(fn)) - inFlight,
      spareCapacityOf(fn, load),
    );
    if (capacity <= 0) return false;

    // A receiver of one message gets no second of a FIFO group, so a group runs in order.
    const want = { maxMessages: 1, visibilitySeconds: VISIBILITY_SECONDS };
    const wants = Array.from({ length: Math.min(capacity, RECEIVED_AT_ONCE) }, () => want);
    const received = (await this.messages.receive(queue, wants)).flat();
    for (const { seq, token, body, ...message } of received) {
      const details = {
        queue_id: queue.id,
        message_id: message.id,
        received_count: message.receivedCount,
        attributes: message.attributes,
        group_id: message.groupId ?? undefined,
      };
      const queueReceipt = { queueId: queue.id, seq, token };
      const source = { type: 'queue', id, details } as const;
      await this.admission.accept(fn, { payload: Buffer.from(body), source, queueReceipt }, load);
    }
    return received.length > 0;
  }
}
