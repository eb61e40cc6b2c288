import type { Hook } from '#platform';
import type { ObservedDto } from './observed.dto.js';

/** Each kind of problem, with what it means to users. */
export const ALERT_RULES = {
  failed: 'A resource has failed',
  degraded: 'A resource is degraded',
  rollout_halted: 'A rollout has halted',
  crash_loop: 'A container keeps crashing',
  job_failed: 'A job has failed, or was missed',
  backup_failed: 'A backup has failed, or was missed',
  disk_nearly_full: 'A disk is nearly full',
  certificate_expiring: 'A certificate is near its end',
  server_errors: 'Many responses have a 5xx status',
  host_lost: 'A host is lost, or does not answer',
} as const;
export type AlertRule = keyof typeof ALERT_RULES;

export interface ProblemSubject {
  id: string;
  /** Who is told. Null for the operators. */
  tenantId: string | null;
  /** As users know it, such as `load balancer`. */
  type: string;
  name: string;
}

/** Something that is wrong now, and that someone should hear of. */
export interface Problem {
  rule: AlertRule;
  subject: ProblemSubject;
  /** Whole sentences, without secrets. */
  reason: string;
  /** The subject does not serve. */
  isDown?: boolean;
  /** It cannot be told now whether the problem is there. That neither opens an alert nor ends one. */
  isUncertain?: boolean;
  /** The host and the resources whose own failure would explain this problem. */
  causeIds?: (string | null)[];
  /** The resources whose health this problem explains. */
  effectIds?: (string | null)[];
}

/**
 * The leader asks every few seconds for the problems of all tenants, and an alert lasts for as long as
 * its problem is in the answers. So a handler makes one or two statements, which return only the rows
 * that look wrong and those among `watchedIds`: the subjects that had a problem lately.
 */
export const PROBLEMS: Hook<[watchedIds: string[]], Problem[]> = { name: 'problems' };

export const subjectOf = (
  type: string,
  { id, tenantId, name }: Omit<ProblemSubject, 'type'>,
): ProblemSubject => ({ id, tenantId, type, name });

/**
 * The problem that a resource's health shows, if any.
 * @param more can name a more exact rule than `failed` or `degraded`.
 */
export function healthProblemsOf(
  subject: ProblemSubject,
  { health, reason }: Pick<ObservedDto, 'health' | 'reason'>,
  more: Partial<Problem> = {},
): Problem[] {
  if (health === 'healthy' || health === 'stopped') return [];
  const isDown = health === 'failed';
  const isUncertain = health === 'progressing' || health === 'unknown';
  return [{ rule: isDown ? 'failed' : 'degraded', subject, reason, isDown, isUncertain, ...more }];
}

/** A disk's alert opens at the higher share, and ends below the lower one. */
export const NEARLY_FULL = { from: 0.85, until: 0.8 };

export function diskProblemsOf(
  subject: ProblemSubject,
  usedShare: number,
  advice: string,
): Problem[] {
  if (usedShare < NEARLY_FULL.until) return [];
  const reason = `Its disk is ${Math.floor(usedShare * 100)}% full. ${advice}`;
  return [{ rule: 'disk_nearly_full', subject, reason, isUncertain: usedShare < NEARLY_FULL.from }];
}

/**
 * The clause with which a handler finds its provisioned rows, given `watchedIds` as `$1`.
 * @param looksWrong is SQL that holds for at least every row whose own columns show a problem.
 */
export const whereTroubled = (looksWrong: string): string =>
  `WHERE own.id = ANY($1) OR own.work_error IS NOT NULL OR ${looksWrong}`;
