import { SECOND_MS } from '#platform';

/** Short enough to follow the load, and long enough to even out a burst. */
const WINDOW_MS = 6 * SECOND_MS;

export interface Count {
  atMs: number;
  total: number;
}

/** The readings of a counter that its rate needs. One that went back has been restarted. */
export function withCount(earlier: Count[], count: Count): Count[] {
  const last = earlier.at(-1);
  if (!last || count.total < last.total) return [count];
  if (count.atMs <= last.atMs) return earlier;
  const oldest = earlier.findLastIndex(({ atMs }) => atMs <= count.atMs - WINDOW_MS);
  return [...earlier.slice(Math.max(oldest, 0)), count];
}

/** Undefined until there are two readings. */
export function rateOf(counts: Count[]): { perSecond: number; windowSeconds: number } | undefined {
  const first = counts[0];
  const last = counts.at(-1);
  if (!first || !last || first === last) return undefined;
  const windowSeconds = (last.atMs - first.atMs) / SECOND_MS;
  return { perSecond: (last.total - first.total) / windowSeconds, windowSeconds };
}
