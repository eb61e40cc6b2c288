import { MINUTE_MS, SECOND_MS } from '#platform';
import type { Instance } from '#resources/instances';
import type { Backing } from '#resources/load-balancers';
import type { Pacing } from '../../groups/group.entity.js';
import type { Member } from '../member.entity.js';

/** The engine's delays between these add up to a few seconds. */
const CRASH_LOOP_RESTARTS = 5;
/** A member with a deadline is looked at far more often than this, unless something is away. */
const UNWATCHED_MS = 15 * SECOND_MS;
const SHAKY_MS = MINUTE_MS;

/** It has crashed, and has not stayed up for long since. */
export const isShaky = ({ restarts, since }: Member, nowMs: number): boolean =>
  restarts > 0 && nowMs - since.getTime() < SHAKY_MS;

export interface Sighting {
  instance: Instance;
  /** Undefined for a group without a balancer. */
  backing?: Backing;
  isEngineUp: boolean;
  /** Its host is being drained, and another member could run elsewhere. */
  isDisplaced?: boolean;
}

export interface Review {
  /** As it now stands. */
  member: Member;
  /** Why it must be replaced, if it must. */
  fault?: string;
  /** It is ready, and not yet a target of the balancer. */
  mustJoin: boolean;
  /** The connections that the balancer has with it. */
  connections: number;
  isDisplaced?: boolean;
  /** Why no host takes it, while none does. */
  lackOfRoom?: string;
}

function unreadiness(member: Member, { instance, backing }: Sighting): string | undefined {
  if (!instance.isReady) return instance.statusReason ?? 'It is starting.';
  if (!backing) return undefined;
  const target = backing.targets.get(member.id);
  if (target?.health === 'healthy') return undefined;
  return target?.health === 'unhealthy'
    ? `It fails the balancer's check on port ${member.targetPort}: ${target.healthReason}`
    : 'It is joining the balancer.';
}

function deathOf({ wanted, status, statusReason }: Instance): string | undefined {
  if (wanted === 'running' && status !== 'ERROR') return undefined;
  return statusReason ?? `It is ${wanted}.`;
}

/** What a look at its instance and its balancer says of a member. */
export function review(before: Member, sighting: Sighting, pacing: Pacing, now: Date): Review {
  const { instance, backing, isEngineUp, isDisplaced } = sighting;
  const member = { ...before };
  const connections = backing?.targets.get(member.id)?.connections ?? 0;
  if (before.state === 'leaving') return { member, connections, mustJoin: false };
  if (instance.deletedAt) {
    Object.assign(member, { state: 'leaving', stateReason: 'Its instance was deleted.' });
    return { member, connections, mustJoin: false };
  }

  const unready = unreadiness(member, sighting);
  member.state = !unready ? 'ready' : before.state === 'starting' ? 'starting' : 'unready';
  member.stateReason = unready ?? '';
  member.restarts = instance.restarts;
  member.containerId = instance.status === 'RUNNING' ? instance.containerId : null;
  member.hostId = member.containerId && instance.hostId;
  member.size = instance.limits ?? before.size;

  // A deadline runs only while the member could have been seen to meet it.
  const wasUnwatched = now.getTime() - before.watchedAt.getTime() > UNWATCHED_MS;
  const isAfresh = unready
    ? wasUnwatched ||
      !isEngineUp ||
      instance.awaitsRoom ||
      (instance.isReady && backing?.isRead === false)
    : member.restarts !== before.restarts;
  if (isAfresh || member.state !== before.state) member.since = now;
  if (unready) member.watchedAt = now;

  const seconds = (now.getTime() - member.since.getTime()) / SECOND_MS;
  member.isProven ||= !unready && seconds >= pacing.min_ready_seconds;
  const limit =
    member.state === 'starting' ? pacing.start_timeout_seconds : pacing.unready_timeout_seconds;
  const isLooping = !member.isProven && member.restarts >= CRASH_LOOP_RESTARTS;
  let fault = deathOf(instance);
  if (isLooping) fault ??= instance.statusReason ?? 'It keeps restarting.';
  if (unready && seconds >= limit) fault ??= `It was not ready for ${limit} s. ${unready}`;

  const mustJoin = !fault && instance.isReady && backing?.targets.has(member.id) === false;
  const lackOfRoom = instance.awaitsRoom ? (instance.statusReason ?? '') : undefined;
  return { member, fault, mustJoin, connections, isDisplaced, lackOfRoom };
}
