import { Injectable } from '@nestjs/common';
import { Haproxy, nameOf } from '#drivers';
import { onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { Confirmations } from '#resources/model';
import { BALANCER, hasFreshReading } from '../load-balancer.entity.js';
import type { LoadBalancer } from '../load-balancer.entity.js';
import { LoadBalancersStore } from '../load-balancers.store.js';
import type { Target } from '../target.entity.js';
import { isOnRecord } from './reading.js';
import { ReadingRecorder } from './reading-recorder.js';
import { commandsFor } from './target-rules.js';
import type { BalancerObservation } from './target-rules.js';
import { ErrorRates } from './error-rates.js';
import { TrafficMeter } from './traffic-meter.js';

/** An unchanged reading is confirmed at every third poll. */
const POLLS_PER_CONFIRMATION = 3;

/**
 * Polls every balancer's traffic and health, and records what has changed. A balancer whose HAProxy
 * differs from its rows is made due.
 */
@Injectable()
export class BalancerWatchTask extends LeaderTask {
  readonly everyMs = 0.75 * SECOND_MS;
  private readonly polls = new Polls('a load balancer');
  private round = 0;

  constructor(
    private readonly store: LoadBalancersStore,
    private readonly ledger: Ledger,
    private readonly haproxy: Haproxy,
    private readonly readings: ReadingRecorder,
    private readonly confirmations: Confirmations,
    private readonly meter: TrafficMeter,
    private readonly errorRates: ErrorRates,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    this.round++;
    const active = await this.store.findActive();
    const balancers = active.map(({ lb }) => lb);
    this.meter.keepOnly(term, new Set(balancers.map(({ id }) => id)));
    this.errorRates.keepOnly(term, balancers);
    for (const { lb, targets } of active) {
      if (this.polls.isUnderWay(lb.id)) continue;
      this.polls.start([lb.id], term, () => onHost(lb.hostId, () => this.poll(lb, targets, term)));
    }
  }

  private async poll(lb: LoadBalancer, targets: Target[], term: Term): Promise<void> {
    const nowMs = Date.now();
    const isDraining = targets.some(({ removedAt }) => removedAt);
    const state = await this.haproxy.poll(nameOf({ kind: BALANCER.name, id: lb.id }), isDraining);
    const observation = state && { lb, targets, state, nowMs };
    if (observation) await this.record(observation, term);
    const hasDrifted = !observation || commandsFor(observation).length > 0;
    if (hasDrifted) await this.ledger.nudge(BALANCER.name, [lb.id], true);
  }

  private async record(observation: BalancerObservation, term: Term): Promise<void> {
    this.errorRates.record(observation, this.meter.count(observation));
    if (!isOnRecord(observation)) return term.write(() => this.readings.record(observation));
    const { lb, nowMs } = observation;
    if (this.round % POLLS_PER_CONFIRMATION !== 0 && hasFreshReading(lb)) return;
    await this.confirmations.record({
      resourceId: lb.id,
      confirmedAt: new Date(nowMs),
      counter: lb.requestCount,
    });
  }
}
