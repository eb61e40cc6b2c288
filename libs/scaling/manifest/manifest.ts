import { isRecord } from '#platform';
import { MAX_COUNT, outlivesReplicas, sourceOf } from '../spec.js';
import type { Behavior, Metric, Spec } from '../spec.js';
import { readBehavior } from './behavior.js';
import { autoscalerIn } from './documents.js';
import type { Warn } from './documents.js';
import { readExtras } from './extras.js';
import type { Extras } from './extras.js';
import { readEarlyMetric, readMetric, readReference } from './metrics.js';
import { Part } from './part.js';

const MAX_METRICS = 16;
const DEFAULT_CPU_PERCENT = 80;
const MAX_ANNOTATION_DEPTH = 16;
/** Under this, Kubernetes keeps in annotations what an earlier version has no field for. */
const KEPT = 'autoscaling.alpha.kubernetes.io';

const METADATA = [
  ...['name', 'generateName', 'namespace', 'labels', 'annotations', 'finalizers', 'managedFields'],
  ...['uid', 'resourceVersion', 'generation', 'selfLink', 'clusterName', 'ownerReferences'],
  ...['creationTimestamp', 'deletionTimestamp', 'deletionGracePeriodSeconds'],
];
const DNS_LABEL = /^[a-z\d]([a-z\d-]*[a-z\d])?$/;

const VERSIONS = {
  'autoscaling/v2': ['metrics', 'behavior'],
  'autoscaling/v2beta2': ['metrics', 'behavior'],
  'autoscaling/v2beta1': ['metrics'],
  'autoscaling/v1': ['targetCPUUtilizationPercentage'],
} as const;
type Version = keyof typeof VERSIONS;

export interface Manifest extends Extras {
  name?: string;
  spec: Spec;
}

/**
 * Validates a HorizontalPodAutoscaler as Kubernetes does, and converts it to autoscaling/v2.
 * @param given an object, or the text of a YAML or JSON file.
 * @param name chooses among several in one file.
 */
export function readManifest(given: unknown, name?: string, warn?: Warn): Manifest {
  const root = new Part(autoscalerIn(given, name, warn), '');
  root.at('kind').oneOf('HorizontalPodAutoscaler');
  const { apiVersion, metadata, spec } = root.fields(
    ...(['apiVersion', 'kind', 'metadata', 'spec', 'status'] as const),
  );
  const version = apiVersion.oneOf(...(Object.keys(VERSIONS) as Version[]));
  const it = spec.fields('scaleTargetRef', 'minReplicas', 'maxReplicas', ...VERSIONS[version]);
  metadata.optional((part) => part.fields(...METADATA));
  const annotations = metadata.at('annotations');

  const scaleTargetRef = readReference(it.scaleTargetRef);
  const minReplicas = it.minReplicas.optional((min) => min.integer(0, MAX_COUNT)) ?? 1;
  const maxReplicas = it.maxReplicas.integer(1, MAX_COUNT);
  if (maxReplicas < minReplicas) {
    it.maxReplicas.refuse(`must be at least minReplicas (${minReplicas}), not ${maxReplicas}`);
  }
  const metrics = metricsIn(version, spec, annotations);
  if (minReplicas === 0 && !metrics.some(outlivesReplicas)) {
    spec.at('metrics').refuse('must have an Object or External metric, since minReplicas is 0');
  }
  const behavior = behaviorIn(version, spec, annotations);

  return {
    name: metadata.at('name').optional(readName),
    spec: { scaleTargetRef, minReplicas, maxReplicas, metrics, behavior },
    ...readExtras(annotations, metrics.map(sourceOf)),
  };
}

function readName(part: Part): string {
  const name = part.text();
  if (name.split('.').every((label) => DNS_LABEL.test(label))) return name;
  return part.refuse('must be lower-case letters and digits, with - or . between them');
}

function metricsIn(version: Version, spec: Part, annotations: Part): Metric[] {
  const isFirst = version === 'autoscaling/v1';
  const list = isFirst ? unpacked(annotations.at(`${KEPT}/metrics`)) : spec.at('metrics');
  const read = isFirst || version === 'autoscaling/v2beta1' ? readEarlyMetric : readMetric;
  const metrics = list.optional((it) => it.list(MAX_METRICS).map(read)) ?? [];

  const percent = spec
    .at('targetCPUUtilizationPercentage')
    .optional((p) => p.integer(1, MAX_COUNT));
  if (percent === undefined && metrics.length > 0) return metrics;
  const averageUtilization = percent ?? DEFAULT_CPU_PERCENT;
  const target = { type: 'Utilization', averageUtilization } as const;
  return [...metrics, { type: 'Resource', resource: { name: 'cpu', target } }];
}

function behaviorIn(version: Version, spec: Part, annotations: Part): Behavior | undefined {
  const hasField = VERSIONS[version].some((field) => field === 'behavior');
  const part = hasField ? spec.at('behavior') : unpacked(annotations.at(`${KEPT}/behavior`), true);
  const behavior = part.optional(readBehavior);
  if (!behavior || version !== 'autoscaling/v2beta2') return behavior;
  const tolerance = (way: string) =>
    annotations
      .at(`${KEPT}/scale-${way}-tolerance`)
      .optional((t) => t.quantity({ mayBeZero: true }));
  behavior.scaleUp.tolerance ??= tolerance('up');
  behavior.scaleDown.tolerance ??= tolerance('down');
  return behavior;
}

/** The JSON in an annotation. @param hasGoNames its keys begin with a capital. */
function unpacked(annotation: Part, hasGoNames = false): Part {
  if (!annotation.isSet) return annotation;
  let value: unknown;
  try {
    value = JSON.parse(annotation.value as string);
  } catch {
    annotation.refuse('must be a string that holds JSON');
  }
  return new Part(hasGoNames ? withJsonNames(value, MAX_ANNOTATION_DEPTH) : value, annotation.path);
}

function withJsonNames(value: unknown, levels: number): unknown {
  if (levels > 0 && Array.isArray(value)) return value.map((it) => withJsonNames(it, levels - 1));
  if (levels === 0 || !isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key.charAt(0).toLowerCase() + key.slice(1),
      withJsonNames(item, levels - 1),
    ]),
  );
}
