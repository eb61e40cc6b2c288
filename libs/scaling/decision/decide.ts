import { milliOf, numberOf } from '../quantity.js';
import type { Rules, Spec } from '../spec.js';
import { limit, stabilize } from './limits.js';
import { measure } from './measure.js';
import type { Measurement } from './measure.js';
import { replicasIn } from './proposal.js';
import type { History, Scene } from './scene.js';

export interface Condition {
  type: string;
  status: 'True' | 'False';
  reason: string;
  message: string;
}

export interface Decision {
  /** The largest over the metrics, before any limit. Null if none gives one. */
  recommended: number | null;
  /** A metric has failed, and so the count is held. */
  isBlind: boolean;
  desired: number;
  /** The reason of the last rule that kept `desired` from being `recommended`. */
  limitedBy?: string;
  conditions: Condition[];
  metrics: Measurement[];
  /** The steps, in sentences. */
  explanation: string[];
}

export const condition = (
  type: string,
  holds: boolean,
  reason: string,
  message: string,
): Condition => ({ type, status: holds ? 'True' : 'False', reason, message });

const READY = condition('AbleToScale', true, 'ReadyForNewScale', 'Nothing recent holds it back.');
const IN_RANGE = condition(
  'ScalingLimited',
  false,
  'DesiredWithinRange',
  'No bound and no rate policy limits it.',
);

/** What Kubernetes' HorizontalPodAutoscaler decides. */
export function decide(spec: Spec, scene: Scene, history: History): Decision {
  const { count } = scene;
  const early = beforeAnyMetric(spec, count);
  if (early) return early;

  const toleranceOf = (rules?: Rules) =>
    rules?.tolerance === undefined ? scene.settings.tolerance : numberOf(milliOf(rules.tolerance));
  const { scaleUp, scaleDown } = spec.behavior ?? {};
  const tolerance = { up: toleranceOf(scaleUp), down: toleranceOf(scaleDown) };
  const metrics = spec.metrics.map((metric) => measure(metric, scene, tolerance));
  const steps = metrics.map(({ message }) => message);

  const recommended = Math.max(...metrics.map(({ proposal }) => proposal?.replicas ?? -1));
  const failed = metrics.find(({ proposal }) => !proposal);
  if (failed && recommended < count) return heldBlind(failed, metrics, recommended, count);
  if (metrics.length > 1) steps.push(`The most that any metric asks for is ${recommended}.`);

  const held = stabilize(recommended, spec.behavior, scene, history);
  const limited = limit(held?.replicas ?? recommended, spec, count, history);
  const desired = (limited ?? held)?.replicas ?? recommended;
  const leading = metrics.find(({ proposal }) => proposal?.replicas === recommended);
  return {
    recommended,
    desired,
    metrics,
    isBlind: false,
    limitedBy: (limited ?? held)?.reason,
    conditions: [
      held ? condition('AbleToScale', true, held.reason, held.message) : READY,
      condition('ScalingActive', true, 'ValidMetricFound', `It follows ${leading?.key ?? ''}.`),
      limited ? condition('ScalingLimited', true, limited.reason, limited.message) : IN_RANGE,
    ],
    explanation: [
      ...steps,
      ...[held, limited].flatMap((it) => it?.message ?? []),
      outcomeOf(count, desired),
    ],
  };
}

export const outcomeOf = (count: number, desired: number): string =>
  desired === count
    ? `It stays at ${replicasIn(count)}.`
    : `It goes from ${count} to ${replicasIn(desired)}.`;

function heldBlind(
  failed: Measurement,
  metrics: Measurement[],
  recommended: number,
  count: number,
): Decision {
  const reason = `FailedGet${failed.type}Metric`;
  return {
    recommended: recommended < 0 ? null : recommended,
    isBlind: true,
    desired: count,
    limitedBy: reason,
    metrics,
    conditions: [READY, condition('ScalingActive', false, reason, failed.message)],
    explanation: [
      ...metrics.map(({ message }) => message),
      'What is not measured may need every replica.',
      outcomeOf(count, count),
    ],
  };
}

function beforeAnyMetric({ minReplicas: min, maxReplicas: max }: Spec, count: number) {
  const decision = (desired: number, why: string, ...conditions: Condition[]): Decision => ({
    recommended: null,
    desired,
    metrics: [],
    isBlind: false,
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
