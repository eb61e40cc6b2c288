// Which caches take so much of a shared Redis that others would be refused.
import type { RedisLoad } from '#drivers';
import { BYTES_PER_MB } from '#platform';

/** Of the server's memory. Past it, what a cache holds beyond its size is taken back. */
const TIGHT_FROM = 0.9;
/** Any cache's connections may hold this much. */
export const FREE_CLIENT_BYTES = 16 * BYTES_PER_MB;
const MIN_GROWTH_BYTES = BYTES_PER_MB;

export interface Sized {
  limitBytes: number;
  /** As last counted. */
  usedBytes: number;
}

export const isTight = ({ usedBytes, maxBytes }: RedisLoad): boolean =>
  usedBytes > maxBytes * TIGHT_FROM;

/** False when the caches' rows need not even be read. */
export const isQuiet = (load: RedisLoad, growthBytes: number): boolean =>
  growthBytes < MIN_GROWTH_BYTES && load.clientBytes <= FREE_CLIENT_BYTES && !isTight(load);

/** A count costs the server time, and no cache has passed its size until the server has grown by its room. */
export function needsCount(load: RedisLoad, growthBytes: number, caches: Sized[]): boolean {
  const rooms = caches.map(({ limitBytes, usedBytes }) => limitBytes - usedBytes);
  if (isTight(load)) return growthBytes >= MIN_GROWTH_BYTES || rooms.some((room) => room < 0);
  return rooms.some((room) => room >= 0 && growthBytes >= Math.max(room, MIN_GROWTH_BYTES));
}

/** A value that fills a whole cache is held twice on its way in, so that much is allowed while there is room. */
export function bufferOffence(load: RedisLoad, { limitBytes }: Sized, clientBytes: number) {
  const allowed = FREE_CLIENT_BYTES + (load.refusesWrites ? 0 : 2 * limitBytes);
  if (clientBytes <= allowed) return undefined;
  const megabytes = Math.round(clientBytes / BYTES_PER_MB);
  return `Its connections held ${megabytes} MB of unread answers and queued commands, and were ended.`;
}

export const evictionOffence = ({ limitBytes }: Sized, keys: number): string =>
  `It held more than its ${limitBytes / BYTES_PER_MB} MB while its server was short of memory, so ${keys} of its keys were deleted.`;
