// Finds the caches that use so much of a shared Redis that others would be refused.
import type { RedisLoad } from '#drivers';
import { BYTES_PER_MB } from '#platform';

/**
 * Past this fraction of the server's memory, keys are evicted from caches that are over their size.
 */
const LOW_MEMORY_FRACTION = 0.9;
/** The buffers of any cache's connections may hold this much. */
export const FREE_CLIENT_BYTES = 16 * BYTES_PER_MB;
const MIN_GROWTH_BYTES = BYTES_PER_MB;

export interface CacheSize {
  limitBytes: number;
  /** As last measured. */
  usedBytes: number;
}

export const isShortOfMemory = ({ usedBytes, maxBytes }: RedisLoad): boolean =>
  usedBytes > maxBytes * LOW_MEMORY_FRACTION;

/** True when the caches' rows need not even be read. */
export const isQuiet = (load: RedisLoad, growthBytes: number): boolean =>
  growthBytes < MIN_GROWTH_BYTES && load.clientBytes <= FREE_CLIENT_BYTES && !isShortOfMemory(load);

/**
 * Measuring the caches costs the server time. No cache can have passed its size until the server
 * has grown by that cache's headroom.
 */
export function needsMeasuring(load: RedisLoad, growthBytes: number, caches: CacheSize[]): boolean {
  const headrooms = caches.map(({ limitBytes, usedBytes }) => limitBytes - usedBytes);
  if (isShortOfMemory(load))
    return growthBytes >= MIN_GROWTH_BYTES || headrooms.some((headroom) => headroom < 0);
  return headrooms.some(
    (headroom) => headroom >= 0 && growthBytes >= Math.max(headroom, MIN_GROWTH_BYTES),
  );
}

/**
 * A value that fills a whole cache is buffered twice on its way in, so that much is allowed while
 * the server has memory.
 */
export function bufferViolation(load: RedisLoad, { limitBytes }: CacheSize, clientBytes: number) {
  const allowed = FREE_CLIENT_BYTES + (load.refusesWrites ? 0 : 2 * limitBytes);
  if (clientBytes <= allowed) return undefined;
  const megabytes = Math.round(clientBytes / BYTES_PER_MB);
  return `Its connections held ${megabytes} MB of unread answers and queued commands, and were ended.`;
}

export const evictionReason = ({ limitBytes }: CacheSize, keys: number): string =>
  `It held more than its ${limitBytes / BYTES_PER_MB} MB while its server was short of memory, so ${keys} of its keys were deleted.`;
