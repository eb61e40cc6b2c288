import { isRecord } from '#platform';
import { MAX_COUNT, outlivesReplicas, sourceOf } from '../spec.js';
import type { Behavior, Metric, Reference, Spec } from '../spec.js';
import { readBehavior } from './behavior.js';
import { autoscalerIn } from './documents.js';
import type { Warn } from './documents.js';
import { readAnnotations } from './annotations.js';
import type { AnnotationSettings } from './annotations.js';
import { readV2beta1Metric, readMetric, readReference } from './metrics.js';
import { ManifestField } from './manifest-field.js';

const MAX_METRICS = 16;
const DEFAULT_CPU_PERCENT = 80;
const MAX_ANNOTATION_DEPTH = 16;
/**
 * Kubernetes stores the fields that an earlier API version lacks in annotations with this prefix.
 */
const ALPHA_PREFIX = 'autoscaling.alpha.kubernetes.io';

const METADATA = [
  'name',
  'generateName',
  'namespace',
  'labels',
  'annotations',
  'finalizers',
  'managedFields',
  'uid',
  'resourceVersion',
  'generation',
  'selfLink',
  'clusterName',
  'ownerReferences',
  'creationTimestamp',
  'deletionTimestamp',
  'deletionGracePeriodSeconds',
];
const DNS_LABEL = /^[a-z\d]([a-z\d-]*[a-z\d])?$/;

const VERSIONS = {
  'autoscaling/v2': ['metrics', 'behavior'],
  'autoscaling/v2beta2': ['metrics', 'behavior'],
  'autoscaling/v2beta1': ['metrics'],
  'autoscaling/v1': ['targetCPUUtilizationPercentage'],
} as const;
type Version = keyof typeof VERSIONS;

export interface Manifest extends AnnotationSettings {
  name?: string;
  spec: Spec;
}

/** A manifest that was read from a file always names its target. */
type ParsedManifest = Manifest & { spec: { scaleTargetRef: Reference } };

/**
 * Validates a HorizontalPodAutoscaler as Kubernetes does, and converts it to autoscaling/v2.
 * @param given an object, or the text of a YAML or JSON file.
 * @param name chooses among several in one file.
 */
export function readManifest(given: unknown, name?: string, warn?: Warn): ParsedManifest {
  const root = new ManifestField(autoscalerIn(given, name, warn), '');
  root.at('kind').oneOf('HorizontalPodAutoscaler');
  const { apiVersion, metadata, spec } = root.fields(
    'apiVersion',
    'kind',
    'metadata',
    'spec',
    'status',
  );
  const version = apiVersion.oneOf(...(Object.keys(VERSIONS) as Version[]));
  const it = spec.fields('scaleTargetRef', 'minReplicas', 'maxReplicas', ...VERSIONS[version]);
  metadata.optional((field) => field.fields(...METADATA));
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
    ...readAnnotations(annotations, metrics.map(sourceOf)),
  };
}

function readName(field: ManifestField): string {
  const name = field.text();
  if (name.split('.').every((label) => DNS_LABEL.test(label))) return name;
  return field.refuse('must be lower-case letters and digits, with - or . between them');
}

function metricsIn(version: Version, spec: ManifestField, annotations: ManifestField): Metric[] {
  const isV1 = version === 'autoscaling/v1';
  const list = isV1
    ? parseAnnotation(annotations.at(`${ALPHA_PREFIX}/metrics`))
    : spec.at('metrics');
  const read = isV1 || version === 'autoscaling/v2beta1' ? readV2beta1Metric : readMetric;
  const metrics = list.optional((it) => it.list(MAX_METRICS).map(read)) ?? [];

  const percent = spec
    .at('targetCPUUtilizationPercentage')
    .optional((p) => p.integer(1, MAX_COUNT));
  if (percent === undefined && metrics.length > 0) return metrics;
  const averageUtilization = percent ?? DEFAULT_CPU_PERCENT;
  const target = { type: 'Utilization', averageUtilization } as const;
  return [...metrics, { type: 'Resource', resource: { name: 'cpu', target } }];
}

function behaviorIn(
  version: Version,
  spec: ManifestField,
  annotations: ManifestField,
): Behavior | undefined {
  const hasField = VERSIONS[version].some((field) => field === 'behavior');
  const field = hasField
    ? spec.at('behavior')
    : parseAnnotation(annotations.at(`${ALPHA_PREFIX}/behavior`), true);
  const behavior = field.optional(readBehavior);
  if (!behavior || version !== 'autoscaling/v2beta2') return behavior;
  const tolerance = (direction: string) =>
    annotations
      .at(`${ALPHA_PREFIX}/scale-${direction}-tolerance`)
      .optional((t) => t.quantity({ mayBeZero: true }));
  behavior.scaleUp.tolerance ??= tolerance('up');
  behavior.scaleDown.tolerance ??= tolerance('down');
  return behavior;
}

/**
 * Parses the JSON in an annotation.
 * @param hasGoNames is true if the JSON's keys begin with a capital.
 */
function parseAnnotation(annotation: ManifestField, hasGoNames = false): ManifestField {
  if (!annotation.isSet) return annotation;
  let value: unknown;
  try {
    value = JSON.parse(annotation.value as string);
  } catch {
    annotation.refuse('must be a string that holds JSON');
  }
  return new ManifestField(
    hasGoNames ? withJsonNames(value, MAX_ANNOTATION_DEPTH) : value,
    annotation.path,
  );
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
