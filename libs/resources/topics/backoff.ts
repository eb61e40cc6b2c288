import { backoffMs, HOUR_MS, SECOND_MS } from '#platform';

/** @param chance from 0 to 1; spreads retries over the second half of their delay. */
export const retryDelayMs = (failures: number, chance: number): number =>
  Math.round((backoffMs(failures, SECOND_MS, HOUR_MS) * (1 + chance)) / 2);
