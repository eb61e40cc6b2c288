import { backoffMs, HOUR_MS, SECOND_MS } from '#platform';

/** @param random from 0 to 1. It spreads retries over the second half of their delay. */
export const retryDelayMs = (failures: number, random: number): number =>
  Math.round((backoffMs(failures, SECOND_MS, HOUR_MS) * (1 + random)) / 2);
