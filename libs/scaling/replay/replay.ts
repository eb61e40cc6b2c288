import { HOUR_MS, SECOND_MS } from '#platform';
import { measure } from '../decision/measure.js';
import type { Settings } from '../decision/scaling-input.js';
import { bucketOf, floorOf, forecast } from '../forecast.js';
import type { Forecast } from '../forecast.js';
import type { Manifest } from '../manifest/manifest.js';
import type { Milli } from '../quantity.js';
import { decideGroupSize } from '../group-decision.js';
import type { StoredHistories, NamedRecommender } from '../group-decision.js';
import type { Point } from './series.js';
import { ReplayInputs } from './replay-inputs.js';

export interface ReplayRequest {
  manifest: Manifest;
  /** Sorted by time. */
  points: Point[];
  stepSeconds: number;
  startupSeconds: number;
  /** By default, as many as the first point needs. */
  initialReplicas?: number;
  requests: ReadonlyMap<string, Milli>;
  settings: Settings;
}

/** The state of the replay from `atMs` for `forMs`. */
export interface ReplayStep {
  atMs: number;
  forMs: number;
  /** The demand in replicas, fractions included. Undefined without a sample. */
  demand?: number;
  desired: number;
  ready: number;
  /** The change of `desired` at this step. */
  change: number;
  /** The load is more than the tolerance above what the ready replicas are meant to carry. */
  isShort: boolean;
}

/**
 * Replays a load through the same decision code as the live autoscaler, one step at a time. A
 * forecast sees only the past.
 */
export function* replay(request: ReplayRequest): Generator<ReplayStep> {
  const { manifest, points, settings } = request;
  const { minReplicas: min, maxReplicas: max, metrics, behavior } = manifest.spec;
  const inputs = new ReplayInputs(metrics, points, request.requests, settings);
  const recommenders: NamedRecommender[] = [
    { id: '', recommender: { is: 'manifest', metrics, behavior } },
  ];
  const stepMs = request.stepSeconds * SECOND_MS;
  const leadMs = request.startupSeconds * SECOND_MS;
  const demandOf = (point: Point, ready: number) => {
    const input = inputs.inputAt(point, Math.max(ready, 1), 0);
    const all = metrics.flatMap((it) => measure(it, input, NO_TOLERANCE).proposal?.demand ?? []);
    return all.length > 0 ? Math.max(...all) : undefined;
  };

  const first = points[0];
  const last = points.at(-1);
  if (!first || !last) return;
  const initial = request.initialReplicas ?? Math.ceil(demandOf(first, 1) ?? 0);
  const replicas = new SimulatedReplicas(Math.min(Math.max(initial, min), max));
  const forecaster = manifest.isPredictive ? new Forecaster() : undefined;
  let memories: StoredHistories = {};

  for (let atMs = first.atMs, at = 0; atMs < last.atMs; atMs += stepMs) {
    while ((points[at + 1]?.atMs ?? Infinity) <= atMs) at++;
    const point = points[at] ?? last;
    replicas.advance(atMs);
    const input = inputs.inputAt(point, replicas.ready, replicas.size - replicas.ready);
    const floor = floorOf(forecaster?.forecastAt(atMs), atMs, leadMs, settings.tolerance);
    const group = { input, min, max, nowMs: atMs };
    const decision = decideGroupSize(recommenders, floor ? [floor] : [], group, memories);
    memories = decision.memories;
    replicas.resize(decision.desired, atMs + leadMs);
    replicas.advance(atMs);

    const { ready, size: desired } = replicas;
    const demand = demandOf(point, ready);
    if (demand !== undefined) forecaster?.observe(demand);
    yield {
      atMs,
      demand,
      desired,
      ready,
      forMs: Math.min(stepMs, last.atMs - atMs),
      change: desired - input.count,
      isShort: (demand ?? 0) > ready * (1 + settings.tolerance),
    };
  }
}

const NO_TOLERANCE = { up: 0, down: 0 };

export function totalsOf(steps: ReplayStep[]) {
  const sum = (part: (step: ReplayStep) => number) => steps.reduce((all, it) => all + part(it), 0);
  return {
    replicaHours: sum(({ desired, forMs }) => desired * forMs) / HOUR_MS,
    shortSeconds: sum(({ isShort, forMs }) => (isShort ? forMs : 0)) / SECOND_MS,
    changes: sum(({ change }) => Number(change !== 0)),
  };
}

/** Simulates replicas that take time to start. The last ones started are the first ones removed. */
class SimulatedReplicas {
  size: number;
  private readonly starting: { count: number; readyAtMs: number }[] = [];

  constructor(public ready: number) {
    this.size = ready;
  }

  advance(nowMs: number): void {
    while ((this.starting[0]?.readyAtMs ?? Infinity) <= nowMs) {
      this.ready += this.starting.shift()?.count ?? 0;
    }
  }

  resize(size: number, readyAtMs: number): void {
    let surplus = this.size - size;
    this.size = size;
    if (surplus < 0) this.starting.push({ count: -surplus, readyAtMs });
    while (surplus > 0) {
      const latest = this.starting.pop();
      if (!latest) break;
      if (latest.count > surplus) this.starting.push({ ...latest, count: latest.count - surplus });
      surplus -= latest.count;
    }
    this.ready = Math.min(this.ready, size);
  }
}

/** Learns the demand as the replay goes, and makes a new forecast in each bucket. */
class Forecaster {
  private readonly past = new Map<number, number>();
  private present = { bucket: NaN, sum: 0, count: 0 };
  private latest?: Forecast;

  forecastAt(nowMs: number): Forecast | undefined {
    const { bucket, sum, count } = this.present;
    if (bucket === bucketOf(nowMs)) return this.latest;
    if (count > 0) this.past.set(bucket, sum / count);
    this.present = { bucket: bucketOf(nowMs), sum: 0, count: 0 };
    return (this.latest = forecast(this.past, nowMs));
  }

  observe(demand: number): void {
    this.present.sum += demand;
    this.present.count++;
  }
}
