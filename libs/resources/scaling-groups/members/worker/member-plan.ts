import { activeTemplate, isReplacing, mayLaunch } from '../../groups/group.entity.js';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { hasExclusiveVolumes } from '../../templates/template.js';
import { retryAtMs } from './launch-backoff.js';
import { isStable } from './member-review.js';
import type { MemberReview } from './member-review.js';

/** `count` of the members in `among` are to be removed. None of them is protected. */
export interface Surplus {
  among: MemberReview[];
  count: number;
  reason: string;
}

export interface MemberPlan {
  /** These members are removed even if they are protected. */
  forcedRemovals: { review: MemberReview; reason: string }[];
  surplus: Surplus[];
  launches: number;
  /** One member is to be launched from the new template, beside the others. */
  needsCanary?: boolean;
}

function forcedRemovalReason(group: ScalingGroup, { member, fault }: MemberReview) {
  if (group.deletedAt) return 'Its group is being deleted.';
  const isFromHaltedTemplate = group.haltReason !== null && member.templateId === group.template.id;
  const hasFailed = isFromHaltedTemplate && (!member.isProven || group.rolloutPhase === 'canary');
  return fault ?? (hasFailed ? 'Its rollout has halted.' : undefined);
}

/** Decides which members to remove and how many to launch, to approach the desired state. */
export function planMembers(
  group: ScalingGroup,
  reviews: MemberReview[],
  nowMs: number,
): MemberPlan {
  const { desiredCount: desired, template, haltReason } = group;
  const present = reviews.filter(({ member }) => member.state !== 'leaving');
  const forcedRemovals = present.flatMap((review) => {
    const reason = forcedRemovalReason(group, review);
    return reason ? [{ review, reason }] : [];
  });
  if (group.deletedAt) return { forcedRemovals, surplus: [], launches: 0 };

  const isTrying = group.rolloutPhase === 'canary' && haltReason === null;
  const isCanary = ({ member }: MemberReview) => isTrying && member.templateId === template.id;
  const remaining = present.filter((it) => !forcedRemovalReason(group, it) && !isCanary(it));
  const isOutdated = ({ member }: MemberReview) =>
    isReplacing(group) && member.templateId !== template.id;
  const needsReplacing = (review: MemberReview) =>
    !review.member.isProtected &&
    (review.isEvicted === true || review.hasOldVariables === true || isOutdated(review));
  const old = remaining.filter(needsReplacing);
  const current = remaining.filter((review) => !needsReplacing(review));
  const stable = current.filter(({ member }) => isStable(member, nowMs));
  const mayOverlap = !hasExclusiveVolumes(activeTemplate(group));

  // An old member is removed only once a new one serves in its place.
  const oldNeeded = mayOverlap ? Math.max(desired - stable.length, 0) : 0;
  const unprotected = current.filter(({ member }) => !member.isProtected);
  const excess = Math.min(current.length - desired, unprotected.length);
  const replacementReason = old.some(isOutdated)
    ? 'It is from an earlier template.'
    : old.every(({ isEvicted }) => isEvicted)
      ? 'Its host is being drained.'
      : 'Its credentials or secrets have changed.';
  const surplus = [
    { among: old, count: old.length - oldNeeded, reason: replacementReason },
    { among: unprotected, count: excess, reason: 'Its group is scaling in.' },
  ].filter(({ count }) => count > 0);

  const missing = Math.max(desired - current.length, 0);
  const surge = Math.ceil((desired * group.pacing.max_surge_percent) / 100);
  const kept = current.length + Math.min(old.length, oldNeeded);
  const launchLimits = [missing, mayOverlap ? desired + surge - kept : desired - reviews.length];
  // After a failure, members are launched one at a time until one succeeds.
  if (group.failureCount > 0) {
    launchLimits.push(1 - current.filter(({ member }) => !member.isProven).length);
  }
  if (nowMs < retryAtMs(group) || !mayLaunch(group))
    return { forcedRemovals, surplus, launches: 0 };
  const launches = Math.max(Math.min(...launchLimits), 0);
  return { forcedRemovals, surplus, launches, needsCanary: isTrying && !reviews.some(isCanary) };
}
