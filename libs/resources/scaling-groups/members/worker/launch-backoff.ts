import { backoffMs, MINUTE_MS, SECOND_MS } from '#platform';
import { activeTemplate } from '../../groups/group.entity.js';
import type { LaunchRecord, ScalingGroup } from '../../groups/group.entity.js';
import type { Member } from '../member.entity.js';
import type { Review } from './member-review.js';

const FIRST_BACKOFF_MS = 2 * SECOND_MS;
const MAX_BACKOFF_MS = 5 * MINUTE_MS;

type Standing = LaunchRecord & Pick<ScalingGroup, 'template' | 'provenTemplate'>;
export type Turn = Partial<Omit<Standing, 'template'>>;

export const retryAtMs = ({ failureCount, lastFailureAt }: LaunchRecord): number =>
  failureCount > 0 && lastFailureAt
    ? lastFailureAt.getTime() + backoffMs(failureCount, FIRST_BACKOFF_MS, MAX_BACKOFF_MS)
    : 0;

/** A rollout halts at the first failure of a template from which no member has been ready. */
export function afterFailure(group: Standing, templateId: string, why: string, now: Date): Turn {
  const { template, provenTemplate, failureCount } = group;
  const halts = provenTemplate && templateId === template.id && templateId !== provenTemplate.id;
  const haltReason = group.haltReason ?? (halts ? why : null);
  return { failureCount: failureCount + 1, lastFailureAt: now, lastFailure: why, haltReason };
}

/** What the members' launches change of the record. Those launched together count once. */
export function turnOf(group: Standing, reviews: Review[], now: Date): Turn {
  const active = activeTemplate(group);
  const own = reviews.filter(({ member }) => member.templateId === active.id);
  const isSinceFailure = ({ launchedAt }: Member) => launchedAt > (group.lastFailureAt ?? 0);
  const proven = own.filter(({ member }) => member.isProven && member.state !== 'leaving');

  const isNewlyProven = proven.length > 0 && group.provenTemplate?.id !== active.id;
  const turn: Turn = isNewlyProven ? { provenTemplate: active } : {};
  const failed = own.find((it) => it.fault && !it.member.isProven && isSinceFailure(it.member));
  if (failed?.fault) {
    return { ...turn, ...afterFailure({ ...group, ...turn }, active.id, failed.fault, now) };
  }
  const hasRecovered =
    group.failureCount > 0 && proven.some(({ member }) => isSinceFailure(member));
  return hasRecovered ? { ...turn, failureCount: 0 } : turn;
}
