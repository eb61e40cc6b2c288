// What a poll of HAProxy says of a balancer, and whether its rows say that already. All of it is pure.
import { isDeepStrictEqual } from 'node:util';
import { serverIn } from '#drivers';
import { wouldChange } from '#platform';
import { LoadBalancer } from '../load-balancer.entity.js';
import type { Reading } from '../load-balancers.store.js';
import { healthOf } from './target-rules.js';
import type { BalancerObservation } from './target-rules.js';

export function readingOf(observation: BalancerObservation): Reading {
  const { targets, state, nowMs } = observation;
  const healths = targets.map((target) => {
    const health = healthOf(observation, target);
    const finding = serverIn(state, target.slot)?.checkResult;
    return { id: target.id, health, reason: health === 'unhealthy' ? `${finding}.` : '' };
  });
  const targetCounts: LoadBalancer['targetCounts'] = {};
  const targetResponses: LoadBalancer['targetResponses'] = {};
  for (const target of targets.filter(({ removedAt }) => !removedAt)) {
    const { responses = 0, errors = 0 } = serverIn(state, target.slot) ?? {};
    if (responses > 0) targetResponses[target.slot] = { responses, errors };
    const health = healthOf(observation, target);
    targetCounts[health] = (targetCounts[health] ?? 0) + 1;
  }
  const lastBusySlot = state.servers.findLast(({ connections }) => connections > 0)?.slot ?? -1;
  return {
    readAt: new Date(nowMs),
    requestsPerSecond: state.rate,
    openConnections: state.connections,
    requestCount: state.total,
    targetConnections: Array.from(
      { length: lastBusySlot + 1 },
      (_, slot) => serverIn(state, slot)?.connections ?? 0,
    ),
    readHoldSeconds: state.holdSeconds,
    targetCounts,
    targetResponses,
    targets: healths,
  };
}

export function isOnRecord(observation: BalancerObservation): boolean {
  const { lb } = observation;
  const { targets, ...reading } = readingOf(observation);
  const recorded = observation.targets.map(({ id, health, healthReason: reason }) => ({
    id,
    health,
    reason,
  }));
  if (!lb.readAt || wouldChange(lb, { ...reading, readAt: lb.readAt })) return false;
  return isDeepStrictEqual(targets, recorded);
}
