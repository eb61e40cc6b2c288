import { SECOND_MS } from '#platform';

/** The window is short enough to follow the load, and long enough to smooth a burst. */
const WINDOW_MS = 6 * SECOND_MS;

export interface Count {
  atMs: number;
  total: number;
}

/**
 * Adds a sample of a counter, and keeps only the samples that its rate needs. A counter that went
 * down has been reset.
 */
export function withCount(earlier: Count[], count: Count): Count[] {
  const last = earlier.at(-1);
  if (!last || count.total < last.total) return [count];
  if (count.atMs <= last.atMs) return earlier;
  const oldest = earlier.findLastIndex(({ atMs }) => atMs <= count.atMs - WINDOW_MS);
  return [...earlier.slice(Math.max(oldest, 0)), count];
}

/** Returns undefined until there are two samples. */
export function rateOf(counts: Count[]): { perSecond: number; windowSeconds: number } | undefined {
  const first = counts[0];
  const last = counts.at(-1);
  if (!first || !last || first === last) return undefined;
  const windowSeconds = (last.atMs - first.atMs) / SECOND_MS;
  return { perSecond: (last.total - first.total) / windowSeconds, windowSeconds };
}
