import { invalidField } from '#platform';
import { MAX_COUNT } from '#scaling';
import type { Metric, Target, Recommender } from '#scaling';
import type { CreatePolicyDto } from './policy.dto.js';
import type { Rule, Schedule, Watching } from './policy.entity.js';
import { QUEUE_METRIC, REQUEST_METRIC } from '../metrics/pushed-metric.entity.js';

const DEFAULT_COOLDOWN_SECONDS = 300;

type Name = keyof CreatePolicyDto;

const OF_TYPE: Record<Rule['type'], Name[]> = {
  target_tracking: ['metric_type', 'target_value', 'scale_out_step', 'scale_in_step'],
  step: ['metric_type', 'operator', 'threshold', 'adjustment'],
  schedule: ['schedule', 'duration_seconds', 'min_instances'],
};
const OF_METRIC: Partial<Record<string, Name[]>> = {
  queue_messages: ['queue'],
  pods: ['metric_name'],
  external: ['metric_name'],
};

const isPercent = ({ metric_type: type }: Partial<Watching>) => type === 'cpu' || type === 'memory';

/** Refuses a request that lacks a field of its type, or has one that would be ignored. */
export function ruleOf(request: Omit<CreatePolicyDto, 'name'>): Rule {
  const has = (name: Name) => name in request;
  const isStep = has('operator') || has('threshold') || has('adjustment');
  const type = request.type ?? (has('schedule') ? 'schedule' : isStep ? 'step' : 'target_tracking');
  const defaults =
    type === 'schedule' ? { timezone: 'UTC' } : { cooldown_sec: DEFAULT_COOLDOWN_SECONDS };
  const ofMetric = (type !== 'schedule' && OF_METRIC[request.metric_type ?? '']) || [];
  const required = [...OF_TYPE[type], ...ofMetric];
  const mayHaveLabels = ofMetric.includes('metric_name');
  const allowed = [...required, ...Object.keys(defaults), 'type', mayHaveLabels && 'metric_labels'];

  const kind = `a ${type} policy${request.metric_type ? ` on ${request.metric_type}` : ''}`;
  const lacking = required.find((name) => !has(name));
  if (lacking) throw invalidField(lacking, `is required for ${kind}`);
  const stray = Object.keys(request).find((name) => !allowed.includes(name));
  if (stray) throw invalidField(stray, `has no meaning for ${kind}`);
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

function metricOf(rule: Watching, value: number): Metric {
  const {
    metric_type: type,
    metric_name: name = '',
    metric_labels: matchLabels,
    queue = '',
  } = rule;
  const target: Target = isPercent(rule)
    ? { type: 'Utilization', averageUtilization: value }
    : { type: 'AverageValue', averageValue: `${value}` };
  const metric = { name, selector: { matchLabels } };
  switch (type) {
    case 'cpu':
    case 'memory':
      return { type: 'Resource', resource: { name: type, target } };
    case 'pods':
      return { type: 'Pods', pods: { metric, target } };
    case 'external':
      return { type: 'External', external: { metric, target } };
    case 'requests_per_second':
      return { type: 'External', external: { metric: { name: REQUEST_METRIC }, target } };
    case 'queue_messages': {
      const selector = { matchLabels: { queue } };
      return { type: 'External', external: { metric: { name: QUEUE_METRIC, selector }, target } };
    }
  }
}

export function voterOf(rule: Exclude<Rule, Schedule>): Recommender {
  const { cooldown_sec: cooldownSeconds } = rule;
  if (rule.type === 'step') {
    const { operator, threshold, adjustment } = rule;
    // It reads only the metric's value, so any target will do.
    const metric = metricOf(rule, 100);
    return { is: 'step', metric, operator, threshold, adjustment, cooldownSeconds };
  }
  const { target_value: target, scale_out_step: outStep, scale_in_step: inStep } = rule;
  return { is: 'tracking', metric: metricOf(rule, target), outStep, inStep, cooldownSeconds };
}
