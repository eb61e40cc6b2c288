import { MAX_COUNT } from '../spec.js';
import type { Metric, MetricId, Reference, Requirement, Selector, Target } from '../spec.js';
import type { ManifestField } from './manifest-field.js';

const MAX_TERMS = 32;

/** Each type of metric, with the field that holds it. */
const FIELDS = {
  Resource: 'resource',
  ContainerResource: 'containerResource',
  Pods: 'pods',
  Object: 'object',
  External: 'external',
} as const;

/** The values that a target may have, whatever its API version calls them. */
type Values = Partial<Record<'averageUtilization' | 'averageValue' | 'value', ManifestField>>;

/** A metric of autoscaling/v2 or v2beta2. */
export function readMetric(field: ManifestField): Metric {
  const [type, source] = sourceIn(field);
  if (type === 'Resource') {
    const { name, target } = source.fields('name', 'target');
    return { type, resource: { name: name.text(), target: resourceTarget(target) } };
  }
  if (type === 'ContainerResource') {
    const { name, container, target } = source.fields('name', 'container', 'target');
    const of = { name: name.text(), container: container.text() };
    return { type, containerResource: { ...of, target: resourceTarget(target) } };
  }
  if (type === 'Object') {
    const { describedObject, metric, target } = source.fields(
      'describedObject',
      'metric',
      'target',
    );
    const { kind, value, averageValue } = valuesIn(target, { mayBeZero: true });
    const named = kind === 'Value' ? { value } : { averageValue };
    const of = { describedObject: readReference(describedObject), metric: readId(metric) };
    return { type, object: { ...of, target: onlyOne(target, named) } };
  }
  const { metric, target } = source.fields('metric', 'target');
  const { value, averageValue } = valuesIn(target);
  return type === 'Pods'
    ? { type, pods: { metric: readId(metric), target: onlyOne(target, { averageValue }) } }
    : {
        type,
        external: { metric: readId(metric), target: onlyOne(target, { value, averageValue }) },
      };
}

/** A metric of autoscaling/v2beta1, which is also how v1 keeps them in an annotation. */
export function readV2beta1Metric(field: ManifestField): Metric {
  const [type, source] = sourceIn(field);
  const id = (name: ManifestField, selector: ManifestField) => ({
    name: pathSegment(name),
    selector: selector.optional(readSelector),
  });
  if (type === 'Pods') {
    const it = source.fields('metricName', 'selector', 'targetAverageValue');
    const target = onlyOne(source, { averageValue: it.targetAverageValue });
    return { type, pods: { metric: id(it.metricName, it.selector), target } };
  }
  if (type === 'Object') {
    const it = source.fields('target', 'metricName', 'selector', 'targetValue', 'averageValue');
    // `targetValue` is always exported, as 0 where it is not used.
    const { averageValue, targetValue: value } = it;
    const target = onlyOne(source, averageValue.isSet ? { averageValue } : { value });
    const of = {
      describedObject: readReference(it.target),
      metric: id(it.metricName, it.selector),
    };
    return { type, object: { ...of, target } };
  }
  if (type === 'External') {
    const it = source.fields('metricName', 'metricSelector', 'targetValue', 'targetAverageValue');
    const target = onlyOne(source, { value: it.targetValue, averageValue: it.targetAverageValue });
    return { type, external: { metric: id(it.metricName, it.metricSelector), target } };
  }
  const container = type === 'Resource' ? [] : (['container'] as const);
  const it = source.fields('name', 'targetAverageUtilization', 'targetAverageValue', ...container);
  const { targetAverageUtilization: averageUtilization, targetAverageValue: averageValue } = it;
  const of = {
    name: it.name.text(),
    target: onlyOne(source, { averageUtilization, averageValue }),
  };
  return type === 'Resource'
    ? { type, resource: of }
    : { type, containerResource: { ...of, container: it.container.text() } };
}

