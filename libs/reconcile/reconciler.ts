import type { CurrentWork } from '#platform';
import type { QueueName, WorkKind } from './work-kind.js';

/** One turn of a reconciler on one resource. */
export interface Run extends CurrentWork {
  readonly id: string;
  /** How many runs in a row have failed before this one. */
  readonly failures: number;
  /** Gives later runs a slot of another class, however this one ends. */
  moveTo(queue: QueueName): void;
}

export type Outcome =
  | { is: 'done'; recheckMs?: number }
  | { is: 'again' | 'blocked'; afterMs: number; reason: string }
  | { is: 'gone'; dropRows: () => Promise<unknown> }
  | { is: 'requeued' }
  | { is: 'failing' | 'failed'; reason: string };

/** The world matches the row. Whoever waits for the change gets their answer. */
export const done = (recheckMs?: number): Outcome => ({ is: 'done', recheckMs });

/** Not there yet. The slot is freed, and the resource shows `reason` meanwhile. */
export const again = (afterMs: number, reason: string): Outcome => ({
  is: 'again',
  afterMs,
  reason,
});

/** As `again`, while it waits for other work. That has a deadline, so this has none. */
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

/** The rest is for a slot of the class that the run has moved to. */
export const requeued = (): Outcome => ({ is: 'requeued' });

/** Someone must mend something first. The resource shows a failure at once, and is still retried. */
export const failing = (reason: string): Outcome => ({ is: 'failing', reason });

/** What was asked for can never be had. The work becomes a dead letter at once. */
export const failed = (reason: string): Outcome => ({ is: 'failed', reason });

export interface Setback {
  reason: string;
  /** It has failed or waited for too long. If its kind may be given up, it now has been. */
  isFailure: boolean;
  /** It is a failure, and was none before. */
  isNewFailure?: boolean;
}

/**
 * Makes the world match a row. It may be cut off anywhere and run again elsewhere, so it reads
 * everything afresh and adopts what it finds. An error that it throws is retried with backoff;
 * an `Outage` is retried without counting.
 */
export abstract class Reconciler {
  abstract readonly kind: WorkKind;

  abstract reconcile(run: Run): Promise<Outcome>;

  /** Shows on the resource why its work is held up. It runs inside a fenced transaction. */
  explain?(id: string, setback: Setback): Promise<void>;
}

/** Waits for all, so that none is still writing when the turn ends. */
export async function sideBySide(work: Promise<unknown>[]): Promise<void> {
  const failed = (await Promise.allSettled(work)).find((result) => result.status === 'rejected');
  if (failed) throw failed.reason;
}
