import { DAY_MS, HOUR_MS, MINUTE_MS } from '#platform';
import type { Floor } from './group-decision.js';

export const BUCKET_MS = 5 * MINUTE_MS;
export const FORECAST_DAYS = 15;
const MAX_ERROR = 0.25;
const ERROR_BUCKETS = HOUR_MS / BUCKET_MS;
const MAX_LEAD_MS = HOUR_MS;
/** How many days back each model looks, for the same time of day. */
const SEASONS = { daily: [1, 2, 3, 4, 5, 6, 7], weekly: [7, 14] };

/** The mean demand in replicas, for each bucket of time (see `bucketOf`). */
export type Demands = ReadonlyMap<number, number>;

export const bucketOf = (atMs: number): number => Math.floor(atMs / BUCKET_MS);

export interface Forecast {
  season: keyof typeof SEASONS;
  /** The forecast's error over the last hour, as a share of the actual demand. */
  error: number;
  /** The expected demand from the previous bucket onwards. */
  demands: Demands;
}

function median(values: number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const low = sorted[(sorted.length - 1) >> 1];
  const high = sorted[sorted.length >> 1];
  return low === undefined || high === undefined ? undefined : (low + high) / 2;
}

/**
 * Predicts the demand at the same time on earlier days, or in earlier weeks if that has recently
 * been more accurate. Returns undefined until a forecast can be checked against half of the last
 * hour.
 */
export function forecast(past: Demands, nowMs: number): Forecast | undefined {
  const now = bucketOf(nowMs);
  const span = (first: number, count: number) => Array.from({ length: count }, (_, n) => first + n);

  const forecasts = (['daily', 'weekly'] as const).flatMap((season) => {
    const expected = (bucket: number) =>
      median(
        SEASONS[season].flatMap((days) => past.get(bucket - (days * DAY_MS) / BUCKET_MS) ?? []),
      );
    let checked = 0;
    let missed = 0;
    let total = 0;
    for (const bucket of span(now - ERROR_BUCKETS, ERROR_BUCKETS)) {
      const actual = past.get(bucket);
      const predicted = expected(bucket);
      if (actual === undefined || predicted === undefined) continue;
      checked++;
      missed += Math.abs(predicted - actual);
      // Each bucket counts as at least one replica, or any miss in a nearly idle hour would be a
      // large error.
      total += Math.max(actual, 1);
    }
    if (checked < ERROR_BUCKETS / 2) return [];
    const ahead = span(now - 1, MAX_LEAD_MS / BUCKET_MS + 4).flatMap((bucket) => {
      const predicted = expected(bucket);
      return predicted === undefined ? [] : [[bucket, predicted] as const];
    });
    return [{ season, error: missed / total, demands: new Map(ahead) }];
  });
  return forecasts.sort((a, b) => a.error - b.error)[0];
}

export const isTrusted = ({ error }: Forecast): boolean => error <= MAX_ERROR;

/** The highest demand that is expected before a replica started now would be ready. */
export function expectedPeak({ demands }: Forecast, nowMs: number, leadMs: number): number {
  const first = bucketOf(nowMs);
  const last = bucketOf(nowMs + Math.min(leadMs, MAX_LEAD_MS));
  let peak = 0;
  for (let bucket = first; bucket <= last; bucket++)
    peak = Math.max(peak, demands.get(bucket) ?? 0);
  return peak;
}

/**
 * Returns undefined while there is no trusted forecast.
 * @param tolerance is the overload that a replica may carry.
 */
export function floorOf(
  prediction: Forecast | undefined,
  nowMs: number,
  leadMs: number,
  tolerance: number,
): Floor | undefined {
  if (!prediction || !isTrusted(prediction)) return undefined;
  const peak = expectedPeak(prediction, nowMs, leadMs);
  // An occasional request on earlier days is no reason to scale a group up from zero.
  const replicas = peak < tolerance ? 0 : Math.ceil(peak);
  const message = `The ${prediction.season} forecast expects a need for ${replicas} by the time a new replica is ready.`;
  return { replicas, reason: 'Forecast', message };
}
