// The time limits and the errors that requests to Kubernetes and to Swarm have in common.
import { setMaxListeners } from 'node:events';
import { currentContext, messageOf, Outage, SECOND_MS } from '#platform';
import { ClusterFault } from './cluster-engine.js';

const READ_TIMEOUT_MS = 5 * SECOND_MS;
const CHANGE_TIMEOUT_MS = 30 * SECOND_MS;

/** A signal that aborts when the request takes too long, or when the worker loses its lease. */
export function requestSignal(method: string): AbortSignal {
  const limit = new AbortController();
  const { signal } = currentContext();
  const abort = () => {
    signal?.removeEventListener('abort', abort);
    limit.abort();
  };
  signal?.throwIfAborted();
  if (signal) setMaxListeners(0, signal);
  signal?.addEventListener('abort', abort);
  setTimeout(abort, method === 'GET' ? READ_TIMEOUT_MS : CHANGE_TIMEOUT_MS).unref();
  return limit.signal;
}

/** A `.catch` handler for a request that got no response. */
export function throwNoResponse(cause: unknown): never {
  currentContext().signal?.throwIfAborted();
  if (cause instanceof Outage || cause instanceof ClusterFault) throw cause;
  const isTimeout = cause instanceof Error && cause.name === 'AbortError';
  throw new ClusterFault(
    `The cluster's API gave no answer (${isTimeout ? 'timed out' : messageOf(cause)}).`,
    {
      cause,
    },
  );
}
