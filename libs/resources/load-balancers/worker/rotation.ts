import { RUNTIME_COMMANDS, isServing } from '#drivers';
import type { BalancerSpec, BalancerState } from '#drivers';
import { SECOND_MS } from '#platform';
import type { LoadBalancer } from '../load-balancer.entity.js';
import { MAX_TARGETS } from '../target.entity.js';
import type { Target } from '../target.entity.js';

/** Beyond one interval: enough for the second of two checks, and for a connection to time out. */
const VERDICT_MARGIN_MS = 1.5 * SECOND_MS;

/** A balancer's rows and its HAProxy, at one time. */
export interface Rotation {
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

/** A new target begins as down, which is no verdict until its checks have had their time. */
export function healthOf(rotation: Rotation, target: Target): Target['health'] {
  const { lb, state, nowMs } = rotation;
  const server = state.servers[target.slot];
  if (!isServing(server, target) || server?.isUp === undefined) return 'unknown';
  if (server.isUp) return 'healthy';
  const checkedMs = nowMs - (target.joinedAt?.getTime() ?? nowMs);
  return checkedMs < intervalMsOf(lb) + VERDICT_MARGIN_MS ? 'unknown' : 'unhealthy';
}

export const awaitingVerdict = (rotation: Rotation): Target[] =>
  rotation.targets.filter((it) => isStaying(it) && healthOf(rotation, it) === 'unknown');

export const toJoin = ({ targets, state }: Rotation): Target[] =>
  targets.filter((target) => isStaying(target) && !isServing(state.servers[target.slot], target));

/** New targets of a balancer that may be holding clients, since it has no other for them. */
export const awaited = (lb: LoadBalancer, targets: Target[]): Target[] =>
  lb.holdSeconds > 0 && !targets.some((it) => isStaying(it) && it.health === 'healthy')
    ? targets.filter((it) => isStaying(it) && !it.joinedAt)
    : [];

/** Removed targets that have nothing left in hand. */
export const drained = ({ targets, state }: Rotation): Target[] =>
  targets.filter((target) => {
    const server = state.servers[target.slot];
    return !isStaying(target) && !server?.isEnabled && !server?.connections;
  });

/** What makes HAProxy match the rows. Empty if it does. */
export function commandsFor(rotation: Rotation): string[] {
  const { lb, targets, state, nowMs } = rotation;
  // Removed targets serve on while all that would replace them are still being checked.
  const isHandingOver =
    awaitingVerdict(rotation).length > 0 &&
    !targets.some((target) => isStaying(target) && healthOf(rotation, target) === 'healthy');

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
  return [...hold, ...toJoin(rotation).map(RUNTIME_COMMANDS.enable), ...leaving];
}
