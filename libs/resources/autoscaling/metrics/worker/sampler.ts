import { bulkhead } from 'cockatiel';
import { currentContext, log, messageOf, Outage } from '#platform';
import { PassCache } from '../../worker/pass-cache.js';

/** A value, or why there is none, as the end of a sentence. */
export type Sample<Value> = { value: Value; ageMs: number } | { failure: string };

/** Its message is for the tenant. */
export class NoSample extends Error {}

interface Slot<Value> {
  isBusy: boolean;
  startedMs: number;
  last?: { value: Value; atMs: number } | { failure: string };
}

export interface Order<Value> {
  key: string;
  /** A slow source holds up only others of its own tenant. */
  tenantId: string;
  everyMs: number;
  take: (before?: Value) => Promise<Value>;
}

/** Takes slow samples in the background, so that a pass only ever reads the latest. */
export class Sampler<Value> {
  private readonly slots = new PassCache<Slot<Value>>();
  private readonly lanes = new PassCache<ReturnType<typeof bulkhead>>();

  /** @param graceMs how long after the next was due a sample is stale. */
  constructor(
    private readonly atOnce: number,
    private readonly graceMs: number,
  ) {}

  latest(order: Order<Value>): Sample<Value> {
    const slot = this.slots.get(order.key, () => ({ isBusy: false, startedMs: -Infinity }));
    const lane = this.lanes.get(order.tenantId, () => bulkhead(this.atOnce, Infinity));
    const nowMs = Date.now();
    if (!slot.isBusy && nowMs - slot.startedMs >= order.everyMs) {
      Object.assign(slot, { isBusy: true, startedMs: nowMs });
      void lane.execute(() => this.fill(slot, order));
    }
    const { last = { failure: 'its first sample is being taken' } } = slot;
    if ('failure' in last) return last;
    const ageMs = nowMs - last.atMs;
    const isStale = ageMs > order.everyMs + this.graceMs;
    return isStale ? { failure: 'its last sample is stale' } : { value: last.value, ageMs };
  }

  endPass(): void {
    this.slots.endPass();
    this.lanes.endPass();
  }

  private async fill(slot: Slot<Value>, { take }: Order<Value>): Promise<void> {
    try {
      const value = await take(slot.last && 'value' in slot.last ? slot.last.value : undefined);
      slot.last = { value, atMs: Date.now() };
    } catch (err) {
      const isTold = err instanceof NoSample || err instanceof Outage;
      if (!isTold && !currentContext().signal?.aborted)
        log.warn({ err }, 'could not take a sample');
      slot.last = {
        failure: isTold ? messageOf(err).replace(/\.$/, '') : 'it could not be sampled',
      };
    } finally {
      slot.isBusy = false;
    }
  }
}
