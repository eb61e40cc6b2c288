import {
  backoffMs,
  isDatabaseOutage,
  messageOf,
  MINUTE_MS,
  Outage,
  Pending,
  SECOND_MS,
} from '#platform';
import { storable } from '../reasons.js';
import type { Outcome } from '../reconciler.js';
import { URGENCY } from '../work-kind.js';
import type { WorkKind } from '../work-kind.js';
import type { Claimed } from './lease.js';

const MAX_ATTEMPTS = 8;
const FIRST_BACKOFF_MS = 0.5 * SECOND_MS;
const LONGEST_BACKOFF_MS = MINUTE_MS;
const OUTAGE_RETRY_MS = 2 * SECOND_MS;
const LONGEST_TRANSFER_RETRY_MS = 15 * SECOND_MS;
/** In case the work that it waits for fails to wake it. */
const PENDING_LOOK_MS = 30 * SECOND_MS;
/** Most runs that are cut off were only on the wrong worker, so the first few are repeated at once. */
const FREE_INTERRUPTIONS = 2;
const LONGEST_INTERRUPTION_BACKOFF_MS = 10 * MINUTE_MS;

/** What the ledger records of a run. */
export interface Verdict {
  name: 'done' | 'again' | 'blocked' | 'outage' | 'retry' | 'failing' | 'dead' | 'handed_back';
  /** When to run next; undefined for never. */
  delayMs?: number;
  attempts: number;
  /** Set only where the reconciler has not been run. A run that ends clears the count. */
  interruptions?: number;
  /** It answered `again`, so its deadline draws nearer. */
  isWaiting?: boolean;
  reason?: string;
}

/** All that a verdict depends on, besides how the run ended. */
export interface Circumstances {
  kind: WorkKind;
  entry: Pick<Claimed, 'queue' | 'attempts' | 'outages' | 'interruptions' | 'waitedMs'>;
  /** From 0 to 1; spreads retries over the second half of their delay. */
  chance: number;
}

const jittered = (ms: number, { chance }: Circumstances) => Math.round((ms * (1 + chance)) / 2);

const longestBackoffMsOf = ({ entry }: Circumstances) =>
  URGENCY[entry.queue]?.longestBackoffMs ?? LONGEST_BACKOFF_MS;

/** @param after how long it has been tried, such as "8 attempts". */
function exhausted({ kind }: Circumstances, after: string, retry: Verdict): Verdict {
  const { attempts, reason = '' } = retry;
  return kind.mayGiveUp
    ? { name: 'dead', attempts, reason: `Gave up after ${after}: ${reason}` }
    : { ...retry, name: 'failing', reason: `Still retrying after ${after}: ${reason}` };
}

export function judgeOutcome(
  outcome: Exclude<Outcome, { is: 'gone' }>,
  at: Circumstances,
): Verdict {
  const { attempts, waitedMs } = at.entry;
  if (outcome.is === 'done') return { name: 'done', delayMs: outcome.recheckMs, attempts: 0 };
  if (outcome.is === 'requeued') return { name: 'handed_back', delayMs: 0, attempts };
  const reason = storable(outcome.reason);
  if (!('afterMs' in outcome)) {
    if (outcome.is === 'failed') return { name: 'dead', attempts: attempts + 1, reason };
    const delayMs = jittered(longestBackoffMsOf(at), at);
    return { name: 'failing', delayMs, attempts: attempts + 1, reason };
  }
  const isWaiting = outcome.is === 'again';
  const waiting = { name: outcome.is, delayMs: outcome.afterMs, attempts, reason, isWaiting };
  if (!isWaiting || waitedMs < at.kind.deadlineMs) return waiting;
  const delayMs = Math.max(outcome.afterMs, jittered(longestBackoffMsOf(at), at));
  const minutes = Math.round(at.kind.deadlineMs / MINUTE_MS);
  return exhausted(at, `${minutes} minutes`, { ...waiting, delayMs });
}

export function judgeError(error: unknown, at: Circumstances): Verdict {
  const reason = storable(messageOf(error));
  if (error instanceof Pending) {
    return { name: 'blocked', delayMs: PENDING_LOOK_MS, attempts: at.entry.attempts, reason };
  }
  if (error instanceof Outage) return judgeOutage(reason, at);
  if (isDatabaseOutage(error)) return judgeOutage('The control database was not answering.', at);

  const attempts = at.entry.attempts + 1;
  const delayMs = jittered(backoffMs(attempts, FIRST_BACKOFF_MS, longestBackoffMsOf(at)), at);
  const retry = { name: 'retry', delayMs, attempts, reason } as const;
  return attempts < MAX_ATTEMPTS
    ? { ...retry, reason: `Retrying: ${reason}` }
    : exhausted(at, `${MAX_ATTEMPTS} attempts`, retry);
}

function judgeOutage(reason: string, at: Circumstances): Verdict {
  const { attempts, outages } = at.entry;
  const longestMs = at.kind.isTransfer ? LONGEST_TRANSFER_RETRY_MS : OUTAGE_RETRY_MS;
  const delayMs = jittered(backoffMs(outages + 1, OUTAGE_RETRY_MS, longestMs), at);
  return { name: 'outage', delayMs, attempts, reason };
}

/**
 * For work whose last run never ended. It may be what kills its workers, so it is put off for
 * longer each time, even if it is urgent. Undefined if it is to run now.
 */
export function judgeInterruption(at: Circumstances): Verdict | undefined {
  const { attempts, interruptions } = at.entry;
  const suspicious = interruptions - FREE_INTERRUPTIONS;
  if (suspicious <= 0) return undefined;
  const delayMs = jittered(backoffMs(suspicious, SECOND_MS, LONGEST_INTERRUPTION_BACKOFF_MS), at);
  const reason = 'Its worker was lost each time that it ran.';
  const retry = { name: 'retry', delayMs, attempts, interruptions, reason } as const;
  return interruptions < MAX_ATTEMPTS
    ? { ...retry, reason: `Retrying: ${reason}` }
    : exhausted(at, `${MAX_ATTEMPTS} attempts`, retry);
}
