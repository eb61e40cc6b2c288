import { SECOND_MS } from '#platform';
import { again, done } from '#reconcile';
import type { Outcome } from '#reconcile';
import type { RegisteredTargets } from '#resources/load-balancers';
import type { Member } from '../../members/member.entity.js';
import { retryAtMs } from '../../members/worker/launch-backoff.js';
import { hasCrashedRecently, isStable } from '../../members/worker/member-review.js';
import { isReplacing, mayLaunch } from '../group.entity.js';
import type { GroupCondition, RolloutPhase, ScalingGroup } from '../group.entity.js';

// A change to a member wakes its group. These rechecks are for deadlines, and for a lost wake-up.
const HOLD_RECHECK_MS = 200;
const BUSY_RECHECK_MS = SECOND_MS;
const REFUSED_RECHECK_MS = 3 * SECOND_MS;
const STEADY_RECHECK_MS = 30 * SECOND_MS;

const GATE_REASONS: Record<RolloutPhase, string[]> = {
  release: ['Its release command has not ended.'],
  canary: ['One new member is being tried beside the old ones.'],
  members: [],
};

/** A group at the end of a reconcile. */
export interface GroupState {
  group: ScalingGroup;
  /** The members, after this run's launches and removals. */
  members: Member[];
  /** The ids of the members that were launched with credentials or secrets which have changed. */
  withOldVariables: Set<string>;
  /** The limits that refused a launch, or a registration with the balancer, in this run. */
  refusals: GroupCondition[];
  /** Undefined for a group without a balancer. */
  balancer?: RegisteredTargets;
  nowMs: number;
}

interface Counts {
  /** The members that are not leaving. Each of the other counts is of these. */
  staying: number;
  ready: number;
  /** The desired count, or the number of protected members if that is higher. */
  wanted: number;
  toReplace: number;
}

/** The status to write to a group's row after a run, and when to reconcile the group again. */
export function groupStatusOf(state: GroupState) {
  const { group, members } = state;
  const staying = members.filter((member) => member.state !== 'leaving');
  const outdated = staying.filter(({ templateId }) => templateId !== group.template.id);
  const isToReplace = ({ id, templateId, isProtected }: Member) =>
    !isProtected &&
    (state.withOldVariables.has(id) || (isReplacing(group) && templateId !== group.template.id));
  const counts: Counts = {
    staying: staying.length,
    ready: staying.filter((member) => member.state === 'ready').length,
    wanted: Math.max(group.desiredCount, staying.filter(({ isProtected }) => isProtected).length),
    toReplace: staying.filter(isToReplace).length,
  };

  const conditions = group.deletedAt ? [] : conditionsOf(state, staying);
  const pending = pendingWorkOf(state, counts);
  const reason = [...conditions.map(({ message }) => message), ...pending].join(' ');
  const status = {
    conditions,
    statusReason: reason || null,
    isConverged: pending.length === 0,
    runningCount: staying.filter(({ containerId }) => containerId !== null).length,
    readyCount: counts.ready,
    unreadyCount: staying.filter((member) => member.state === 'unready').length,
    outdatedCount: outdated.length,
  };
  return { status, reason, outcome: outcomeFor(state, counts, status.isConverged, reason) };
}

function conditionsOf({ group, refusals, balancer, nowMs }: GroupState, staying: Member[]) {
  const { desiredCount, failureCount, lastFailure, haltReason, template } = group;
  const isOutdated = ({ templateId }: Member) => templateId !== template.id;
  const conditions = [...refusals];

  if (haltReason !== null) {
    const cause = group.rolloutPhase === 'members' ? ', since a member from it failed' : '';
    const message = `Template ${template.number} is not used${cause}. ${haltReason}`;
    conditions.push({ type: 'RolloutHalted', message });
  }

  const isShort = staying.filter(({ state }) => state === 'ready').length < desiredCount;
  // A rollout that began before any template had worked cannot halt, and so keeps trying.
  const isRollingOut = isReplacing(group) && staying.some(isOutdated);
  const isFailing = failureCount > 0 && lastFailure !== null && lastFailure !== haltReason;
  if (isFailing && (isShort || isRollingOut)) {
    conditions.push({ type: 'LaunchFailing', message: `The last launch failed. ${lastFailure}` });
  }

  if (balancer?.hasFreshReading === false) {
    conditions.push({
      type: 'BalancerUnavailable',
      message: 'Its load balancer is not answering.',
    });
  }

  const crashed = staying.find((member) => hasCrashedRecently(member, nowMs));
  if (crashed) {
    const message = `${crashed.name} has crashed lately. Its restarts: ${crashed.restarts}.`;
    conditions.push({ type: 'MembersRestarting', message });
  }

  const protectedMembers = staying.filter(({ isProtected }) => isProtected);
  const blocksRollout = isReplacing(group) && protectedMembers.some(isOutdated);
  if (protectedMembers.length > desiredCount || blocksRollout) {
    const message = 'Some members stay only because they are protected.';
    conditions.push({ type: 'MembersProtected', message });
  }
  return conditions;
}

/** The balancer has not yet been seen to apply the group's `hold_seconds`. */
const isHoldPending = ({ group, balancer }: GroupState) =>
  balancer?.isHoldSet === false && !group.deletedAt;

/** One sentence for each thing that must still happen before the group has converged. */
function pendingWorkOf(state: GroupState, { staying, ready, wanted, toReplace }: Counts): string[] {
  const { group, members } = state;
  const unready = members.find((member) => ['starting', 'unready'].includes(member.state));
  const pending: string[] = [];
  if (!group.haltReason && !group.deletedAt) pending.push(...GATE_REASONS[group.rolloutPhase]);
  if (isHoldPending(state)) pending.push('Its balancer is being told how long to hold clients.');
  if (ready < wanted && !group.deletedAt) pending.push(`${ready} of ${wanted} members are ready.`);
  if (unready) pending.push(`${unready.name}: ${unready.stateReason}`);
  if (toReplace > 0) pending.push(`Members to replace: ${toReplace}.`);
  if (members.length > staying) pending.push(`Members leaving: ${members.length - staying}.`);
  const isExcess = staying > wanted && toReplace === 0 && group.rolloutPhase !== 'canary';
  if (isExcess) pending.push(`Excess members: ${staying - wanted}.`);
  return pending;
}

/** `done` answers a request that waits: once its change is complete, or is known to be stuck. */
function outcomeFor(
  state: GroupState,
  counts: Counts,
  isConverged: boolean,
  reason: string,
): Outcome {
  const { group, members, refusals, balancer, nowMs } = state;
  if (isHoldPending(state) && balancer?.hasFreshReading) return again(HOLD_RECHECK_MS, reason);

  const needsLaunches = counts.ready < counts.wanted || counts.toReplace > 0;
  const cannotLaunch = group.failureCount > 0 || (group.haltReason !== null && !mayLaunch(group));
  const isStuck = refusals.length > 0 || (cannotLaunch && needsLaunches);
  if (!isConverged && !isStuck) return again(BUSY_RECHECK_MS, reason);

  if (!members.every((member) => isStable(member, nowMs))) return done(BUSY_RECHECK_MS);
  if (!isStuck) return done(STEADY_RECHECK_MS);
  const backoffLeftMs = retryAtMs(group) - nowMs;
  return done(backoffLeftMs > 0 ? Math.min(backoffLeftMs, STEADY_RECHECK_MS) : REFUSED_RECHECK_MS);
}
