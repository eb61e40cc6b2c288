import { MINUTE_MS } from '#platform';
import type { QueueName } from '../work-kind.js';

/** How long a transfer continues while the control database does not answer. */
const LONGEST_LAPSE_MS = 5 * MINUTE_MS;

export class LeaseLost extends Error {
  constructor() {
    super('The lease has lapsed, and another worker may hold it');
  }
}

/** A ledger entry as it was when its lease was taken. */
export interface LeasedEntry {
  entryId: string;
  kind: string;
  id: string;
  tenantId: string | null;
  hostId: string | null;
  queue: QueueName;
  requestId: string | null;
  traceparent: string | null;
  generation: number;
  /** False for a routine check that no request is waiting on. */
  isRequested: boolean;
  token: number;
  attempts: number;
  outages: number;
  interruptions: number;
  /** The last holder never returned the lease. */
  isTakeover: boolean;
  isFailing: boolean;
  reason: string | null;
  /** How long the reconciler has been answering `again`. */
  waitedMs: number;
  /** How long the work was due before it got a slot. */
  queuedMs: number;
}

/**
 * This worker's view of a lease, which lapses here no later than in the database. A lapse ends the
 * run, unless the run is a transfer: then its streams continue, and all else waits for a renewal.
 */
export class Lease {
  private readonly controller = new AbortController();
  private timer?: NodeJS.Timeout;
  private endsAtMs = 0;
  /** Set while the lease has lapsed: the callers that wait for it to be renewed or to end. */
  private waiting?: (() => void)[];
  readonly signal = this.controller.signal;

  constructor(
    readonly entry: LeasedEntry,
    private readonly isTransfer: boolean,
    endsAtMs: number,
  ) {
    this.extend(endsAtMs);
  }

  /** @param endsAtMs by `performance.now()`, counted from before the statement that granted it. */
  extend(endsAtMs: number): void {
    if (this.signal.aborted) return;
    this.endsAtMs = endsAtMs;
    const leftMs = endsAtMs - performance.now();
    if (leftMs <= 0) return this.lapse();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.lapse(), leftMs);
    this.wakeWaiting();
  }

  /** Resolves at a time when no other worker can hold the lease. Rejects once the lease has ended. */
  async whenHeld(): Promise<void> {
    // A process that was frozen can get here before its timers.
    if (performance.now() >= this.endsAtMs) this.lapse();
    const { waiting } = this;
    if (waiting) await new Promise<void>((wake) => waiting.push(wake));
    this.signal.throwIfAborted();
  }

  end(): void {
    clearTimeout(this.timer);
    this.controller.abort(new LeaseLost());
    this.wakeWaiting();
  }

  private lapse(): void {
    if (this.waiting || this.signal.aborted) return;
    if (!this.isTransfer) return this.end();
    this.waiting = [];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.end(), LONGEST_LAPSE_MS);
  }

  private wakeWaiting(): void {
    for (const wake of this.waiting ?? []) wake();
    this.waiting = undefined;
  }
}
