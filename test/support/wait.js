import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats `check` until it neither throws nor returns false, and resolves to what it returned. */
export async function eventually(check, { withinMs = 30_000, everyMs = 50 } = {}) {
  const endsAtMs = performance.now() + withinMs;
  for (;;) {
    let failure;
    try {
      const result = await check();
      if (result !== false) return result;
      failure = new Error(`Still false after ${withinMs} ms: ${check}`);
    } catch (error) {
      failure = error;
    }
    if (performance.now() > endsAtMs) throw failure;
    await sleep(everyMs);
  }
}

/** How many milliseconds `eventually(check)` takes. */
export async function timeUntil(check, options) {
  const startedMs = performance.now();
  await eventually(check, options);
  return Math.round(performance.now() - startedMs);
}

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, n) => make(n)));
