import { invalidField, quote } from '#platform';
import { SETTLED_REPLICA } from '../decision/scaling-input.js';
import type { Replica, ScalingInput, Settings } from '../decision/scaling-input.js';
import { milliNear } from '../quantity.js';
import type { Milli } from '../quantity.js';
import { isPerReplica, keyOf, sourceOf } from '../spec.js';
import type { Metric, Source } from '../spec.js';
import type { Point } from './series.js';

/**
 * Turns a point of load into an autoscaler's input, by sharing each total among the ready replicas.
 */
export class ReplayInputs {
  /** Each metric, with the name of its column in the series. */
  private readonly columns: { source: Source; column: string }[];

  constructor(
    metrics: Metric[],
    points: Point[],
    private readonly requests: ReadonlyMap<string, Milli>,
    private readonly settings: Settings,
  ) {
    const names = new Set<string>();
    for (const { values } of points) for (const name of values.keys()) names.add(name);
    const columns = [...names];
    const named = (name: string) => columns.find((it) => it.toLowerCase() === name.toLowerCase());
    const only = metrics.length === 1 ? (named('value') ?? named('load')) : undefined;

    this.columns = metrics.map(sourceOf).map((source) => {
      const column = named(keyOf(source)) ?? named(source.name) ?? only;
      if (column !== undefined) return { source, column };
      const available = columns.slice(0, 10).map(quote).join(', ') || 'none';
      throw invalidField('series', `has no values of ${quote(keyOf(source))}; it has ${available}`);
    });
  }

  inputAt({ values }: Point, ready: number, starting: number): ScalingInput {
    const amounts = () => new Map<string, Milli>();
    const usage = amounts();
    const metrics = amounts();
    const totals = amounts();
    const { requests, settings } = this;
    const replicas: Replica[] = [
      { ...SETTLED_REPLICA, copies: ready, requests, usage, metrics },
      { ...SETTLED_REPLICA, copies: starting, requests, phase: 'Pending', isReady: false },
    ];
    const input: ScalingInput = {
      count: ready + starting,
      settings,
      totals,
      objects: [],
      externals: [],
      replicas: replicas.filter(({ copies }) => copies > 0),
    };
    for (const { source, column } of this.columns) {
      const total = values.get(column);
      if (total === undefined) continue;
      const share = milliNear(total / Math.max(ready, 1));
      if (isPerReplica(source))
        (source.from === 'pods' ? metrics : usage).set(keyOf(source), share);
      else totals.set(keyOf(source), milliNear(total));
    }
    return input;
  }
}
