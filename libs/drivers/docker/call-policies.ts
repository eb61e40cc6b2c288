import {
  bulkhead,
  circuitBreaker,
  CircuitState,
  ConsecutiveBreaker,
  ExponentialBackoff,
  handleType,
  isBrokenCircuitError,
  retry,
} from 'cockatiel';
import type { BulkheadPolicy } from 'cockatiel';
import { Counter, Gauge, Histogram } from 'prom-client';
import { exportGauge, Outage, SECOND_MS } from '#platform';

const CALLS_AT_ONCE = 64;
const CALLS_WAITING = 1000;
const FAILURES_TO_OPEN = 5;

const LABELS = ['driver', 'host'];
const STATES = {
  [CircuitState.Closed]: 'closed',
  [CircuitState.Open]: 'open',
  [CircuitState.HalfOpen]: 'half_open',
  [CircuitState.Isolated]: 'open',
};

const breakerOpen = new Gauge({
  name: 'cloudyard_breaker_open',
  help: '1 while calls to a backend are refused without being tried.',
  labelNames: LABELS,
});
const transitions = new Counter({
  name: 'cloudyard_breaker_transitions_total',
  help: 'Changes of a circuit breaker, by the state that it entered.',
  labelNames: [...LABELS, 'state'],
});
const refusals = new Counter({
  name: 'cloudyard_breaker_refused_calls_total',
  help: 'Calls that were not tried, since the breaker was open.',
  labelNames: LABELS,
});
const rejections = new Counter({
  name: 'cloudyard_bulkhead_rejections_total',
  help: 'Calls that were not tried, since too many were waiting.',
  labelNames: [...LABELS, 'bulkhead'],
});
const retryDelays = new Histogram({
  name: 'cloudyard_driver_retry_delay_seconds',
  help: 'The pause before a call was repeated. The count is that of the retries.',
  labelNames: LABELS,
  buckets: [0.05, 0.1, 0.25, 1],
});

const inUse = new Set<CallPolicies>();
exportGauge(
  {
    name: 'cloudyard_bulkhead_calls',
    help: `Calls that are running, of at most ${CALLS_AT_ONCE}, or waiting for a turn.`,
    labelNames: [...LABELS, 'bulkhead', 'state'],
  },
  () => Promise.resolve([...inUse].flatMap((policies) => policies.bulkheadUse())),
);

/** The circuit breaker, bulkheads and retries of one host's engine, and their metrics. */
export class CallPolicies {
  private readonly labels: { driver: string; host: string };
  /** Urgent work has a bulkhead of its own, so that it never waits behind slow calls. */
  private readonly bulkheads: Record<'normal' | 'urgent', BulkheadPolicy>;
  private readonly breaker = circuitBreaker(handleType(Outage), {
    breaker: new ConsecutiveBreaker(FAILURES_TO_OPEN),
    halfOpenAfter: SECOND_MS,
  });
  private readonly retries = retry(handleType(Outage), {
    maxAttempts: 2,
    backoff: new ExponentialBackoff({ initialDelay: 50 }),
  });
  private isHeldOpen = false;
  private state = 'closed';

  constructor(host: string) {
    this.labels = { driver: 'docker', host };
    this.bulkheads = { normal: this.newBulkhead('normal'), urgent: this.newBulkhead('urgent') };
    this.breaker.onStateChange(() => this.report());
    this.retries.onRetry(({ delay }) => retryDelays.observe(this.labels, delay / SECOND_MS));
    breakerOpen.set(this.labels, 0);
    refusals.inc(this.labels, 0);
    inUse.add(this);
  }

  async guard<T>(isUrgent: boolean, call: () => Promise<T>): Promise<T> {
    const slots = this.bulkheads[isUrgent ? 'urgent' : 'normal'];
    try {
      return await this.breaker.execute(() => slots.execute(call));
    } catch (error) {
      if (isBrokenCircuitError(error)) this.countRefusal();
      throw error;
    }
  }

  retry<T>(call: () => Promise<T>): Promise<T> {
    return this.retries.execute(call);
  }

  /**
   * Reports the breaker as open while the engine fails its probes. The caller then refuses calls
   * itself, and counts them.
   */
  holdOpen(isHeldOpen: boolean): void {
    this.isHeldOpen = isHeldOpen;
    this.report();
  }

  countRefusal(): void {
    refusals.inc(this.labels);
  }

  bulkheadUse() {
    return Object.entries(this.bulkheads).flatMap(([name, { executionSlots, queueSlots }]) => [
      { ...this.labels, bulkhead: name, state: 'running', value: CALLS_AT_ONCE - executionSlots },
      { ...this.labels, bulkhead: name, state: 'waiting', value: CALLS_WAITING - queueSlots },
    ]);
  }

  close(): void {
    inUse.delete(this);
    breakerOpen.remove(this.labels);
  }

  private newBulkhead(name: string): BulkheadPolicy {
    const labels = { ...this.labels, bulkhead: name };
    const policy = bulkhead(CALLS_AT_ONCE, CALLS_WAITING);
    policy.onReject(() => rejections.inc(labels));
    rejections.inc(labels, 0);
    return policy;
  }

  private report(): void {
    const state = this.isHeldOpen ? 'open' : STATES[this.breaker.state];
    if (state !== this.state) transitions.inc({ ...this.labels, state });
    this.state = state;
    breakerOpen.set(this.labels, Number(state !== 'closed'));
  }
}
