import { milliOf, numberOf } from '../quantity.js';
import type { Rules, Spec } from '../spec.js';
import { limit, stabilize } from './limits.js';
import { measure } from './measure.js';
import type { Measurement } from './measure.js';
import { replicasIn } from './proposal.js';
import type { History, ScalingInput } from './scaling-input.js';

export interface Condition {
  type: string;
  status: 'True' | 'False';
  reason: string;
  message: string;
}

export interface Decision {
  /** The largest count that any metric asks for, before any limit. Null if no metric gives one. */
  recommended: number | null;
  /** A metric has failed, so the count is held where it is. */
  hasFailedMetric: boolean;
  desired: number;
  /** The reason of the last rule that kept `desired` from being `recommended`. */
  limitedBy?: string;
  conditions: Condition[];
  metrics: Measurement[];
  /** The steps of the decision, as sentences. */
  explanation: string[];
}

export const condition = (
  type: string,
  holds: boolean,
  reason: string,
  message: string,
): Condition => ({ type, status: holds ? 'True' : 'False', reason, message });

const READY = condition(
  'AbleToScale',
  true,
  'ReadyForNewScale',
  'No recent recommendation holds the count back.',
);
const IN_RANGE = condition(
  'ScalingLimited',
  false,
  'DesiredWithinRange',
  'No bound and no rate policy limits the count.',
);

/** Decides as Kubernetes' HorizontalPodAutoscaler does. */
export function decide(spec: Spec, input: ScalingInput, history: History): Decision {
  const { count } = input;
  const early = beforeAnyMetric(spec, count);
  if (early) return early;

  const toleranceOf = (rules?: Rules) =>
    rules?.tolerance === undefined ? input.settings.tolerance : numberOf(milliOf(rules.tolerance));
  const { scaleUp, scaleDown } = spec.behavior ?? {};
  const tolerance = { up: toleranceOf(scaleUp), down: toleranceOf(scaleDown) };
  const metrics = spec.metrics.map((metric) => measure(metric, input, tolerance));
  const steps = metrics.map(({ message }) => message);

  const recommended = Math.max(...metrics.map(({ proposal }) => proposal?.replicas ?? -1));
  const failed = metrics.find(({ proposal }) => !proposal);
  if (failed && recommended < count)
    return holdForFailedMetric(failed, metrics, recommended, count);
  if (metrics.length > 1) steps.push(`The most that any metric asks for is ${recommended}.`);

  const stabilized = stabilize(recommended, spec.behavior, input, history);
  const limited = limit(stabilized?.replicas ?? recommended, spec, count, history);
  const desired = (limited ?? stabilized)?.replicas ?? recommended;
  const leading = metrics.find(({ proposal }) => proposal?.replicas === recommended);
  if (!leading) throw new Error('An autoscaler needs at least one metric.');
  return {
    recommended,
    desired,
    metrics,
    hasFailedMetric: false,
    limitedBy: (limited ?? stabilized)?.reason,
    conditions: [
      stabilized ? condition('AbleToScale', true, stabilized.reason, stabilized.message) : READY,
      condition('ScalingActive', true, 'ValidMetricFound', `The count follows ${leading.key}.`),
      limited ? condition('ScalingLimited', true, limited.reason, limited.message) : IN_RANGE,
    ],
    explanation: [
      ...steps,
      ...[stabilized, limited].flatMap((it) => it?.message ?? []),
      outcomeOf(count, desired),
    ],
  };
}

export const outcomeOf = (count: number, desired: number): string =>
  desired === count
    ? `The count stays at ${replicasIn(count)}.`
    : `The count goes from ${count} to ${replicasIn(desired)}.`;

function holdForFailedMetric(
  failed: Measurement,
  metrics: Measurement[],
  recommended: number,
  count: number,
): Decision {
  const reason = `FailedGet${failed.type}Metric`;
  return {
    recommended: recommended < 0 ? null : recommended,
    hasFailedMetric: true,
    desired: count,
    limitedBy: reason,
    metrics,
    conditions: [READY, condition('ScalingActive', false, reason, failed.message)],
    explanation: [
      ...metrics.map(({ message }) => message),
      'The metric without a sample may need every replica, so none is removed.',
      outcomeOf(count, count),
    ],
  };
}

function beforeAnyMetric({ minReplicas: min, maxReplicas: max }: Spec, count: number) {
  const decision = (desired: number, why: string, ...conditions: Condition[]): Decision => ({
    recommended: null,
    desired,
    metrics: [],
    hasFailedMetric: false,
    conditions: [READY, ...conditions],
    explanation: [why, outcomeOf(count, desired)],
  });
  if (count === 0 && min > 0) {
    const why = 'With no replicas and a minimum above 0, scaling is switched off.';
    return decision(0, why, condition('ScalingActive', false, 'ScalingDisabled', why));
  }
  if (count > max) return decision(max, `The count is above the maximum of ${max}.`);
  return count < min ? decision(min, `The count is below the minimum of ${min}.`) : undefined;
}
