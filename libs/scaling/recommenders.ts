import { SECOND_MS } from '#platform';
import { decide } from './decision/decide.js';
import type { Condition } from './decision/decide.js';
import { measure } from './decision/measure.js';
import type { Measurement } from './decision/measure.js';
import { formatNumber } from './decision/proposal.js';
import { countOf } from './decision/scaling-input.js';
import type { ScalingInput } from './decision/scaling-input.js';
import { historyOf, withRecommendation } from './stored-history.js';
import type { StoredHistory } from './stored-history.js';
import { isPerReplica, MAX_COUNT } from './spec.js';
import type { Behavior, Metric, Rules } from './spec.js';

export const OPERATORS = ['>', '>=', '<', '<='] as const;

/**
 * A source of recommendations for a group's size: a manifest, a target tracking policy or a step
 * policy.
 */
export type Recommender =
  | { is: 'manifest'; metrics: Metric[]; behavior?: Behavior }
  | { is: 'tracking'; metric: Metric; outStep: number; inStep: number; cooldownSeconds: number }
  | {
      is: 'step';
      metric: Metric;
      operator: (typeof OPERATORS)[number];
      threshold: number;
      adjustment: number;
      cooldownSeconds: number;
    };

export interface GroupState {
  input: ScalingInput;
  min: number;
  max: number;
  nowMs: number;
}

export interface Recommendation {
  /** Undefined if this recommender leaves the count to the others. */
  replicas?: number;
  recommended: number | null;
  limitedBy?: string;
  conditions: Condition[];
  metrics: Measurement[];
  explanation: string[];
  memory: StoredHistory;
}

export const metricsOf = (recommender: Recommender): Metric[] =>
  recommender.is === 'manifest' ? recommender.metrics : [recommender.metric];

export function recommend(
  recommender: Recommender,
  group: GroupState,
  memory: StoredHistory,
): Recommendation {
  if (recommender.is === 'manifest')
    return followMetrics(recommender.metrics, recommender.behavior, group, memory);
  const recommendation =
    recommender.is === 'step'
      ? followStep(recommender, group, memory)
      : followTarget(recommender, group, memory);
  const { count } = group.input;
  const sinceSeconds = (group.nowMs - (memory.changes.at(-1)?.atMs ?? -Infinity)) / SECOND_MS;
  // An empty group serves nobody, so it skips the cooldown.
  const isInCooldown = sinceSeconds < recommender.cooldownSeconds && count > 0;
  if (!isInCooldown || (recommendation.replicas ?? count) === count) return recommendation;
  const why = `The policy waits ${recommender.cooldownSeconds} s after each change.`;
  const explanation = [...recommendation.explanation, why];
  return { ...recommendation, replicas: count, limitedBy: 'Cooldown', explanation };
}

function followMetrics(
  metrics: Metric[],
  behavior: Behavior | undefined,
  group: GroupState,
  memory: StoredHistory,
) {
  const { input, min, max, nowMs } = group;
  const spec = { minReplicas: min, maxReplicas: max, metrics, behavior };
  const { desired, hasFailedMetric, ...decision } = decide(spec, input, historyOf(memory, nowMs));
  // The last sentence, the outcome, is dropped. The group's decision states the outcome for all
  // recommenders.
  const recommendation = {
    ...decision,
    replicas: desired,
    explanation: decision.explanation.slice(0, -1),
  };
  const recommended = hasFailedMetric ? input.count : (recommendation.recommended ?? input.count);

  // A `Value` target counts only ready replicas, and so would remove the replicas that it has just
  // asked for.
  const ratio = Math.max(...recommendation.metrics.map(({ proposal }) => proposal?.ratio ?? 0));
  if (recommended < input.count && (ratio > 1 || (ratio > 0 && recommended === 0))) {
    const why = 'There is work for the replicas that are still starting, so they are kept.';
    const kept = { replicas: input.count, limitedBy: 'ReplicasStarting' };
    const after = withRecommendation(memory, input.count, nowMs);
    return {
      ...recommendation,
      ...kept,
      explanation: [...recommendation.explanation, why],
      memory: after,
    };
  }
  // All counts above the maximum have the same effect, and storing each one would bloat the
  // history.
  return {
    ...recommendation,
    memory: withRecommendation(memory, Math.min(recommended, max + 1), nowMs),
  };
}

function followTarget(
  recommender: Recommender & { is: 'tracking' },
  group: GroupState,
  memory: StoredHistory,
): Recommendation {
  const unlimitedRate = (stabilizationWindowSeconds: number): Rules => ({
    stabilizationWindowSeconds,
    selectPolicy: 'Max',
    policies: [{ type: 'Pods', value: MAX_COUNT, periodSeconds: 0 }],
  });
  const behavior = {
    scaleUp: unlimitedRate(0),
    scaleDown: unlimitedRate(recommender.cooldownSeconds),
  };
  const recommendation = followMetrics([recommender.metric], behavior, group, memory);
  const { count } = group.input;
  const replicas = Math.min(
    Math.max(recommendation.replicas, count - recommender.inStep),
    count + recommender.outStep,
  );
  if (replicas === recommendation.replicas) return recommendation;
  const why = `The policy's step is ${Math.abs(replicas - count)}, so the count is ${replicas}.`;
  const limitedBy = replicas > count ? 'ScaleUpLimit' : 'ScaleDownLimit';
  return {
    ...recommendation,
    replicas,
    limitedBy,
    explanation: [...recommendation.explanation, why],
  };
}

const CROSSES = {
  '>': (value: number, threshold: number) => value > threshold,
  '>=': (value: number, threshold: number) => value >= threshold,
  '<': (value: number, threshold: number) => value < threshold,
  '<=': (value: number, threshold: number) => value <= threshold,
};

function followStep(
  recommender: Recommender & { is: 'step' },
  { input }: GroupState,
  memory: StoredHistory,
): Recommendation {
  const { operator, threshold, adjustment } = recommender;
  const measured = measure(recommender.metric, input, { up: 0, down: 0 });
  const { key, proposal, source } = measured;
  const recommendation = (replicas: number | undefined, message: string): Recommendation => ({
    replicas,
    memory,
    recommended: proposal ? (replicas ?? null) : null,
    conditions: [],
    metrics: [{ ...measured, message }],
    explanation: [message],
  });
  if (!proposal) return recommendation(input.count, measured.message);

  const isPercent = source.target.type === 'Utilization';
  const value = isPerReplica(source) ? proposal.value : proposal.total;
  const current = `${key} is ${formatNumber(value)}${isPercent ? '%' : ''}`;
  const test = `${operator} ${threshold}`;
  if (!CROSSES[operator](value, threshold))
    return recommendation(undefined, `${current}, which is not ${test}.`);
  if (adjustment < 0 && proposal.isPartial) {
    return recommendation(input.count, `${current}, but some replicas have no sample.`);
  }
  if (adjustment < 0) {
    const message = `${current}, which is ${test}, so it asks for ${-adjustment} fewer.`;
    return recommendation(Math.max(input.count + adjustment, 0), message);
  }
  // Pending replicas count towards the step. Otherwise replicas that cannot start would cause ever
  // more to be requested.
  const pending = countOf(input.replicas.filter(({ phase }) => phase === 'Pending'));
  const less = pending > 0 ? `, counting the ${pending} still starting` : '';
  const message = `${current}, which is ${test}, so it asks for ${adjustment} more${less}.`;
  return recommendation(input.count + Math.max(adjustment - pending, 0), message);
}
