import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { currentContext, Database, PubSub, HOUR_MS, SECOND_MS, Shutdown } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { arrivalsTopic, QueueDepthsStore, QueueLookupStore, MessageStore } from '#resources/queues';
import type { Queue } from '#resources/queues';
import { Admission, concurrencyOf, roomOf } from '../invocations/invocation-admission.js';
import { Invocation } from '../invocations/invocation.entity.js';
import { Trigger, TRIGGER } from './trigger.entity.js';

/** No ring tells of a delay or a visibility timeout that has run out. */
const POLL_MS = SECOND_MS;
/** The longest that a queue hides a message. The invocation's end cuts it short. */
const HOLD_SECONDS = (12 * HOUR_MS) / SECOND_MS;
const TAKEN_AT_ONCE = 10;
/** A run that ends now and then lets the ledger forget earlier failures. */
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
    private readonly admission: Admission,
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
      while (await run.write(() => this.take(trigger, queue)));
    }
    return done(0);
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.triggers.update(id, { statusReason: reason });
  }

  /** Takes only what can run soon, and leaves the backlog in the queue. False if it took nothing. */
  private async take({ id, functionId, maxInFlight }: Trigger, queue: Queue): Promise<boolean> {
    const fn = await this.admission.lock(functionId);
    if (!fn || !(await this.triggers.existsBy({ id }))) return false;
    const load = await this.admission.loadOf(fn);
    const own = { functionId, sourceId: id, endedAt: IsNull() };
    const held = await this.db.unscoped(Invocation).countBy(own);
    const room = Math.min(Math.min(maxInFlight, concurrencyOf(fn)) - held, roomOf(fn, load));
    if (room <= 0) return false;

    // A receiver of one message gets no second of a FIFO group, so a group runs in order.
    const want = { maxMessages: 1, visibilitySeconds: HOLD_SECONDS };
    const wants = Array.from({ length: Math.min(room, TAKEN_AT_ONCE) }, () => want);
    const taken = (await this.messages.receive(queue, wants)).flat();
    for (const { seq, token, body, ...message } of taken) {
      const details = {
        queue_id: queue.id,
        message_id: message.id,
        received_count: message.receivedCount,
        attributes: message.attributes,
        group_id: message.groupId ?? undefined,
      };
      const hold = { queueId: queue.id, seq, token };
      const source = { type: 'queue', id, details } as const;
      await this.admission.record(fn, { payload: Buffer.from(body), source, hold }, load);
    }
    return taken.length > 0;
  }
}
