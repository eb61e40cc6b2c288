import { bulkhead } from 'cockatiel';
import { currentContext, log, messageOf, Outage } from '#platform';
import { PassCache } from '../../worker/pass-cache.js';

/** A pass that comes this much too early takes the sample, and does not leave it to the next pass. */
const EARLY_MS = 250;

/** A value, or why there is none. A `failure` is worded as the end of a sentence. */
export type Sample<Value> = { value: Value; ageMs: number } | { failure: string };

/** An expected failure to take a sample. The tenant is shown the message. */
export class NoSample extends Error {}

interface SamplingState<Value> {
  isInFlight: boolean;
  startedMs: number;
  last?: { value: Value; atMs: number } | { failure: string };
}

export interface SampleRequest<Value> {
  key: string;
  /** Each tenant has its own concurrency limit, so a slow source delays only its own tenant. */
  tenantId: string;
  everyMs: number;
  take: (previous?: Value) => Promise<Value>;
}

/** Takes slow samples in the background, so that an autoscaler pass only reads the latest one. */
export class Sampler<Value> {
  private readonly states = new PassCache<SamplingState<Value>>();
  private readonly limiters = new PassCache<ReturnType<typeof bulkhead>>();

  /** @param graceMs is how long a sample still counts after the next one was due. */
  constructor(
    private readonly concurrencyPerTenant: number,
    private readonly graceMs: number,
  ) {}

  /** Returns the latest sample at once, and starts taking the next one if that is due. */
  latest(request: SampleRequest<Value>): Sample<Value> {
    const { key, tenantId, everyMs } = request;
    const state = this.states.get(key, () => ({ isInFlight: false, startedMs: -Infinity }));
    const limiter = this.limiters.get(tenantId, () =>
      bulkhead(this.concurrencyPerTenant, Infinity),
    );
    const nowMs = Date.now();
    if (!state.isInFlight && nowMs - state.startedMs >= everyMs - EARLY_MS) {
      Object.assign(state, { isInFlight: true, startedMs: nowMs });
      void limiter.execute(() => this.takeSample(state, request));
    }

    const { last = { failure: 'its first sample is being taken' } } = state;
    if ('failure' in last) return last;
    const ageMs = nowMs - last.atMs;
    const isStale = ageMs > everyMs + this.graceMs;
    return isStale ? { failure: 'its last sample is stale' } : { value: last.value, ageMs };
  }

  endPass(): void {
    this.states.endPass();
    this.limiters.endPass();
  }

  private async takeSample(state: SamplingState<Value>, { take }: SampleRequest<Value>) {
    try {
      const value = await take(state.last && 'value' in state.last ? state.last.value : undefined);
      state.last = { value, atMs: Date.now() };
    } catch (err) {
      if (err instanceof NoSample || err instanceof Outage) {
        state.last = { failure: messageOf(err).replace(/\.$/, '') };
      } else {
        if (!currentContext().signal?.aborted) log.warn({ err }, 'could not take a sample');
        state.last = { failure: 'it could not be sampled' };
      }
    } finally {
      state.isInFlight = false;
    }
  }
}
