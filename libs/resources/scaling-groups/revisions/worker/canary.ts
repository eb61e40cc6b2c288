// Whether a canary answers worse than the members that it is to replace. All of it is pure.
import type { ResponseCounts } from '#resources/load-balancers';

/** Fewer 5xx answers than this prove nothing, whatever their share. */
const LEAST_ERRORS = 3;
/**
 * How many standard errors worse the canary must be. It is judged every second, so ending it early
 * takes more. At its end, chance alone passes the limit once in a hundred times.
 */
const Z_LIMIT = { early: 3.5, atEnd: 2.33 };

export interface Tally {
  canary: ResponseCounts;
  others: ResponseCounts;
}

/** What each member has answered since `baseline`. Counts that have fallen were reset meanwhile. */
export function tallyOf(
  canaryId: string,
  baseline: Record<string, ResponseCounts>,
  current: Record<string, ResponseCounts>,
): Tally {
  const tally = { canary: { responses: 0, errors: 0 }, others: { responses: 0, errors: 0 } };
  for (const [id, now] of Object.entries(current)) {
    const before = baseline[id];
    if (!before) continue;
    const wasReset = now.responses < before.responses || now.errors < before.errors;
    const sum = id === canaryId ? tally.canary : tally.others;
    sum.responses += now.responses - (wasReset ? 0 : before.responses);
    sum.errors += now.errors - (wasReset ? 0 : before.errors);
  }
  return tally;
}

/** A one-sided test of two proportions. If only the canary has had requests, its errors decide. */
export function isWorse({ canary, others }: Tally, isAtEnd: boolean): boolean {
  if (canary.errors < LEAST_ERRORS) return false;
  if (others.responses === 0) return isAtEnd;
  const excess = canary.errors / canary.responses - others.errors / others.responses;
  const pooled = (canary.errors + others.errors) / (canary.responses + others.responses);
  const variance = pooled * (1 - pooled) * (1 / canary.responses + 1 / others.responses);
  return excess > Math.sqrt(variance) * (isAtEnd ? Z_LIMIT.atEnd : Z_LIMIT.early);
}

export const describeTally = ({ canary, others }: Tally): string =>
  `Its canary answered ${canary.errors} of ${canary.responses} requests with a 5xx status, ` +
  `and the other members ${others.errors} of ${others.responses}.`;
