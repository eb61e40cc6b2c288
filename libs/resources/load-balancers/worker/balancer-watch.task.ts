import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Haproxy, nameOf } from '#drivers';
import { Database, onHost, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { Confirmations } from '#resources/model';
import { BALANCER, hasFreshReading, LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';
import { isOnRecord } from './reading.js';
import { ReadingRecorder } from './reading-recorder.js';
import { commandsFor } from './target-rules.js';
import type { BalancerObservation } from './target-rules.js';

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
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly haproxy: Haproxy,
    private readonly readings: ReadingRecorder,
    private readonly confirmations: Confirmations,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    this.round++;
    const active = await this.db.unscoped(LoadBalancer).findBy({ status: 'ACTIVE' });
    if (active.length === 0) return;
    const targets = await this.db.unscoped(Target).findBy({ lbId: In(active.map(({ id }) => id)) });
    for (const lb of active.filter(({ id }) => !this.polls.isUnderWay(id))) {
      const own = targets.filter(({ lbId }) => lbId === lb.id);
      this.polls.start([lb.id], term, () => onHost(lb.hostId, () => this.poll(lb, own, term)));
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
