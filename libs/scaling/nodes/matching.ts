// The scheduling rules that do not depend on other pods: selectors, taints and tolerations.
import type {
  SchedulingConstraints,
  LabelMap,
  NodeShape,
  LabelRule,
  Taint,
  Toleration,
} from './cluster-state.js';

function meets(labels: LabelMap, { key, operator, values = [] }: LabelRule): boolean {
  const value = Object.hasOwn(labels, key) ? labels[key] : undefined;
  switch (operator) {
    case 'In':
      return value !== undefined && values.includes(value);
    case 'NotIn':
      return value === undefined || !values.includes(value);
    case 'Exists':
      return value !== undefined;
    case 'DoesNotExist':
      return value === undefined;
    case 'Gt':
      return Number(value || NaN) > Number(values[0]);
    case 'Lt':
      return Number(value || NaN) < Number(values[0]);
  }
}

/** A label selector, as Kubernetes writes it. */
export function rulesOf(selector: {
  matchLabels?: Record<string, string>;
  matchExpressions?: { key: string; operator: string; values?: string[] }[];
}): LabelRule[] {
  const { matchLabels, matchExpressions } = selector;
  const equal = Object.entries(matchLabels ?? {}).map(([key, it]) => ({
    key,
    operator: 'In',
    values: [it],
  }));
  return [...equal, ...(matchExpressions ?? [])] as LabelRule[];
}

export const meetsAll = (labels: LabelMap, requirements: LabelRule[]): boolean =>
  requirements.every((requirement) => meets(labels, requirement));

/** As in Kubernetes, a value that is left out equals an empty one. */
function tolerates({ key, operator, value = '', effect }: Toleration, taint: Taint): boolean {
  if ((effect && effect !== taint.effect) || (key && key !== taint.key)) return false;
  const { value: taintValue = '' } = taint;
  return operator === 'Exists' || value === taintValue;
}

export const untoleratedTaint = (
  { tolerations = [] }: SchedulingConstraints,
  { taints }: NodeShape,
) =>
  taints.find(
    (taint) =>
      taint.effect !== 'PreferNoSchedule' && !tolerations.some((it) => tolerates(it, taint)),
  );

export const selects = ({ nodeTerms }: SchedulingConstraints, { labels }: NodeShape): boolean =>
  nodeTerms?.some((term) => meetsAll(labels, term)) ?? true;

export const suits = (constraints: SchedulingConstraints, node: NodeShape): boolean =>
  (node.taints.length === 0 || !untoleratedTaint(constraints, node)) && selects(constraints, node);
