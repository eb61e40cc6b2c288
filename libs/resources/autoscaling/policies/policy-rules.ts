import { invalidField } from '#platform';
import { MAX_COUNT } from '#scaling';
import type { Labels, Metric, Target, Recommender } from '#scaling';
import type { CreatePolicyDto } from './policy.dto.js';
import type { Rule, Schedule, MetricRuleFields } from './policy.entity.js';
import { QUEUE_METRIC, REQUEST_METRIC } from '../metrics/pushed-metric.entity.js';

const DEFAULT_COOLDOWN_SECONDS = 300;

type FieldName = keyof CreatePolicyDto;

const FIELDS_OF_TYPE: Record<Rule['type'], FieldName[]> = {
  target_tracking: ['metric_type', 'target_value', 'scale_out_step', 'scale_in_step'],
  step: ['metric_type', 'operator', 'threshold', 'adjustment'],
  schedule: ['schedule', 'duration_seconds', 'min_instances'],
};
const FIELDS_OF_METRIC: Partial<Record<string, FieldName[]>> = {
  queue_messages: ['queue'],
  pods: ['metric_name'],
  external: ['metric_name'],
};

const isPercent = ({ metric_type: type }: Pick<CreatePolicyDto, 'metric_type'>) =>
  type === 'cpu' || type === 'memory';

type RuleRequest = Omit<CreatePolicyDto, 'name'>;

function inferredTypeOf(request: RuleRequest): Rule['type'] {
  if ('schedule' in request) return 'schedule';
  const isStep = ['operator', 'threshold', 'adjustment'].some((name) => name in request);
  return isStep ? 'step' : 'target_tracking';
}

/** Refuses a request that lacks a field of its type, or has one that would be ignored. */
export function ruleOf(request: RuleRequest): Rule {
  const { type = inferredTypeOf(request), metric_type: metricType } = request;
  const defaults =
    type === 'schedule' ? { timezone: 'UTC' } : { cooldown_sec: DEFAULT_COOLDOWN_SECONDS };
  const metricFields =
    type !== 'schedule' && metricType ? (FIELDS_OF_METRIC[metricType] ?? []) : [];
  const required = [...FIELDS_OF_TYPE[type], ...metricFields];
  const allowed = [...required, ...Object.keys(defaults), 'type'];
  if (metricFields.includes('metric_name')) allowed.push('metric_labels');
  const kind = `a ${type} policy${metricType ? ` on ${metricType}` : ''}`;
  const missing = required.find((name) => !(name in request));
  if (missing) throw invalidField(missing, `is required for ${kind}`);
  const unused = Object.keys(request).find((name) => !allowed.includes(name));
  if (unused) throw invalidField(unused, `has no meaning for ${kind}`);
  if (request.adjustment === 0) throw invalidField('adjustment', 'must not be 0');
  const { target_value: target = 1 } = request;
  if (isPercent(request) && (target < 1 || target > MAX_COUNT)) {
    throw invalidField(
      'target_value',
      `must be a percentage of 1 or more, such as 60, not ${target}`,
    );
  }
  return { ...defaults, ...request, type } as Rule;
}

const identifierOf = (rule: { metric_name: string; metric_labels?: Labels }) => ({
  name: rule.metric_name,
  selector: { matchLabels: rule.metric_labels },
});

function metricOf(rule: MetricRuleFields, value: number): Metric {
  const target: Target = isPercent(rule)
    ? { type: 'Utilization', averageUtilization: value }
    : { type: 'AverageValue', averageValue: `${value}` };

  switch (rule.metric_type) {
    case 'cpu':
    case 'memory':
      return { type: 'Resource', resource: { name: rule.metric_type, target } };
    case 'pods':
      return { type: 'Pods', pods: { metric: identifierOf(rule), target } };
    case 'external':
      return { type: 'External', external: { metric: identifierOf(rule), target } };
    case 'requests_per_second':
      return { type: 'External', external: { metric: { name: REQUEST_METRIC }, target } };
    case 'queue_messages': {
      const selector = { matchLabels: { queue: rule.queue } };
      return { type: 'External', external: { metric: { name: QUEUE_METRIC, selector }, target } };
    }
  }
}

export function recommenderOf(rule: Exclude<Rule, Schedule>): Recommender {
  const { cooldown_sec: cooldownSeconds } = rule;
  if (rule.type === 'step') {
    const { operator, threshold, adjustment } = rule;
    // A step policy reads only the metric's value, so any target will do.
    const metric = metricOf(rule, 100);
    return { is: 'step', metric, operator, threshold, adjustment, cooldownSeconds };
  }
  const { target_value: target, scale_out_step: outStep, scale_in_step: inStep } = rule;
  return { is: 'tracking', metric: metricOf(rule, target), outStep, inStep, cooldownSeconds };
}
