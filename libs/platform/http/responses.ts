import type { Duplex } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import type { Context } from '../context/context.js';
import type { MetaDto } from './output.js';

export interface WaitLimits {
  /** From `Prefer: wait`, or the route's default. */
  waitMs: number;
  /** Aborts when the process is shutting down. */
  signal: AbortSignal;
}

/**
 * A response that is completed after the request's transaction has committed, so that waiting holds
 * no lock and no connection. An error from `complete` undoes nothing.
 */
export class Deferred<Data> {
  /** @param accepted the result that an idempotent replay gets if this process dies before `complete` returns. */
  constructor(
    readonly complete: (limits: WaitLimits) => Promise<Data>,
    readonly accepted?: Data,
  ) {}
}

/**
 * A change that takes long to prepare, and so is made after its route's transaction. `make` calls
 * `recordResult` in the change's own transaction. Until then, an `Idempotency-Key` is not used up.
 */
export class Postponed<Data> {
  constructor(readonly make: (recordResult: (data: Data) => Promise<Data>) => Promise<Data>) {}
}

/** A response that is sent in chunks. `signal` aborts on a disconnect, and at shutdown. */
export class Streamed {
  /**
   * @param mustBeComplete a clean end tells the client that it has everything, so a stream that is cut short breaks the connection.
   * @param alsoNeeds are the permissions that the caller must keep, besides the route's own.
   */
  constructor(
    readonly chunks: (signal: AbortSignal) => AsyncIterable<string> | Iterable<string>,
    readonly mustBeComplete = false,
    readonly alsoNeeds: string[] = [],
  ) {}
}

/** A response that turns its connection into a WebSocket. */
export class Upgraded {
  /**
   * @param talk reads and writes messages: a string for text, and a `Buffer` for binary. `signal` aborts
   * on a disconnect, at shutdown, and once the caller is no longer allowed. An error that it throws is
   * the socket's last message.
   * @param alsoNeeds are the permissions that the caller must keep, besides the route's own.
   */
  constructor(
    readonly talk: (socket: Duplex, signal: AbortSignal) => Promise<void>,
    readonly alsoNeeds: string[] = [],
  ) {}
}

export function responseMeta(request: FastifyRequest, nextCursor?: string): MetaDto {
  // The router can refuse a request before any hook has given it a context.
  const warnings = (request.context as Context | undefined)?.warnings;
  return {
    request_id: request.id,
    timestamp: new Date(),
    next_cursor: nextCursor,
    warnings: warnings?.length ? warnings : undefined,
  };
}
