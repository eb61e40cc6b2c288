import { SECOND_MS } from '#platform';
import { decide } from './decision/decide.js';
import type { Condition } from './decision/decide.js';
import { measure } from './decision/measure.js';
import type { Measurement } from './decision/measure.js';
import { brief } from './decision/proposal.js';
import { countOf } from './decision/scene.js';
import type { Scene } from './decision/scene.js';
import { historyOf, withRecommendation } from './memory.js';
import type { Memory } from './memory.js';
import { isPerReplica, MAX_COUNT } from './spec.js';
import type { Behavior, Metric, Rules } from './spec.js';

export const OPERATORS = ['>', '>=', '<', '<='] as const;

/** One say in a group's size: a manifest, or a simple policy. */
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
  /** Undefined if it leaves the count to the others. */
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

export function voteOf(voter: Voter, ballot: Ballot, memory: Memory): Vote {
  if (voter.is === 'manifest') return follow(voter.metrics, voter.behavior, ballot, memory);
  const vote = voter.is === 'step' ? step(voter, ballot, memory) : track(voter, ballot, memory);
  const { count } = ballot.scene;
  const sinceSeconds = (ballot.nowMs - (memory.changes.at(-1)?.atMs ?? -Infinity)) / SECOND_MS;
  // An empty group serves nobody, so it does not wait.
  const isCooling = sinceSeconds < voter.cooldownSeconds && count > 0;
  if (!isCooling || (vote.replicas ?? count) === count) return vote;
  const why = `It waits ${voter.cooldownSeconds} s after each change.`;
  const explanation = [...vote.explanation, why];
  return { ...vote, replicas: count, limitedBy: 'Cooldown', explanation };
}

function follow(metrics: Metric[], behavior: Behavior | undefined, ballot: Ballot, memory: Memory) {
  const { scene, min, max, nowMs } = ballot;
  const spec = { minReplicas: min, maxReplicas: max, metrics, behavior };
  const { desired, isBlind, ...decision } = decide(spec, scene, historyOf(memory, nowMs));
  // The outcome is for the whole vote to tell.
  const vote = { ...decision, replicas: desired, explanation: decision.explanation.slice(0, -1) };
  const recommended = isBlind ? scene.count : (vote.recommended ?? scene.count);

  // A `Value` target counts only ready replicas, and so would end those that it has just asked for.
  const ratio = Math.max(...vote.metrics.map(({ proposal }) => proposal?.ratio ?? 0));
  if (recommended < scene.count && (ratio > 1 || (ratio > 0 && recommended === 0))) {
    const why = 'There is work for the replicas that are still starting, so they are kept.';
    const kept = { replicas: scene.count, limitedBy: 'ReplicasStarting' };
    const after = withRecommendation(memory, scene.count, nowMs);
    return { ...vote, ...kept, explanation: [...vote.explanation, why], memory: after };
  }
  // Counts past the maximum all mean the same, and keeping them apart would swell the memory.
  return { ...vote, memory: withRecommendation(memory, Math.min(recommended, max + 1), nowMs) };
}

function track(voter: Voter & { is: 'tracking' }, ballot: Ballot, memory: Memory): Vote {
  const unhurried = (stabilizationWindowSeconds: number): Rules => ({
    stabilizationWindowSeconds,
    selectPolicy: 'Max',
    policies: [{ type: 'Pods', value: MAX_COUNT, periodSeconds: 0 }],
  });
  const behavior = { scaleUp: unhurried(0), scaleDown: unhurried(voter.cooldownSeconds) };
  const vote = follow([voter.metric], behavior, ballot, memory);
  const { count } = ballot.scene;
  const replicas = Math.min(Math.max(vote.replicas, count - voter.inStep), count + voter.outStep);
  if (replicas === vote.replicas) return vote;
  const why = `Its step is ${Math.abs(replicas - count)}, so it is ${replicas}.`;
  const limitedBy = replicas > count ? 'ScaleUpLimit' : 'ScaleDownLimit';
  return { ...vote, replicas, limitedBy, explanation: [...vote.explanation, why] };
}

const CROSSES = {
  '>': (value: number, threshold: number) => value > threshold,
  '>=': (value: number, threshold: number) => value >= threshold,
  '<': (value: number, threshold: number) => value < threshold,
  '<=': (value: number, threshold: number) => value <= threshold,
};

function step(voter: Voter & { is: 'step' }, { scene }: Ballot, memory: Memory): Vote {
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
  const standing = `${key} is ${brief(value)}${isPercent ? '%' : ''}`;
  const test = `${operator} ${threshold}`;
  if (!CROSSES[operator](value, threshold))
    return vote(undefined, `${standing}, which is not ${test}.`);
  if (adjustment < 0 && proposal.isPartial) {
    return vote(scene.count, `${standing}, but some replicas have no sample.`);
  }
  if (adjustment < 0) {
    const message = `${standing}, which is ${test}, so it asks for ${-adjustment} fewer.`;
    return vote(Math.max(scene.count + adjustment, 0), message);
  }
  // Or replicas that cannot start would have ever more asked for.
  const pending = countOf(scene.replicas.filter(({ phase }) => phase === 'Pending'));
  const less = pending > 0 ? `, counting the ${pending} still starting` : '';
  const message = `${standing}, which is ${test}, so it asks for ${adjustment} more${less}.`;
  return vote(scene.count + Math.max(adjustment - pending, 0), message);
}
