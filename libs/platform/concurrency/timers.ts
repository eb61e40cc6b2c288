/** Waits for `ms`, or less if `signal` aborts. It never rejects, so loops check the signal. */
export function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const end = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener('abort', end);
  });
}

/**
 * As `pause`, until the multiple of `ms` on the clock that is nearest to its end. Waking an idle process
 * costs more than most loops' steps do, and loops that pause in this way wake together.
 */
export function pauseUntilTick(ms: number, signal?: AbortSignal): Promise<void> {
  const nowMs = Math.floor(performance.now());
  return pause(Math.round(nowMs / ms + 1) * ms - nowMs, signal);
}

/** Rejects with `timeoutError()` once `ms` have passed. The work itself is not stopped. */
export async function within<T>(
  ms: number,
  work: Promise<T>,
  timeoutError: () => Error,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(timeoutError()), ms);
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Calls `work` with a signal that aborts when any of `signals` does. Unlike `AbortSignal.any` on
 * Node 20, it leaves nothing attached to a long-lived signal.
 */
export async function untilAnyAborts<T>(
  signals: (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const combined = new AbortController();
  const relay = () => combined.abort(signals.find((signal) => signal?.aborted)?.reason);
  if (signals.some((signal) => signal?.aborted)) relay();
  for (const signal of signals) signal?.addEventListener('abort', relay);
  try {
    return await work(combined.signal);
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', relay);
  }
}
