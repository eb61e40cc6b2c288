import type { CurrentWork } from '#platform';
import type { QueueName, WorkKind } from './work-kind.js';

/** One run of a reconciler on one resource. */
export interface Run extends CurrentWork {
  readonly id: string;
  /** How many runs in a row have failed before this one. */
  readonly failures: number;
  /** Moves later runs to another queue, however this run ends. */
  moveTo(queue: QueueName): void;
}

export type Outcome =
  | { is: 'done'; recheckMs?: number }
  | { is: 'again' | 'blocked'; afterMs: number; reason: string }
  | { is: 'gone'; dropRows: () => Promise<unknown> }
  | { is: 'requeued' }
  | { is: 'failing' | 'failed'; reason: string };

/** The infrastructure matches the row. A request that waits for the change is answered. */
export const done = (recheckMs?: number): Outcome => ({ is: 'done', recheckMs });

/** The work is unfinished. The slot is freed, and the resource shows `reason` meanwhile. */
export const again = (afterMs: number, reason: string): Outcome => ({
  is: 'again',
  afterMs,
  reason,
});

/** As `again`, while waiting for other work. The other work has a deadline, so this wait has none. */
export const blocked = (afterMs: number, reason: string): Outcome => ({
  is: 'blocked',
  afterMs,
  reason,
});

/** The infrastructure is confirmed gone. `dropRows` commits together with the tombstone. */
export const gone = (dropRows: () => Promise<unknown> = () => Promise.resolve()): Outcome => ({
  is: 'gone',
  dropRows,
});

/** The remaining work is for the queue that the run has moved to. */
export const requeued = (): Outcome => ({ is: 'requeued' });

/** Someone must fix something first. The resource shows a failure at once, and is still retried. */
export const failing = (reason: string): Outcome => ({ is: 'failing', reason });

/** The request can never succeed. The work becomes a dead letter at once. */
export const failed = (reason: string): Outcome => ({ is: 'failed', reason });

export interface Setback {
  reason: string;
  /** The work has failed or waited for too long. If its kind may be given up, it now has been. */
  isFailure: boolean;
  /** This run is a failure, and the previous run was not. */
  isNewFailure?: boolean;
}

/**
 * Makes the infrastructure match a row. A run may be cut off anywhere and repeated on another
 * worker, so a reconciler reads everything afresh and adopts what it finds. A thrown error is
 * retried with backoff. An `Outage` is retried without counting as an attempt.
 */
export abstract class Reconciler {
  abstract readonly kind: WorkKind;

  abstract reconcile(run: Run): Promise<Outcome>;

  /** Shows on the resource why its work is held up. The runner calls this in a fenced transaction. */
  explain?(id: string, setback: Setback): Promise<void>;
}

/**
 * Like `Promise.all`, but waits for every promise before rejecting, so that none is still writing
 * when the run ends.
 */
export async function awaitAll(work: Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(work)).find((result) => result.status === 'rejected');
  if (failed) throw failed.reason;
}
