import { currentContext, Outage } from '#platform';

export const ENGINE_UNREACHABLE = 'The Docker engine is not answering.';

export const NOT_MODIFIED = 304;
export const BAD_REQUEST = 400;
export const NOT_FOUND = 404;
/** The name is taken, or the container's state does not allow the request. */
export const CONFLICT = 409;

/**
 * Docker answered with an error status. That shows Docker to be healthy, so it never trips the
 * circuit breaker.
 */
export class DockerError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/**
 * A `.catch` handler that ignores these statuses, which mean that there is nothing to find or
 * nothing left to do.
 */
export const ignoreStatus =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (error instanceof DockerError && statuses.includes(error.status)) return undefined;
    throw error;
  };

/** A `.catch` handler for a call that needs the container to exist and to be running. */
export const ignoreNotRunning = ignoreStatus(NOT_FOUND, CONFLICT);

/** Reads the body of a response from Docker. A body that breaks off is an outage. */
export async function* bodyOf(body: unknown): AsyncGenerator<Buffer> {
  try {
    yield* body as AsyncIterable<Buffer>;
  } catch (cause) {
    currentContext().signal?.throwIfAborted();
    throw new Outage(ENGINE_UNREACHABLE, { cause });
  }
}
