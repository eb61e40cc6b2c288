// The spec of a HorizontalPodAutoscaler in autoscaling/v2, after validation and defaulting.
import { meetsAll, rulesOf } from './nodes/matching.js';

export const MAX_COUNT = 2 ** 31 - 1;
export const MAX_WINDOW_SECONDS = 3600;

export type Labels = Record<string, string>;

export interface Requirement {
  key: string;
  operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist';
  values?: string[];
}

export interface Selector {
  matchLabels?: Labels;
  matchExpressions?: Requirement[];
}

export interface MetricId {
  name: string;
  selector?: Selector;
}

/**
 * Kubernetes looks at which value is set. In a valid target, that is the value that `type` names.
 */
export type Target =
  | { type: 'Utilization'; averageUtilization: number }
  | { type: 'AverageValue'; averageValue: string }
  | { type: 'Value'; value: string };

export interface Reference {
  apiVersion?: string;
  kind: string;
  name: string;
}

export type Metric =
  | { type: 'Resource'; resource: { name: string; target: Target } }
  | {
      type: 'ContainerResource';
      containerResource: { name: string; container: string; target: Target };
    }
  | { type: 'Pods'; pods: { metric: MetricId; target: Target } }
  | { type: 'Object'; object: { describedObject: Reference; metric: MetricId; target: Target } }
  | { type: 'External'; external: { metric: MetricId; target: Target } };

export interface RatePolicy {
  type: 'Pods' | 'Percent';
  value: number;
  periodSeconds: number;
}

export interface Rules {
  /** For scaling down, the default comes from the settings. */
  stabilizationWindowSeconds?: number;
  selectPolicy: 'Max' | 'Min' | 'Disabled';
  policies: RatePolicy[];
  tolerance?: string;
}

export interface Behavior {
  scaleUp: Rules;
  scaleDown: Rules;
}

export interface Spec {
  scaleTargetRef?: Reference;
  minReplicas: number;
  maxReplicas: number;
  metrics: Metric[];
  behavior?: Behavior;
}

/** What the five types of metric have in common. */
export interface Source extends MetricId {
  /**
   * Where the value is read: from each replica's resource usage, from each replica's own metrics,
   * from an object, or from outside.
   */
  from: 'resource' | 'pods' | 'object' | 'external';
  object?: Reference;
  target: Target;
}

export function sourceOf(metric: Metric): Source {
  switch (metric.type) {
    case 'Resource':
      return { from: 'resource', ...metric.resource };
    case 'ContainerResource': {
      // A replica has one container, whatever a manifest calls it.
      const { name, target } = metric.containerResource;
      return { from: 'resource', name, target };
    }
    case 'Pods':
      return { from: 'pods', ...metric.pods.metric, target: metric.pods.target };
    case 'Object': {
      const { metric: id, describedObject: object, target } = metric.object;
      return { from: 'object', ...id, object, target };
    }
    case 'External':
      return { from: 'external', ...metric.external.metric, target: metric.external.target };
  }
}

export const isPerReplica = ({ from }: Source): boolean => from === 'resource' || from === 'pods';

export function matches(selector: Selector | undefined, labels: Labels): boolean {
  return meetsAll(labels, rulesOf(selector ?? {}));
}

/** Names what is measured, whatever its target: `cpu`, or `queue_messages{queue=jobs}`. */
export function keyOf({ name, selector, object }: MetricId & { object?: Reference }): string {
  const terms = [
    ...Object.entries(selector?.matchLabels ?? {}).map(([key, value]) => `${key}=${value}`),
    ...(selector?.matchExpressions ?? []).map(({ key, operator, values }) =>
      [key, operator, values?.join('|')].join(' ').trim(),
    ),
  ];
  const of = object ? ` of ${object.kind} ${object.name}` : '';
  return `${name}${terms.length > 0 ? `{${terms.sort().join(',')}}` : ''}${of}`;
}

/** Whether the metric has a value while there are no replicas, and so can scale up from zero. */
export const outlivesReplicas = ({ type }: Metric): boolean =>
  type === 'Object' || type === 'External';
