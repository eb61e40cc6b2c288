import fc from 'fast-check';
import { DEFAULT_SETTINGS, readManifest, replay, totalsOf } from '#scaling';
import { external, manifestOf } from '../../test/support/scaling.js';

const MINUTE_MS = 60_000;
const DAY_MINUTES = 1440;
const LEARNING_DAYS = 7;
const MEASURED_DAYS = 7;
const STARTUPS_SECONDS = [30, 180];

/** In replicas: a wave from 3 to 13, and 8 more that come within five minutes at 9:00 and at 14:00. */
function patternAt(hour) {
  const rush = (start) => Math.max(0, Math.min((hour - start) * 12, 1, start + 2 - hour));
  return 8 - 5 * Math.cos(((hour - 2) / 12) * Math.PI) + 8 * (rush(9) + rush(14));
}

/** Each day is off by up to 10%, and each minute by up to 10% more. */
function noisyDays(days) {
  const factors = (numRuns, seed) =>
    fc
      .sample(fc.noBias(fc.integer({ min: 900, max: 1100 })), { numRuns, seed })
      .map((it) => it / 1000);
  const ofDays = factors(days + 1, 1);
  return factors(days * DAY_MINUTES + 1, 2).map((factor, minute) => {
    const load = patternAt((minute % DAY_MINUTES) / 60) * ofDays[Math.floor(minute / DAY_MINUTES)];
    return { atMs: minute * MINUTE_MS, values: new Map([['load', load * factor]]) };
  });
}

export function prediction() {
  const points = noisyDays(LEARNING_DAYS + MEASURED_DAYS);
  const measure = (startupSeconds, isPredictive) => {
    const spec = { maxReplicas: 100, metrics: [external('load', 1)], behavior: {} };
    const manifest = { ...readManifest(manifestOf(spec)), isPredictive };
    const stage = { stepSeconds: 5, requests: new Map(), settings: DEFAULT_SETTINGS };
    const moments = [...replay({ manifest, points, startupSeconds, ...stage })];
    const fromMs = LEARNING_DAYS * DAY_MINUTES * MINUTE_MS;
    const { shortSeconds, replicaHours } = totalsOf(moments.filter(({ atMs }) => atMs >= fromMs));
    return {
      what: `${isPredictive ? 'prediction' : 'reaction'}, start-up of ${startupSeconds} s`,
      short_minutes: Math.round(shortSeconds / 60),
      replica_hours: Math.round(replicaHours),
    };
  };
  return STARTUPS_SECONDS.flatMap((seconds) => [measure(seconds, false), measure(seconds, true)]);
}
