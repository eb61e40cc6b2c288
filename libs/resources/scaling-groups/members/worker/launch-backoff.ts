import { backoffMs, MINUTE_MS, SECOND_MS } from '#platform';
import { activeTemplate } from '../../groups/group.entity.js';
import type { LaunchFailures, ScalingGroup } from '../../groups/group.entity.js';
import type { Member } from '../member.entity.js';
import type { MemberReview } from './member-review.js';

const FIRST_BACKOFF_MS = 2 * SECOND_MS;
const MAX_BACKOFF_MS = 5 * MINUTE_MS;

type LaunchHistory = LaunchFailures &
  Pick<ScalingGroup, 'template' | 'provenTemplate' | 'rolloutPhase'>;

/** The fields of a group that change when a launch succeeds or fails. */
export type LaunchResults = Partial<Omit<LaunchHistory, 'template'>>;

/** The earliest time for the next launch. */
export const retryAtMs = ({ failureCount, lastFailureAt }: LaunchFailures): number =>
  failureCount > 0 && lastFailureAt
    ? lastFailureAt.getTime() + backoffMs(failureCount, FIRST_BACKOFF_MS, MAX_BACKOFF_MS)
    : 0;

/** A rollout halts at the first failure of a template from which no member has been ready. */
export function afterFailure(
  group: LaunchHistory,
  templateId: string,
  reason: string,
  now: Date,
): LaunchResults {
  const { template, provenTemplate, failureCount } = group;
  const halts = provenTemplate && templateId === template.id && templateId !== provenTemplate.id;
  const haltReason = group.haltReason ?? (halts ? reason : null);
  return { failureCount: failureCount + 1, lastFailureAt: now, lastFailure: reason, haltReason };
}

/** Finds new successes and failures. Members that were launched together count as one failure. */
export function launchResultsOf(
  group: LaunchHistory,
  reviews: MemberReview[],
  now: Date,
): LaunchResults {
  const active = activeTemplate(group);
  const fromActive = reviews.filter(({ member }) => member.templateId === active.id);
  const isSinceFailure = ({ launchedAt }: Member) =>
    !group.lastFailureAt || launchedAt > group.lastFailureAt;
  const proven = fromActive.filter(({ member }) => member.isProven && member.state !== 'leaving');
  const isNewlyProven = proven.length > 0 && group.provenTemplate?.id !== active.id;
  const results: LaunchResults = isNewlyProven ? { provenTemplate: active } : {};

  const failed = fromActive.find(
    ({ fault, member }) => fault && !member.isProven && isSinceFailure(member),
  );
  if (failed?.fault) {
    return { ...results, ...afterFailure({ ...group, ...results }, active.id, failed.fault, now) };
  }
  const hasRecovered =
    group.failureCount > 0 && proven.some(({ member }) => isSinceFailure(member));
  return hasRecovered ? { ...results, failureCount: 0 } : results;
}
