import { activeTemplate } from '../../groups/group.entity.js';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { isSolitary } from '../../templates/template.js';
import { retryAtMs } from './launch-backoff.js';
import { isShaky } from './member-review.js';
import type { Review } from './member-review.js';

/** `count` of these are to go, and none of them is protected. */
export interface Surplus {
  among: Review[];
  count: number;
  why: string;
}

export interface Plan {
  /** These go whether or not they are protected. */
  doomed: { review: Review; why: string }[];
  surplus: Surplus[];
  launches: number;
}

/** Which members go and how many come, so that a group gets closer to what is wanted. */
export function planOf(group: ScalingGroup, reviews: Review[], nowMs: number): Plan {
  const { desiredCount: desired, template, haltReason } = group;
  const doomOf = ({ member, fault }: Review) => {
    if (group.deletedAt) return 'Its group is being deleted.';
    const isOfHalted = haltReason !== null && member.templateId === template.id;
    return fault ?? (isOfHalted && !member.isProven ? 'Its rollout has halted.' : undefined);
  };
  const present = reviews.filter(({ member }) => member.state !== 'leaving');
  const doomed = present.flatMap((review) => {
    const why = doomOf(review);
    return why ? [{ review, why }] : [];
  });
  if (group.deletedAt) return { doomed, surplus: [], launches: 0 };

  const living = present.filter((review) => !doomOf(review));
  const isOld = ({ member, isDisplaced }: Review) =>
    !member.isProtected &&
    (isDisplaced === true || (haltReason === null && member.templateId !== template.id));
  const old = living.filter(isOld);
  const current = living.filter((review) => !isOld(review));
  const serving = current.filter(
    ({ member }) => member.isProven && member.state === 'ready' && !isShaky(member, nowMs),
  );
  const mayOverlap = !isSolitary(activeTemplate(group));

  // An old member goes only once a new one serves in its place.
  const oldNeeded = mayOverlap ? Math.max(desired - serving.length, 0) : 0;
  const unprotected = current.filter(({ member }) => !member.isProtected);
  const extra = Math.min(current.length - desired, unprotected.length);
  const whyOld = old.every(({ isDisplaced }) => isDisplaced)
    ? 'Its host is being drained.'
    : 'It is from an earlier template.';
  const surplus = [
    { among: old, count: old.length - oldNeeded, why: whyOld },
    { among: unprotected, count: extra, why: 'Its group is scaling in.' },
  ].filter(({ count }) => count > 0);

  const missing = Math.max(desired - current.length, 0);
  const surge = Math.ceil((desired * group.pacing.max_surge_percent) / 100);
  const kept = current.length + Math.min(old.length, oldNeeded);
  const limits = [missing, mayOverlap ? desired + surge - kept : desired - reviews.length];
  // After a failure, one member at a time tries the way.
  if (group.failureCount > 0) limits.push(1 - current.filter((it) => !it.member.isProven).length);
  const launches = nowMs < retryAtMs(group) ? 0 : Math.max(Math.min(...limits), 0);
  return { doomed, surplus, launches };
}
