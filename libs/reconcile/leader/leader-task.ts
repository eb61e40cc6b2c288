/** One worker's period as the leader. */
export interface Term {
  readonly number: number;
  /** Aborts when this worker stops leading. */
  readonly signal: AbortSignal;
  /** A transaction that commits only if no later term has begun. */
  write<T>(work: () => Promise<T>): Promise<T>;
}

/**
 * A loop that only the leader runs. After `perform` returns or throws, the loop pauses for
 * `everyMs`.
 */
export abstract class LeaderTask {
  abstract readonly everyMs: number;

  abstract perform(term: Term): Promise<void>;
}
