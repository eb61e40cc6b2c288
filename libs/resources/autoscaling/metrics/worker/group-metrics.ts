import { Injectable } from '@nestjs/common';
import { QueueLoadStore, QueueDepthsStore } from '#resources/queues';
import type { QueueSummary } from '#resources/queues';
import { isPerReplica, matches, milliNear, milliOf, saturated } from '#scaling';
import type { Milli, Selector, Source } from '#scaling';
import type { ScaleTarget } from '../../control-loop/worker/scale-target.js';
import { QUEUE_METRIC, REQUEST_METRIC } from '../pushed-metric.entity.js';
import { PushedMetricsStore } from '../pushed-metrics.store.js';
import type { PushedSeries } from '../pushed-metrics.store.js';
import { balancerRateOf } from './balancer-rates.js';
import type { BalancerRate } from './balancer-rates.js';
import { Prometheus } from './prometheus.js';

/** A metric's value, or why there is none, worded as the end of a sentence. */
type Total = Milli | string;

export type GroupMetricLookup = (target: ScaleTarget, source: Source) => Total;

interface TenantSource {
  tenantId: string;
  source: Source;
}

const isQueueMetric = ({ name, from }: Source) => from === 'external' && name === QUEUE_METRIC;

/** A selector may name a queue by its id, or by its name in any letter case. */
function queuesFor(selector: Selector | undefined, queues: QueueSummary[] = []): QueueSummary[] {
  const lowered = JSON.parse(JSON.stringify(selector ?? {}), (key, value: unknown) =>
    typeof value === 'string' && key !== 'operator' ? value.toLowerCase() : value,
  ) as Selector;
  const named = [
    lowered.matchLabels?.queue,
    ...(lowered.matchExpressions ?? []).flatMap(({ values }) => values),
  ];
  return queues.filter(({ id, name }) =>
    matches(lowered, { queue: named.includes(id) ? id : name.toLowerCase() }),
  );
}

/** While any series is fresh, a stale one counts at its last value, so silence lowers nothing. */
function pushedTotal(
  { name, selector, object }: Source,
  all: PushedSeries[] = [],
): Total | undefined {
  const selected = all.filter(
    (series) =>
      series.metric === name &&
      series.object?.kind === object?.kind &&
      series.object?.name === object?.name &&
      matches(selector, series.labels),
  );
  if (selected.length === 0) return undefined;
  if (!selected.some(({ isFresh }) => isFresh)) return 'what was pushed of it is stale';
  return saturated(selected.reduce((sum, { value }) => sum + milliOf(value), 0n));
}

/**
 * The rate of the balancer that the metric names, if the tenant has it, or else the group's own.
 */
function requestRate(
  { group }: ScaleTarget,
  { object }: Source,
  rates: ReadonlyMap<string, BalancerRate>,
): Total {
  const ref = object?.name.toLowerCase();
  const isNamed = ({ tenantId, id, name }: BalancerRate) =>
    tenantId === group.tenantId && (id === ref || name.toLowerCase() === ref);
  const named = object && [...rates.values()].find(isNamed);
  const balancer = named ?? balancerRateOf(group, rates);
  if (!balancer) return 'there is no load balancer for it';
  if (balancer.perSecond === undefined) return 'its load balancer has no fresh reading';
  return milliNear(balancer.perSecond);
}

/** Reads Object and External metrics, which have one value for a whole group. */
@Injectable()
export class GroupMetrics {
  constructor(
    private readonly pushedMetrics: PushedMetricsStore,
    private readonly queueLoad: QueueLoadStore,
    private readonly depths: QueueDepthsStore,
    private readonly prometheus: Prometheus,
  ) {}

  /** Reads what all the targets need, in a fixed number of statements. */
  async read(
    targets: ScaleTarget[],
    rates: ReadonlyMap<string, BalancerRate>,
  ): Promise<GroupMetricLookup> {
    const needed = targets.flatMap(({ group: { tenantId }, sources }) =>
      sources.filter((source) => !isPerReplica(source)).map((source) => ({ tenantId, source })),
    );
    const pushable = needed
      .filter(({ source }) => !isQueueMetric(source))
      .map(({ tenantId, source }) => ({ tenantId, name: source.name }));
    const [messageCounts, pushed] = await Promise.all([
      this.countMessages(needed.filter(({ source }) => isQueueMetric(source))),
      this.pushedMetrics.seriesOf(pushable),
    ]);
    this.prometheus.endPass();

    return (target, source) => {
      const { group, manifest } = target;
      const query = manifest?.queries.find(({ metric }) => metric === source.name);
      if (query) {
        const sample = this.prometheus.latest(group, query);
        return 'failure' in sample ? sample.failure : milliNear(sample.value);
      }
      if (isQueueMetric(source))
        return messageCounts.get(source) ?? 'no queue matches its selector';
      const total = pushedTotal(source, pushed.get(group.tenantId));
      if (total !== undefined) return total;
      const isRequestMetric = source.name.replaceAll('-', '_') === REQUEST_METRIC;
      return isRequestMetric ? requestRate(target, source, rates) : 'nothing has been pushed of it';
    };
  }

  /** Counts visible and in-flight messages. A source that selects no queue is left out. */
  private async countMessages(needed: TenantSource[]): Promise<Map<Source, Milli>> {
    const totals = new Map<Source, Milli>();
    if (needed.length === 0) return totals;
    const tenantIds = [...new Set(needed.map(({ tenantId }) => tenantId))];
    const queuesByTenant = await this.queueLoad.queuesOf(tenantIds);
    const selections = needed.map(({ tenantId, source }) => ({
      source,
      queues: queuesFor(source.selector, queuesByTenant.get(tenantId)),
    }));

    const selected = [...new Set(selections.flatMap(({ queues }) => queues))];
    const depths = await this.depths.ofEach(selected);
    const counts = new Map(
      depths.map(({ visible, inFlight }, at) => [selected[at], visible + inFlight]),
    );
    for (const { source, queues } of selections) {
      if (queues.length === 0) continue;
      const total = queues.reduce((sum, queue) => sum + (counts.get(queue) ?? 0), 0);
      totals.set(source, milliNear(total));
    }
    return totals;
  }
}
