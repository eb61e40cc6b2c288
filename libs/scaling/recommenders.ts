import { SECOND_MS } from '#platform';
import { decide } from './decision/decide.js';
import type { Condition } from './decision/decide.js';
import { measure } from './decision/measure.js';
import type { Measurement } from './decision/measure.js';
import { formatNumber } from './decision/proposal.js';
import { countOf } from './decision/scaling-input.js';
import type { Scene } from './decision/scaling-input.js';
import { historyOf, withRecommendation } from './stored-history.js';
import type { Memory } from './stored-history.js';
import { isPerReplica, MAX_COUNT } from './spec.js';
import type { Behavior, Metric, Rules } from './spec.js';

export const OPERATORS = ['>', '>=', '<', '<='] as const;

/**
 * A source of recommendations for a group's size: a manifest, a target tracking policy or a step
 * policy.
 */
export type Voter =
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

export interface Ballot {
  scene: Scene;
  min: number;
  max: number;
  nowMs: number;
}

export interface Vote {
  /** Undefined if this recommender leaves the count to the others. */
  replicas?: number;
  recommended: number | null;
  limitedBy?: string;
  conditions: Condition[];
  metrics: Measurement[];
  explanation: string[];
  memory: Memory;
}

export const metricsOf = (voter: Voter): Metric[] =>
  voter.is === 'manifest' ? voter.metrics : [voter.metric];

export function voteOf(voter: Voter, group: Ballot, memory: Memory): Vote {
  if (voter.is === 'manifest') return followMetrics(voter.metrics, voter.behavior, group, memory);
  const vote =
    voter.is === 'step' ? followStep(voter, group, memory) : followTarget(voter, group, memory);
  const { count } = group.scene;
  const sinceSeconds = (group.nowMs - (memory.changes.at(-1)?.atMs ?? -Infinity)) / SECOND_MS;
  // An empty group serves nobody, so it skips the cooldown.
  const isInCooldown = sinceSeconds < voter.cooldownSeconds && count > 0;
  if (!isInCooldown || (vote.replicas ?? count) === count) return vote;
  const why = `The policy waits ${voter.cooldownSeconds} s after each change.`;
  const explanation = [...vote.explanation, why];
  return { ...vote, replicas: count, limitedBy: 'Cooldown', explanation };
}

function followMetrics(
  metrics: Metric[],
  behavior: Behavior | undefined,
  group: Ballot,
  memory: Memory,
) {
  const { scene, min, max, nowMs } = group;
  const spec = { minReplicas: min, maxReplicas: max, metrics, behavior };
  const { desired, hasFailedMetric, ...decision } = decide(spec, scene, historyOf(memory, nowMs));
  // The last sentence, the outcome, is dropped. The group's decision states the outcome for all
  // recommenders.
  const vote = { ...decision, replicas: desired, explanation: decision.explanation.slice(0, -1) };
  const recommended = hasFailedMetric ? scene.count : (vote.recommended ?? scene.count);

  // A `Value` target counts only ready replicas, and so would remove the replicas that it has just
  // asked for.
  const ratio = Math.max(...vote.metrics.map(({ proposal }) => proposal?.ratio ?? 0));
  if (recommended < scene.count && (ratio > 1 || (ratio > 0 && recommended === 0))) {
    const why = 'There is work for the replicas that are still starting, so they are kept.';
    const kept = { replicas: scene.count, limitedBy: 'ReplicasStarting' };
    const after = withRecommendation(memory, scene.count, nowMs);
    return { ...vote, ...kept, explanation: [...vote.explanation, why], memory: after };
  }
  // All counts above the maximum have the same effect, and storing each one would bloat the
  // history.
  return { ...vote, memory: withRecommendation(memory, Math.min(recommended, max + 1), nowMs) };
}

function followTarget(voter: Voter & { is: 'tracking' }, group: Ballot, memory: Memory): Vote {
  const unlimitedRate = (stabilizationWindowSeconds: number): Rules => ({
    stabilizationWindowSeconds,
    selectPolicy: 'Max',
    policies: [{ type: 'Pods', value: MAX_COUNT, periodSeconds: 0 }],
  });
  const behavior = { scaleUp: unlimitedRate(0), scaleDown: unlimitedRate(voter.cooldownSeconds) };
  const vote = followMetrics([voter.metric], behavior, group, memory);
  const { count } = group.scene;
  const replicas = Math.min(Math.max(vote.replicas, count - voter.inStep), count + voter.outStep);
  if (replicas === vote.replicas) return vote;
  const why = `The policy's step is ${Math.abs(replicas - count)}, so the count is ${replicas}.`;
  const limitedBy = replicas > count ? 'ScaleUpLimit' : 'ScaleDownLimit';
  return { ...vote, replicas, limitedBy, explanation: [...vote.explanation, why] };
}

const CROSSES = {
  '>': (value: number, threshold: number) => value > threshold,
  '>=': (value: number, threshold: number) => value >= threshold,
  '<': (value: number, threshold: number) => value < threshold,
  '<=': (value: number, threshold: number) => value <= threshold,
};

function followStep(voter: Voter & { is: 'step' }, { scene }: Ballot, memory: Memory): Vote {
  const { operator, threshold, adjustment } = voter;
  const measured = measure(voter.metric, scene, { up: 0, down: 0 });
  const { key, proposal, source } = measured;
  const vote = (replicas: number | undefined, message: string): Vote => ({
    replicas,
    memory,
    recommended: proposal ? (replicas ?? null) : null,
    conditions: [],
    metrics: [{ ...measured, message }],
    explanation: [message],
  });
  if (!proposal) return vote(scene.count, measured.message);

  const isPercent = source.target.type === 'Utilization';
  const value = isPerReplica(source) ? proposal.value : proposal.total;
  const current = `${key} is ${formatNumber(value)}${isPercent ? '%' : ''}`;
  const test = `${operator} ${threshold}`;
  if (!CROSSES[operator](value, threshold))
    return vote(undefined, `${current}, which is not ${test}.`);
  if (adjustment < 0 && proposal.isPartial) {
    return vote(scene.count, `${current}, but some replicas have no sample.`);
  }
  if (adjustment < 0) {
    const message = `${current}, which is ${test}, so it asks for ${-adjustment} fewer.`;
    return vote(Math.max(scene.count + adjustment, 0), message);
  }
  // Pending replicas count towards the step. Otherwise replicas that cannot start would cause ever
  // more to be requested.
  const pending = countOf(scene.replicas.filter(({ phase }) => phase === 'Pending'));
  const less = pending > 0 ? `, counting the ${pending} still starting` : '';
  const message = `${current}, which is ${test}, so it asks for ${adjustment} more${less}.`;
  return vote(scene.count + Math.max(adjustment - pending, 0), message);
}
