import { Injectable } from '@nestjs/common';
import { MINUTE_MS, quote, SECOND_MS } from '#platform';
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
import { GroupLoadsStore } from '../../load/group-loads.store.js';
import type { BalancerRate } from '../../metrics/worker/balancer-rates.js';
import { Sampler } from '../../metrics/worker/sampler.js';
import { PassCache } from '../../worker/pass-cache.js';
import type { ScaleTarget } from './scale-target.js';

/** This is longer than a balancer takes to repeat that it holds a client, or to count a request. */
const MIN_IDLE_SECONDS = 5;
/** How long samples reflect the time before a change: a rate's window, plus one interval. */
const SETTLING_MS = 10 * SECOND_MS;
const { tolerance, downscaleStabilizationSeconds: DEFAULT_WINDOW_SECONDS } = DEFAULT_SETTINGS;

const scaleInWindowOf = (recommender: Recommender) =>
  recommender.is === 'manifest'
    ? (recommender.behavior?.scaleDown.stabilizationWindowSeconds ?? DEFAULT_WINDOW_SECONDS)
    : recommender.cooldownSeconds;

/** The floors that keep a group from scaling in for now. */
function scaleInGuardsOf(
  { group, recommenders, sources }: ScaleTarget,
  nowMs: number,
  lb?: BalancerRate,
): Floor[] {
  const { desiredCount: count, members, isWakeable, wokenAt, lastScaledAt } = group;
  if (count === 0) return [];
  const floors: Floor[] = [];
  const all = recommenders.map(({ recommender }) => recommender);

  const windows = all.length > 0 ? all.map(scaleInWindowOf) : [DEFAULT_WINDOW_SECONDS];
  const idleSeconds = Math.max(MIN_IDLE_SECONDS, ...windows);
  const busyAtMs = Math.max(lb?.busyAtMs ?? 0, wokenAt?.getTime() ?? 0);
  if (isWakeable && nowMs - busyAtMs < idleSeconds * SECOND_MS) {
    const message = `Its balancer has had a request within ${idleSeconds} s, so it keeps one replica.`;
    floors.push({ replicas: 1, reason: 'RecentRequest', message });
  }
  if (all.length === 0) return floors;
  if (!isWakeable && !all.flatMap(metricsOf).some(outlivesReplicas)) {
    const message = 'Nothing would wake it, so it keeps one replica.';
    floors.push({ replicas: 1, reason: 'TooFewReplicas', message });
  }
  const hasJustScaled = lastScaledAt !== null && nowMs - lastScaledAt.getTime() < SETTLING_MS;
  if (hasJustScaled && sources.some(isPerReplica)) {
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

function forecastConditionOf(prediction: Forecast | undefined): Condition {
  if (!prediction) {
    const message =
      'It needs a day of recorded load, and half of the last hour to check itself by.';
    return condition('Forecasting', false, 'TooLittleHistory', message);
  }
  const message = `The ${prediction.season} forecast missed the last hour by ${Math.round(prediction.error * 100)}%.`;
  const isReliable = isTrusted(prediction);
  return condition(
    'Forecasting',
    isReliable,
    isReliable ? 'ForecastTrusted' : 'ErrorTooHigh',
    message,
  );
}

/** Finds a group's floors: minimum counts from schedules, forecasts and guards against scale-in. */
@Injectable()
export class Floors {
  /**
   * When each schedule's current or next window begins. Computing that is too slow for every pass.
   */
  private readonly windows = new PassCache<{ startMs: number }>();
  private readonly forecasts = new Sampler<Forecast | undefined>(1, 10 * MINUTE_MS);

  constructor(private readonly loads: GroupLoadsStore) {}

  of(
    target: ScaleTarget,
    nowMs: number,
    lb?: BalancerRate,
  ): { floors: Floor[]; conditions: Condition[] } {
    const floors = [...this.scheduleFloorsOf(target, nowMs), ...scaleInGuardsOf(target, nowMs, lb)];
    if (!target.manifest?.isPredictive) return { floors, conditions: [] };

    const { id, tenantId, version, startupSeconds } = target.group;
    const take = () => this.computeForecast(id);
    const sample = this.forecasts.latest({
      key: `${id} ${version}`,
      tenantId,
      take,
      everyMs: BUCKET_MS,
    });
    if ('failure' in sample) {
      // Without this floor, a new leader would remove the forecast's members only to launch them
      // again.
      const message = `There is no forecast, since ${sample.failure}.`;
      floors.push({ replicas: target.group.desiredCount, reason: 'NoForecast', message });
      return { floors, conditions: [condition('Forecasting', false, 'NoForecast', message)] };
    }
    const floor = floorOf(sample.value, nowMs, (startupSeconds ?? 0) * SECOND_MS, tolerance);
    return {
      floors: floor ? [...floors, floor] : floors,
      conditions: [forecastConditionOf(sample.value)],
    };
  }

  endPass(): void {
    this.windows.endPass();
    this.forecasts.endPass();
  }

  private scheduleFloorsOf({ schedules }: ScaleTarget, nowMs: number): Floor[] {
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

  private async computeForecast(groupId: string): Promise<Forecast | undefined> {
    return forecast(await this.loads.demandByBucket(groupId), Date.now());
  }
}
