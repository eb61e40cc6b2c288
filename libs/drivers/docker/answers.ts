import { currentContext, Outage } from '#platform';

export const AWAY = 'The Docker engine is not answering.';

export const NOT_MODIFIED = 304;
export const BAD_REQUEST = 400;
export const NOT_FOUND = 404;
/** The name is taken, or the container is not in a state for that. */
export const CONFLICT = 409;

/** The engine answered, and said no. It is healthy, so this never trips the breaker. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** For `.catch`: these refusals mean that there is nothing to find, or nothing left to do. */
export const unless =
  (...statuses: number[]) =>
  (error: unknown): undefined => {
    if (error instanceof Refusal && statuses.includes(error.status)) return undefined;
    throw error;
  };

/** For `.catch`, on what needs a container to be there and running. */
export const unlessDown = unless(NOT_FOUND, CONFLICT);

/** Reads a response body of the engine. One that breaks off is an outage. */
export async function* bodyOf(body: unknown): AsyncGenerator<Buffer> {
  try {
    yield* body as AsyncIterable<Buffer>;
  } catch (cause) {
    currentContext().signal?.throwIfAborted();
    throw new Outage(AWAY, { cause });
  }
}
