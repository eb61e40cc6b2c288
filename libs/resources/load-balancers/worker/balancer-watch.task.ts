import { Injectable } from '@nestjs/common';
import { bulkhead } from 'cockatiel';
import { In } from 'typeorm';
import { Haproxy, nameOf } from '#drivers';
import { Database, log, onHost, Outage, SECOND_MS } from '#platform';
import { LeaderTask, Ledger, awaitAll } from '#reconcile';
import type { Term } from '#reconcile';
import { BALANCER, LoadBalancer } from '../load-balancer.entity.js';
import { Target } from '../target.entity.js';
import { ReadingRecorder } from './reading-recorder.js';
import { commandsFor } from './target-rules.js';

const READS_AT_ONCE = 4;

/**
 * Polls every balancer's traffic and health. A balancer whose HAProxy differs from its rows is made
 * due.
 */
@Injectable()
export class BalancerWatchTask extends LeaderTask {
  readonly everyMs = 0.75 * SECOND_MS;
  private readonly busyHosts = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly haproxy: Haproxy,
    private readonly readings: ReadingRecorder,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const active = await this.db.unscoped(LoadBalancer).findBy({ status: 'ACTIVE' });
    if (active.length === 0) return;
    const targets = await this.db.unscoped(Target).findBy({ lbId: In(active.map(({ id }) => id)) });
    // Not awaited, so that a slow host makes only its own balancers' readings late.
    for (const hostId of new Set(active.map((lb) => lb.hostId))) {
      if (this.busyHosts.has(hostId)) continue;
      this.busyHosts.add(hostId);
      const own = active.filter((lb) => lb.hostId === hostId);
      void onHost(hostId, () => this.readAll(own, targets, term))
        .catch((err: unknown) => {
          const isExpected = err instanceof Outage || term.signal.aborted;
          log[isExpected ? 'debug' : 'warn']({ err }, 'balancers were not read');
        })
        .finally(() => this.busyHosts.delete(hostId));
    }
  }

  private readAll(balancers: LoadBalancer[], targets: Target[], term: Term): Promise<void> {
    const slots = bulkhead(READS_AT_ONCE, Infinity);
    const targetsOf = ({ id }: LoadBalancer) => targets.filter(({ lbId }) => lbId === id);
    return awaitAll(balancers.map((lb) => slots.execute(() => this.read(lb, targetsOf(lb), term))));
  }

  private async read(lb: LoadBalancer, targets: Target[], term: Term): Promise<void> {
    const nowMs = Date.now();
    const state = await this.haproxy.runCommands(nameOf({ kind: BALANCER.name, id: lb.id }));
    const observation = state && { lb, targets, state, nowMs };
    if (observation) await term.write(() => this.readings.record(observation));
    const hasDrifted = !observation || commandsFor(observation).length > 0;
    if (hasDrifted) await this.ledger.nudge(BALANCER.name, [lb.id], true);
  }
}
