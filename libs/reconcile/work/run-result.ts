import {
  backoffMs,
  isDatabaseOutage,
  messageOf,
  MINUTE_MS,
  Outage,
  Pending,
  SECOND_MS,
} from '#platform';
import { sanitizeReason } from '../reasons.js';
import type { Outcome } from '../reconciler.js';
import { URGENCY } from '../work-kind.js';
import type { WorkKind } from '../work-kind.js';
import type { LeasedEntry } from './lease.js';

const MAX_ATTEMPTS = 8;
const FIRST_BACKOFF_MS = 0.5 * SECOND_MS;
const LONGEST_BACKOFF_MS = MINUTE_MS;
const OUTAGE_RETRY_MS = 2 * SECOND_MS;
const LONGEST_TRANSFER_RETRY_MS = 15 * SECOND_MS;
/** A fallback, in case the awaited work fails to wake the work that threw `Pending`. */
const PENDING_RECHECK_MS = 30 * SECOND_MS;
/**
 * Most interrupted runs only happened to be on a worker that died, so the first few are repeated at
 * once.
 */
const FREE_INTERRUPTIONS = 2;
const LONGEST_INTERRUPTION_BACKOFF_MS = 10 * MINUTE_MS;

/** What the ledger records of a run. */
export interface RunResult {
  name: 'done' | 'again' | 'blocked' | 'outage' | 'retry' | 'failing' | 'dead' | 'handed_back';
  /** When to run next; undefined for never. */
  delayMs?: number;
  attempts: number;
  /** Set only where the reconciler has not been run. A run that ends clears the count. */
  interruptions?: number;
  /** The reconciler answered `again`, so the time counts towards the kind's deadline. */
  isWaiting?: boolean;
  reason?: string;
}

/** All that a result depends on, besides how the run ended. */
export interface RunContext {
  kind: WorkKind;
  entry: Pick<LeasedEntry, 'queue' | 'attempts' | 'outages' | 'interruptions' | 'waitedMs'>;
  /** A random number from 0 to 1, which spreads retries over the second half of their delay. */
  chance: number;
}

const jittered = (ms: number, { chance }: RunContext) => Math.round((ms * (1 + chance)) / 2);

const longestBackoffMsOf = ({ entry }: RunContext) =>
  URGENCY[entry.queue]?.longestBackoffMs ?? LONGEST_BACKOFF_MS;

/** @param after how long the work has been tried, such as "8 attempts". */
function exhausted(
  { kind }: RunContext,
  after: string,
  retry: RunResult & { reason: string },
): RunResult {
  const { attempts, reason } = retry;
  return kind.mayGiveUp
    ? { name: 'dead', attempts, reason: `Gave up after ${after}: ${reason}` }
    : { ...retry, name: 'failing', reason: `Still retrying after ${after}: ${reason}` };
}

export function resultOfOutcome(
  outcome: Exclude<Outcome, { is: 'gone' }>,
  context: RunContext,
): RunResult {
  const { attempts, waitedMs } = context.entry;
  if (outcome.is === 'done') return { name: 'done', delayMs: outcome.recheckMs, attempts: 0 };
  if (outcome.is === 'requeued') return { name: 'handed_back', delayMs: 0, attempts };
  const reason = sanitizeReason(outcome.reason);
  if (!('afterMs' in outcome)) {
    if (outcome.is === 'failed') return { name: 'dead', attempts: attempts + 1, reason };
    const delayMs = jittered(longestBackoffMsOf(context), context);
    return { name: 'failing', delayMs, attempts: attempts + 1, reason };
  }
  const isWaiting = outcome.is === 'again';
  const waiting = { name: outcome.is, delayMs: outcome.afterMs, attempts, reason, isWaiting };
  if (!isWaiting || waitedMs < context.kind.deadlineMs) return waiting;
  const delayMs = Math.max(outcome.afterMs, jittered(longestBackoffMsOf(context), context));
  const minutes = Math.round(context.kind.deadlineMs / MINUTE_MS);
  return exhausted(context, `${minutes} minutes`, { ...waiting, delayMs });
}

export function resultOfError(error: unknown, context: RunContext): RunResult {
  const reason = sanitizeReason(messageOf(error));
  if (error instanceof Pending) {
    return {
      name: 'blocked',
      delayMs: PENDING_RECHECK_MS,
      attempts: context.entry.attempts,
      reason,
    };
  }
  if (error instanceof Outage) return resultOfOutage(reason, context);
  if (isDatabaseOutage(error))
    return resultOfOutage('The control database was not answering.', context);

  const attempts = context.entry.attempts + 1;
  const delayMs = jittered(
    backoffMs(attempts, FIRST_BACKOFF_MS, longestBackoffMsOf(context)),
    context,
  );
  const retry = { name: 'retry', delayMs, attempts, reason } as const;
  return attempts < MAX_ATTEMPTS
    ? { ...retry, reason: `Retrying: ${reason}` }
    : exhausted(context, `${MAX_ATTEMPTS} attempts`, retry);
}

function resultOfOutage(reason: string, context: RunContext): RunResult {
  const { attempts, outages } = context.entry;
  const longestMs = context.kind.isTransfer ? LONGEST_TRANSFER_RETRY_MS : OUTAGE_RETRY_MS;
  const delayMs = jittered(backoffMs(outages + 1, OUTAGE_RETRY_MS, longestMs), context);
  return { name: 'outage', delayMs, attempts, reason };
}

/**
 * For work whose last run never ended. The work may be what crashes its workers, so it is delayed
 * for longer each time, even if it is urgent. Undefined if the work is to run now.
 */
export function resultOfInterruption(context: RunContext): RunResult | undefined {
  const { attempts, interruptions } = context.entry;
  const suspicious = interruptions - FREE_INTERRUPTIONS;
  if (suspicious <= 0) return undefined;
  const delayMs = jittered(
    backoffMs(suspicious, SECOND_MS, LONGEST_INTERRUPTION_BACKOFF_MS),
    context,
  );
  const reason = 'Its worker was lost each time that it ran.';
  const retry = { name: 'retry', delayMs, attempts, interruptions, reason } as const;
  return interruptions < MAX_ATTEMPTS
    ? { ...retry, reason: `Retrying: ${reason}` }
    : exhausted(context, `${MAX_ATTEMPTS} attempts`, retry);
}
