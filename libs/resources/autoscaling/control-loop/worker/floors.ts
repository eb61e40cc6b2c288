import { Injectable } from '@nestjs/common';
import { Database, MINUTE_MS, quote, SECOND_MS } from '#platform';
import { nextOccurrence } from '#reconcile';
import {
  BUCKET_MS,
  condition,
  DEFAULT_SETTINGS,
  floorOf,
  forecast,
  isPerReplica,
  isTrusted,
  metricsOf,
  outlivesReplicas,
} from '#scaling';
import type { Condition, Floor, Forecast, Recommender } from '#scaling';
import type { BalancerRate } from '../../metrics/worker/balancer-rates.js';
import { PassCache } from '../../worker/pass-cache.js';
import { Sampler } from '../../metrics/worker/sampler.js';
import type { Subject } from './scale-targets.store.js';

/** Longer than a balancer takes to say again that it holds a client, or to count a request. */
const SHORTEST_VIGIL_SECONDS = 5;
/** A rate's window, and the time to the next sample. */
const SETTLING_MS = 10 * SECOND_MS;
const { tolerance, downscaleStabilizationSeconds: USUAL_WINDOW_SECONDS } = DEFAULT_SETTINGS;

const windowOf = (voter: Recommender) =>
  voter.is === 'manifest'
    ? (voter.behavior?.scaleDown.stabilizationWindowSeconds ?? USUAL_WINDOW_SECONDS)
    : voter.cooldownSeconds;

/** What keeps a group from shrinking just now. */
function restraintsOf(
  { group, seats, sources }: Subject,
  nowMs: number,
  lb?: BalancerRate,
): Floor[] {
  const { desiredCount: count, members, isWakeable, wokenAt, lastScaledAt } = group;
  if (count === 0) return [];
  const floors: Floor[] = [];
  const voters = seats.map(({ recommender }) => recommender);

  const windows = voters.length > 0 ? voters.map(windowOf) : [USUAL_WINDOW_SECONDS];
  const vigil = Math.max(SHORTEST_VIGIL_SECONDS, ...windows);
  const busyAtMs = Math.max(lb?.busyAtMs ?? 0, wokenAt?.getTime() ?? 0);
  if (isWakeable && nowMs - busyAtMs < vigil * SECOND_MS) {
    const message = `Its balancer has had a request within ${vigil} s, so it keeps one replica.`;
    floors.push({ replicas: 1, reason: 'RecentRequest', message });
  }
  if (voters.length === 0) return floors;
  if (!isWakeable && !voters.flatMap(metricsOf).some(outlivesReplicas)) {
    const message = 'Nothing would wake it, so it keeps one replica.';
    floors.push({ replicas: 1, reason: 'TooFewReplicas', message });
  }
  if (sources.some(isPerReplica) && nowMs - (lastScaledAt?.getTime() ?? 0) < SETTLING_MS) {
    const message = "Its members' samples are from before its last change, so it does not shrink.";
    floors.push({ replicas: count, reason: 'SamplesSettling', message });
  }
  if (members.length > count) {
    const message =
      'It has more members than are desired, which thins their load, so it does not shrink.';
    floors.push({ replicas: count, reason: 'RolloutUnderWay', message });
  }
  return floors;
}

function conditionOf(outlook: Forecast | undefined): Condition {
  if (!outlook) {
    const message =
      'It needs a day of recorded load, and half of the last hour to check itself by.';
    return condition('Forecasting', false, 'TooLittleHistory', message);
  }
  const message = `The ${outlook.season} forecast missed the last hour by ${Math.round(outlook.error * 100)}%.`;
  const holds = isTrusted(outlook);
  return condition('Forecasting', holds, holds ? 'ForecastTrusted' : 'ErrorTooHigh', message);
}

/** What may raise a group's count, and never lowers it. */
@Injectable()
export class Floors {
  /** When each schedule's present or next window begins. Finding that is too slow for every pass. */
  private readonly windows = new PassCache<{ startMs: number }>();
  private readonly outlooks = new Sampler<Forecast | undefined>(1, 10 * MINUTE_MS);

  constructor(private readonly db: Database) {}

  of(
    subject: Subject,
    nowMs: number,
    lb?: BalancerRate,
  ): { floors: Floor[]; conditions: Condition[] } {
    const floors = [...this.scheduled(subject, nowMs), ...restraintsOf(subject, nowMs, lb)];
    if (!subject.manifest?.isPredictive) return { floors, conditions: [] };

    const { id, tenantId, version, startupSeconds } = subject.group;
    const take = () => this.foresee(id);
    const sample = this.outlooks.latest({
      key: `${id} ${version}`,
      tenantId,
      take,
      everyMs: BUCKET_MS,
    });
    if ('failure' in sample) {
      // Or a new leader would give up what the forecast holds, only to launch it again.
      const message = `There is no forecast, since ${sample.failure}.`;
      floors.push({ replicas: subject.group.desiredCount, reason: 'NoForecast', message });
      return { floors, conditions: [condition('Forecasting', false, 'NoForecast', message)] };
    }
    const floor = floorOf(sample.value, nowMs, (startupSeconds ?? 0) * SECOND_MS, tolerance);
    return { floors: floor ? [...floors, floor] : floors, conditions: [conditionOf(sample.value)] };
  }

  endPass(): void {
    this.windows.endPass();
    this.outlooks.endPass();
  }

  private scheduled({ schedules }: Subject, nowMs: number): Floor[] {
    return schedules.flatMap(({ id, name, schedule, timezone, ...rule }) => {
      const window = this.windows.get(id, () => ({ startMs: -Infinity }));
      const earliestMs = nowMs - rule.duration_seconds * SECOND_MS;
      if (window.startMs <= earliestMs) {
        const start = nextOccurrence(schedule, timezone, new Date(earliestMs));
        window.startMs = start?.getTime() ?? Infinity;
      }
      if (window.startMs > nowMs) return [];
      const message = `The schedule ${quote(name)} raises the minimum to ${rule.min_instances}.`;
      return [{ replicas: rule.min_instances, reason: 'Schedule', message, policyId: id }];
    });
  }

  /** Each row counts for as long as it held. */
  private async foresee(groupId: string): Promise<Forecast | undefined> {
    const rows = await this.db.query<{ bucket: number; demand: number }>(
      `SELECT floor(at_ms / $2)::integer AS bucket, sum(demand * for_ms) / sum(for_ms) AS demand
       FROM (SELECT demand, extract(epoch FROM at)::float8 * 1000 AS at_ms,
               least(extract(epoch FROM lead(at) OVER (ORDER BY at) - at)::float8 * 1000, $2) AS for_ms
             FROM group_loads WHERE group_id = $1) held
       WHERE demand IS NOT NULL GROUP BY 1`,
      [groupId, BUCKET_MS],
    );
    return forecast(new Map(rows.map(({ bucket, demand }) => [bucket, demand])), Date.now());
  }
}
