import { isServing, RUNTIME_COMMANDS, serverIn } from '#drivers';
import type { BalancerSpec, BalancerState } from '#drivers';
import { SECOND_MS } from '#platform';
import type { LoadBalancer } from '../load-balancer.entity.js';
import { MAX_TARGETS } from '../target.entity.js';
import type { Target } from '../target.entity.js';

/**
 * Added to one interval, this is enough for the second of two checks, and for a connection to time
 * out.
 */
const HEALTH_CHECK_MARGIN_MS = 1.5 * SECOND_MS;

/** A balancer's rows and its HAProxy, at one time. */
export interface BalancerObservation {
  lb: LoadBalancer;
  targets: Target[];
  state: BalancerState;
  nowMs: number;
}

const isStaying = ({ removedAt }: Target) => removedAt === null;
const intervalMsOf = (lb: LoadBalancer) => Math.round(lb.healthCheck.interval_seconds * SECOND_MS);

export const isOverdue = ({ drainSeconds }: LoadBalancer, since: Date, nowMs: number): boolean =>
  nowMs - since.getTime() >= drainSeconds * SECOND_MS;

export const specOf = (lb: LoadBalancer, targets: Target[]): BalancerSpec => ({
  protocol: lb.protocol,
  algorithm: lb.algorithm,
  port: lb.port,
  check: { path: lb.healthCheck.path, intervalMs: intervalMsOf(lb) },
  holdSeconds: lb.holdSeconds,
  slots: MAX_TARGETS,
  servers: targets.filter(isStaying),
});

/**
 * HAProxy reports a new target as down, which counts as unhealthy only once its checks have had
 * their time.
 */
export function healthOf(observation: BalancerObservation, target: Target): Target['health'] {
  const { lb, state, nowMs } = observation;
  const server = serverIn(state, target.slot);
  if (!isServing(server, target) || server?.isUp === undefined) return 'unknown';
  if (server.isUp) return 'healthy';
  const checkedMs = nowMs - (target.joinedAt?.getTime() ?? nowMs);
  return checkedMs < intervalMsOf(lb) + HEALTH_CHECK_MARGIN_MS ? 'unknown' : 'unhealthy';
}

export const awaitingHealthCheck = (observation: BalancerObservation): Target[] =>
  observation.targets.filter((it) => isStaying(it) && healthOf(observation, it) === 'unknown');

export const toJoin = ({ targets, state }: BalancerObservation): Target[] =>
  targets.filter((target) => isStaying(target) && !isServing(serverIn(state, target.slot), target));

/** The new targets of a balancer that may be holding clients, since it has no healthy target. */
export const urgentlyNeeded = (lb: LoadBalancer, targets: Target[]): Target[] =>
  lb.holdSeconds > 0 && !targets.some((it) => isStaying(it) && it.health === 'healthy')
    ? targets.filter((it) => isStaying(it) && !it.joinedAt)
    : [];

/** Removed targets that have no open connection left. */
export const drained = ({ targets, state }: BalancerObservation): Target[] =>
  targets.filter((target) => {
    const server = serverIn(state, target.slot);
    return !isStaying(target) && !server?.isEnabled && !server?.connections;
  });

/** Removed targets that have answered their last request, and still have WebSockets open. */
export const withOnlyUpgraded = ({ targets, state }: BalancerObservation): Target[] =>
  targets.filter((target) => {
    const server = serverIn(state, target.slot);
    if (isStaying(target) || !server || server.isEnabled) return false;
    return server.upgraded > 0 && server.upgraded >= server.connections;
  });

/** The runtime commands that make HAProxy match the rows. Empty if it does. */
export function commandsFor(observation: BalancerObservation): string[] {
  const { lb, targets, state, nowMs } = observation;
  // Removed targets keep serving while all their replacements are still being checked.
  const isHandingOver =
    awaitingHealthCheck(observation).length > 0 &&
    !targets.some((target) => isStaying(target) && healthOf(observation, target) === 'healthy');

  const leaving = state.servers.flatMap(({ slot, isEnabled, connections }) => {
    const target = targets.find((it) => it.slot === slot);
    if (target && isStaying(target)) return [];
    const hasTime = target?.removedAt && !isOverdue(lb, target.removedAt, nowMs);
    if (hasTime && isHandingOver) return [];
    return [
      ...(isEnabled ? [RUNTIME_COMMANDS.drain(slot)] : []),
      ...(connections > 0 && !hasTime ? [RUNTIME_COMMANDS.shutdownSessions(slot)] : []),
    ];
  });
  const hold = state.holdSeconds === lb.holdSeconds ? [] : [RUNTIME_COMMANDS.hold(lb.holdSeconds)];
  return [...hold, ...toJoin(observation).map(RUNTIME_COMMANDS.enable), ...leaving];
}
