import { currentContext } from '../context/context.js';
import type { MetaDto } from './output.js';

export interface Patience {
  /** From `Prefer: wait`, or the route's default. */
  waitMs: number;
  /** Aborts when the process is shutting down. */
  signal: AbortSignal;
}

/**
 * An answer that is completed after the request's transaction has committed, so that waiting holds
 * no lock and no connection. An error from `complete` undoes nothing.
 */
export class Deferred<Data> {
  /** @param accepted what a repeat is told if this process dies before `complete` returns. */
  constructor(
    readonly complete: (patience: Patience) => Promise<Data>,
    readonly accepted?: Data,
  ) {}
}

/**
 * A change that is made after its route's transaction, since it takes long to get ready. `make`
 * calls `keep` in the transaction that makes it. Until then, an `Idempotency-Key` is not used up.
 */
export class Postponed<Data> {
  constructor(readonly make: (keep: (data: Data) => Promise<Data>) => Promise<Data>) {}
}

/** An answer that is sent piece by piece. `signal` aborts when the client or the process leaves. */
export class Streamed {
  /** @param isEndTelling its end means something, so one that is cut short breaks off. */
  constructor(
    readonly chunks: (signal: AbortSignal) => AsyncIterable<string> | Iterable<string>,
    readonly isEndTelling = false,
  ) {}
}

export function responseMeta(nextCursor?: string, context = currentContext()): MetaDto {
  return {
    request_id: context.requestId ?? '',
    timestamp: new Date(),
    next_cursor: nextCursor,
    warnings: context.warnings?.length ? context.warnings : undefined,
  };
}
