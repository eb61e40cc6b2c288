import { Injectable } from '@nestjs/common';
import { InstanceDependents } from '#resources/instances';
import { LoadBalancer } from '../load-balancer.entity.js';
import { LoadBalancersStore } from '../load-balancers.store.js';
import { healthOf } from './target-rules.js';
import type { BalancerObservation } from './target-rules.js';

/** Records a balancer's traffic and its targets' health, unless a later reading is on record. */
@Injectable()
export class ReadingRecorder {
  constructor(
    private readonly store: LoadBalancersStore,
    private readonly dependents: InstanceDependents,
  ) {}

  /** Call this in a fenced transaction. `nowMs` is from before HAProxy was polled. */
  async record(observation: BalancerObservation): Promise<void> {
    const { lb, targets, state, nowMs } = observation;
    const healths = targets.map((target) => {
      const health = healthOf(observation, target);
      const finding = state.servers[target.slot]?.checkResult;
      return { id: target.id, health, reason: health === 'unhealthy' ? `${finding}.` : '' };
    });
    const targetCounts: LoadBalancer['targetCounts'] = {};
    for (const target of targets.filter(({ removedAt }) => !removedAt)) {
      const health = healthOf(observation, target);
      targetCounts[health] = (targetCounts[health] ?? 0) + 1;
    }
    const changedIds = await this.store.recordReading(lb.id, {
      readAt: new Date(nowMs),
      requestsPerSecond: state.rate,
      openConnections: state.connections,
      requestCount: state.total,
      targetConnections: state.servers.map(({ connections }) => connections),
      readHoldSeconds: state.holdSeconds,
      targetCounts,
      targets: healths,
    });
    this.dependents.notifyChanged(changedIds);
  }
}
