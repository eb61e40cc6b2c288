import { MINUTE_MS, SECOND_MS } from '#platform';
import type { Instance } from '#resources/instances';
import type { RegisteredTargets } from '#resources/load-balancers';
import type { Pacing } from '../../groups/group.entity.js';
import type { Member } from '../member.entity.js';

/** Docker's delays between this many restarts add up to a few seconds. */
const CRASH_LOOP_RESTARTS = 5;
/** An unready member is observed far more often than this, unless a worker or a host is down. */
const OBSERVATION_GAP_MS = 15 * SECOND_MS;
const RECENT_CRASH_MS = MINUTE_MS;

export const hasCrashedRecently = ({ restarts, since }: Member, nowMs: number): boolean =>
  restarts > 0 && nowMs - since.getTime() < RECENT_CRASH_MS;

/** The member's launch has succeeded, and the member is ready and has not crashed recently. */
export const isStable = (member: Member, nowMs: number): boolean =>
  member.isProven && member.state === 'ready' && !hasCrashedRecently(member, nowMs);

export interface ObservedMember {
  instance: Instance;
  /** Undefined for a group without a balancer. */
  balancer?: RegisteredTargets;
  isEngineUp: boolean;
  /** The member's host is being drained, and a replacement could run elsewhere. */
  isEvicted: boolean;
}

export interface MemberReview {
  /** The member, with its newly observed state. */
  member: Member;
  /** Why the member must be replaced, if it must. */
  fault?: string;
  /** The member is ready, and not yet a target of the balancer. */
  needsRegistration: boolean;
  /** The balancer's open connections to the member. */
  connections: number;
  isEvicted?: boolean;
  /** A credential or a secret has changed since the member was launched. */
  hasOldVariables?: boolean;
  /** Why no host has capacity for the member, while none has. */
  capacityShortage?: string;
}

/** Works out a member's state from its instance and its balancer target. */
export function reviewMember(
  before: Member,
  observed: ObservedMember,
  pacing: Pacing,
  now: Date,
): MemberReview {
  const { instance, balancer, isEvicted } = observed;
  const member = { ...before };
  const connections = balancer?.targets.get(member.id)?.connections ?? 0;
  if (before.state === 'leaving') return { member, connections, needsRegistration: false };
  if (instance.deletedAt) {
    Object.assign(member, { state: 'leaving', stateReason: 'Its instance was deleted.' });
    return { member, connections, needsRegistration: false };
  }

  const unreadyReason = unreadyReasonOf(member, observed);
  if (!unreadyReason) member.state = 'ready';
  else if (before.state !== 'starting') member.state = 'unready';
  member.stateReason = unreadyReason ?? '';
  member.restarts = instance.restarts;
  member.containerId = instance.status === 'RUNNING' ? instance.containerId : null;
  member.hostId = member.containerId && instance.hostId;
  member.size = instance.limits ?? before.size;

  const restartsTimer = unreadyReason
    ? isTimeoutSuspended(before, observed, now)
    : member.restarts !== before.restarts;
  if (restartsTimer || member.state !== before.state) member.since = now;
  if (unreadyReason) member.watchedAt = now;
  const secondsInState = (now.getTime() - member.since.getTime()) / SECOND_MS;
  member.isProven ||= !unreadyReason && secondsInState >= pacing.min_ready_seconds;

  const timeoutSeconds =
    member.state === 'starting' ? pacing.start_timeout_seconds : pacing.unready_timeout_seconds;
  const isCrashLooping = !member.isProven && member.restarts >= CRASH_LOOP_RESTARTS;
  let fault = stopReasonOf(instance);
  if (isCrashLooping) fault ??= instance.statusReason ?? 'It keeps restarting.';
  if (unreadyReason && secondsInState >= timeoutSeconds) {
    fault ??= `It was not ready for ${timeoutSeconds} s. ${unreadyReason}`;
  }

  return {
    member,
    fault,
    connections,
    isEvicted,
    needsRegistration: !fault && instance.isReady && balancer?.targets.has(member.id) === false,
    capacityShortage: instance.awaitsCapacity ? (instance.statusReason ?? undefined) : undefined,
  };
}

/** A timeout runs only while the member could have become ready, and could have been seen to. */
function isTimeoutSuspended({ watchedAt }: Member, observed: ObservedMember, now: Date): boolean {
  const { instance, balancer, isEngineUp } = observed;
  const wasUnobserved = now.getTime() - watchedAt.getTime() > OBSERVATION_GAP_MS;
  const awaitsBalancer = instance.isReady && balancer?.hasFreshReading === false;
  return wasUnobserved || !isEngineUp || instance.awaitsCapacity || awaitsBalancer;
}

function unreadyReasonOf(
  member: Member,
  { instance, balancer }: ObservedMember,
): string | undefined {
  if (!instance.isReady) return instance.statusReason ?? 'It is starting.';
  if (!balancer) return undefined;
  const target = balancer.targets.get(member.id);
  if (target?.health === 'healthy') return undefined;
  return target?.health === 'unhealthy'
    ? `It fails the balancer's check on port ${member.targetPort}: ${target.healthReason}`
    : 'It is joining the balancer.';
}

/** Why the instance has stopped for good, if it has. */
function stopReasonOf({ wanted, status, statusReason }: Instance): string | undefined {
  if (wanted === 'running' && status !== 'ERROR') return undefined;
  return statusReason ?? `It is ${wanted}.`;
}