export function readReference(field: ManifestField): Reference {
  const { apiVersion, kind, name } = field.fields('apiVersion', 'kind', 'name');
  return {
    apiVersion: apiVersion.optional((it) => it.text({ min: 0 })),
    kind: pathSegment(kind),
    name: pathSegment(name),
  };
}

function sourceIn(field: ManifestField): [Metric['type'], ManifestField] {
  const fields = field.fields('type', ...Object.values(FIELDS));
  const type = fields.type.oneOf(...(Object.keys(FIELDS) as Metric['type'][]));
  const unexpected = Object.values(FIELDS).find((it) => it !== FIELDS[type] && fields[it].isSet);
  if (unexpected) fields[unexpected].refuse(`must be left out, since the type is ${type}`);
  return [type, fields[FIELDS[type]]];
}

/**
 * @param unused allows a zero, because clusters export an Object target's `value` as 0 when it has
 * an `averageValue`.
 */
function valuesIn(target: ManifestField, unused = { mayBeZero: false }) {
  const { type, ...values } = target.fields('type', 'averageUtilization', 'averageValue', 'value');
  // Kubernetes also validates the values that it will not use.
  values.averageUtilization.optional((it) => it.integer(1, MAX_COUNT));
  values.averageValue.optional((it) => it.quantity());
  values.value.optional((it) => it.quantity(unused));
  return { kind: type.oneOf('Utilization', 'AverageValue', 'Value'), ...values };
}

function resourceTarget(target: ManifestField): Target {
  const { averageUtilization, averageValue } = valuesIn(target);
  return onlyOne(target, { averageUtilization, averageValue });
}

function onlyOne(parent: ManifestField, values: Values): Target {
  const candidates = Object.values(values);
  const names = candidates.map(({ path }) => path.slice(parent.path.length + 1));
  const [first, second] = candidates.filter(({ isSet }) => isSet);
  if (second) second.refuse(`must be left out: set ${names.join(' or ')}, not both`);
  if (!first) {
    return (candidates[0] ?? parent).refuse(
      `is required${names[1] ? `, or else ${names[1]}` : ''}`,
    );
  }
  if (first === values.value) return { type: 'Value', value: first.quantity() };
  if (first === values.averageValue)
    return { type: 'AverageValue', averageValue: first.quantity() };
  return { type: 'Utilization', averageUtilization: first.integer(1, MAX_COUNT) };
}

function pathSegment(field: ManifestField): string {
  const text = field.text();
  return /^\.\.?$|[/%]/.test(text) ? field.refuse('must not be . or .., nor contain / or %') : text;
}

function readId(field: ManifestField): MetricId {
  const { name, selector } = field.fields('name', 'selector');
  return { name: pathSegment(name), selector: selector.optional(readSelector) };
}

function readSelector(field: ManifestField): Selector {
  const { matchLabels, matchExpressions } = field.fields('matchLabels', 'matchExpressions');
  const label = ([key, value]: [string, ManifestField]): [string, string] => {
    if (!/^[\w./-]{1,317}$/.test(key)) value.refuse('is not the name of a label');
    return [key, value.text({ min: 0 })];
  };
  return {
    matchLabels: matchLabels.optional((it) => Object.fromEntries(it.entries(MAX_TERMS).map(label))),
    matchExpressions: matchExpressions.optional((it) => it.list(MAX_TERMS).map(readRequirement)),
  };
}

function readRequirement(field: ManifestField): Requirement {
  const it = field.fields('key', 'operator', 'values');
  const operator = it.operator.oneOf('In', 'NotIn', 'Exists', 'DoesNotExist');
  const values = it.values.optional((list) => list.list(MAX_TERMS).map((v) => v.text({ min: 0 })));
  const takesValues = operator === 'In' || operator === 'NotIn';
  if (takesValues !== Boolean(values?.length)) {
    it.values.refuse(`must ${takesValues ? 'not ' : ''}be empty for ${operator}`);
  }
  return { key: it.key.text(), operator, values: takesValues ? values : undefined };
}
