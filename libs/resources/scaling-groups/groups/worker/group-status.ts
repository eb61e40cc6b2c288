import { SECOND_MS } from '#platform';
import { again, done } from '#reconcile';
import type { Outcome } from '#reconcile';
import type { Backing } from '#resources/load-balancers';
import type { Obstacle, ScalingGroup } from '../group.entity.js';
import type { Member } from '../../members/member.entity.js';
import { retryAtMs } from '../../members/worker/launch-backoff.js';
import { isShaky } from '../../members/worker/member-review.js';

/** Changes to members are announced. These looks are for deadlines, and for a lost notice. */
const HOLD_LOOK_MS = 200;
const BUSY_LOOK_MS = SECOND_MS;
const REFUSED_LOOK_MS = 3 * SECOND_MS;
const STEADY_LOOK_MS = 30 * SECOND_MS;

export interface Situation {
  group: ScalingGroup;
  /** After this run's moves. */
  members: Member[];
  /** What refused a launch or a join in this run. */
  refusals: Obstacle[];
  backing?: Backing;
  nowMs: number;
}

function obstaclesOf({ group, members, refusals, backing, nowMs }: Situation): Obstacle[] {
  const { desiredCount, failureCount, lastFailure, haltReason, template } = group;
  const staying = members.filter(({ state }) => state !== 'leaving');
  const guarded = staying.filter(({ isProtected }) => isProtected);
  const isShort = staying.filter(({ state }) => state === 'ready').length < desiredCount;
  // A rollout that began before any template had worked cannot halt, and so keeps trying.
  const isRollingOut = !haltReason && staying.some(({ templateId }) => templateId !== template.id);
  const shaky = staying.find((member) => isShaky(member, nowMs));
  const isOutdated = guarded.some(({ templateId }) => templateId !== template.id) && !haltReason;
  const messages: Partial<Record<Obstacle['type'], string | false>> = {
    RolloutHalted:
      haltReason !== null &&
      `Template ${template.number} is not used, since a member from it failed. ${haltReason}`,
    LaunchFailing:
      failureCount > 0 &&
      (isShort || isRollingOut) &&
      lastFailure !== haltReason &&
      `The last launch failed. ${lastFailure ?? ''}`,
    BalancerUnavailable: backing?.isRead === false && 'Its load balancer is not answering.',
    MembersRestarting: shaky
      ? `${shaky.name} has crashed lately. Its restarts: ${shaky.restarts}.`
      : false,
    MembersProtected:
      (guarded.length > desiredCount || isOutdated) &&
      'Some members stay only because they are protected.',
  };
  const own = Object.entries(messages).flatMap(([type, message]) =>
    message ? [{ type: type as Obstacle['type'], message }] : [],
  );
  return [...refusals, ...own];
}

/** What a group's row is to say after a run, and when to look again. */
export function summaryOf(situation: Situation): { seen: Partial<ScalingGroup>; outcome: Outcome } {
  const { group, members, refusals, backing, nowMs } = situation;
  const count = (test: (member: Member) => boolean) =>
    members.filter((member) => member.state !== 'leaving' && test(member)).length;
  const isOutdated = ({ templateId }: Member) => templateId !== group.template.id;
  const staying = count(() => true);
  const ready = count(({ state }) => state === 'ready');
  const wanted = Math.max(
    group.desiredCount,
    count(({ isProtected }) => isProtected),
  );
  const toReplace = group.haltReason ? 0 : count((it) => isOutdated(it) && !it.isProtected);
  const obstacles = group.deletedAt ? [] : obstaclesOf(situation);

  const lagging = members.find(({ state }) => state === 'starting' || state === 'unready');
  const isHoldPending = backing?.isHoldSet === false && !group.deletedAt;
  const tasks = [
    isHoldPending && 'Its balancer is being told how long to hold clients.',
    ready < wanted && !group.deletedAt && `${ready} of ${wanted} members are ready.`,
    lagging && `${lagging.name}: ${lagging.stateReason}`,
    toReplace > 0 && `Members to replace: ${toReplace}.`,
    members.length > staying && `Members leaving: ${members.length - staying}.`,
    staying > wanted && toReplace === 0 && `Members too many: ${staying - wanted}.`,
  ].filter((task) => typeof task === 'string');
  const reason = [...obstacles.map(({ message }) => message), ...tasks].join(' ');

  const seen = {
    obstacles,
    statusReason: reason || null,
    isConverged: tasks.length === 0,
    runningCount: count(({ containerId }) => containerId !== null),
    readyCount: ready,
    unreadyCount: count(({ state }) => state === 'unready'),
    outdatedCount: count(isOutdated),
  };
  const isMoving = members.some((it) => it.state !== 'ready' || !it.isProven || isShaky(it, nowMs));
  const backoffMs = retryAtMs(group) - nowMs;
  const isStuck =
    refusals.length > 0 || (group.failureCount > 0 && (ready < wanted || toReplace > 0));
  // Whoever waits for a change is answered once it is done, or is known to be stuck.
  if (isHoldPending && backing.isRead) return { seen, outcome: again(HOLD_LOOK_MS, reason) };
  if (tasks.length > 0 && !isStuck) return { seen, outcome: again(BUSY_LOOK_MS, reason) };
  if (isMoving) return { seen, outcome: done(BUSY_LOOK_MS) };
  const restMs = isStuck ? (backoffMs > 0 ? backoffMs : REFUSED_LOOK_MS) : STEADY_LOOK_MS;
  return { seen, outcome: done(Math.min(restMs, STEADY_LOOK_MS)) };
}
