import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Backlogs, Depths } from '#resources/queues';
import type { QueueEntry } from '#resources/queues';
import { isPerReplica, matches, milliNear, milliOf, saturated } from '#scaling';
import type { Milli, Selector, Source } from '#scaling';
import { QUEUE_METRIC, REQUEST_METRIC } from '../pushed-metric.entity.js';
import type { PushedMetric } from '../pushed-metric.entity.js';
import type { BalancerRate } from './balancer-rates.js';
import { Prometheus } from './prometheus.js';
import type { Subject } from '../../control-loop/worker/scale-targets.store.js';

/** A value, or why there is none, as the end of a sentence. */
type Total = Milli | string;
export type Lookup = (subject: Subject, source: Source) => Total;

type Pushed = Pick<PushedMetric, 'metric' | 'labels' | 'object' | 'value'> & { isFresh: boolean };

/** A selector may name a queue by its id, or by its name in any letter case. */
function queuesFor(selector: Selector | undefined, queues: QueueEntry[] = []): QueueEntry[] {
  const lowered = JSON.parse(JSON.stringify(selector ?? {}), (key, value: unknown) =>
    typeof value === 'string' && key !== 'operator' ? value.toLowerCase() : value,
  ) as Selector;
  const named = [
    lowered.matchLabels?.queue,
    ...(lowered.matchExpressions ?? []).flatMap((it) => it.values),
  ];
  return queues.filter(({ id, name }) =>
    matches(lowered, { queue: named.includes(id) ? id : name.toLowerCase() }),
  );
}

/** A stale series counts at its last value while another is fresh, so its silence lowers nothing. */
function pushedTotal({ name, selector, object }: Source, all: Pushed[] = []): Total | undefined {
  const series = all.filter(
    (it) =>
      it.metric === name &&
      it.object?.kind === object?.kind &&
      it.object?.name === object?.name &&
      matches(selector, it.labels),
  );
  if (series.length === 0) return undefined;
  if (!series.some(({ isFresh }) => isFresh)) return 'what was pushed of it is stale';
  return saturated(series.reduce((sum, { value }) => sum + milliOf(value), 0n));
}

/** Of the balancer that it names, if the tenant has one of that name, and else of the group's own. */
function requestRate(
  { group }: Subject,
  { object }: Source,
  rates: ReadonlyMap<string, BalancerRate>,
): Total {
  const ref = object?.name.toLowerCase();
  const isNamed = ({ tenantId, id, name }: BalancerRate) =>
    tenantId === group.tenantId && (id === ref || name.toLowerCase() === ref);
  const lb = (object && [...rates.values()].find(isNamed)) ?? rates.get(group.loadBalancerId ?? '');
  if (!lb) return 'there is no load balancer for it';
  return lb.perSecond === undefined
    ? 'its load balancer has no fresh reading'
    : milliNear(lb.perSecond);
}

/** Object and External metrics, which have one value for a whole group. */
@Injectable()
export class OverallMetrics {
  constructor(
    private readonly db: Database,
    private readonly backlogs: Backlogs,
    private readonly depths: Depths,
    private readonly prometheus: Prometheus,
  ) {}

  /** Reads what all the subjects need, in a fixed number of statements. */
  async read(subjects: Subject[], rates: ReadonlyMap<string, BalancerRate>): Promise<Lookup> {
    const wants = subjects.flatMap(({ group: { tenantId }, sources }) =>
      sources.filter((it) => !isPerReplica(it)).map((source) => ({ tenantId, source })),
    );
    const isOfQueues = ({ name, from }: Source) => from === 'external' && name === QUEUE_METRIC;
    const [messages, pushed] = await Promise.all([
      this.messages(wants.filter(({ source }) => isOfQueues(source))),
      this.pushed(wants.filter(({ source }) => !isOfQueues(source))),
    ]);
    this.prometheus.endPass();

    return (subject, source) => {
      const { group, manifest } = subject;
      const query = manifest?.queries.find(({ metric }) => metric === source.name);
      if (query) {
        const sample = this.prometheus.latest(group, query);
        return 'failure' in sample ? sample.failure : milliNear(sample.value);
      }
      if (isOfQueues(source)) return messages.get(source) ?? 'no queue matches its selector';
      const total = pushedTotal(source, pushed.get(group.tenantId));
      if (total !== undefined) return total;
      const isOfRequests = source.name.replaceAll('-', '_') === REQUEST_METRIC;
      return isOfRequests ? requestRate(subject, source, rates) : 'nothing has been pushed of it';
    };
  }

  private async messages(wants: { tenantId: string; source: Source }[]) {
    const totals = new Map<Source, Milli>();
    if (wants.length === 0) return totals;
    const queues = await this.backlogs.queuesOf([...new Set(wants.map((it) => it.tenantId))]);
    const chosen = wants.map(({ tenantId, source }) => ({
      source,
      some: queuesFor(source.selector, queues.get(tenantId)),
    }));
    const watched = [...new Set(chosen.flatMap(({ some }) => some))];
    const depths = await this.depths.ofEach(watched);
    const counts = new Map(depths.map((it, at) => [watched[at], it.visible + it.inFlight]));
    for (const { source, some } of chosen.filter(({ some }) => some.length > 0)) {
      totals.set(source, milliNear(some.reduce((sum, queue) => sum + (counts.get(queue) ?? 0), 0)));
    }
    return totals;
  }

  private async pushed(wants: { tenantId: string; source: Source }[]) {
    if (wants.length === 0) return new Map<string, Pushed[]>();
    const rows = await this.db.query<{ id: string; list: Pushed[] }>(
      `SELECT tenant_id AS id, json_agg(json_build_object('metric', metric, 'labels', labels,
         'object', object, 'value', value, 'isFresh', stale_at > now())) AS list
       FROM pushed_metrics
       WHERE forgotten_at > now() AND (tenant_id, metric) IN (SELECT * FROM unnest($1::uuid[], $2::text[]))
       GROUP BY tenant_id`,
      [wants.map((it) => it.tenantId), wants.map((it) => it.source.name)],
    );
    return new Map(rows.map(({ id, list }) => [id, list]));
  }
}
