import { outcomeOf } from './decision/decide.js';
import { initialHistory, withChange } from './stored-history.js';
import type { StoredHistory } from './stored-history.js';
import { recommend } from './recommenders.js';
import type { GroupState, Recommendation, Recommender } from './recommenders.js';

/**
 * A minimum count, such as that of a schedule or a forecast. A floor can raise the count, and never
 * lowers it.
 */
export interface Floor {
  replicas: number;
  reason: string;
  message: string;
  /** The policy that set the floor, if any. */
  policyId?: string;
}

export interface NamedRecommender {
  id: string;
  /** A prefix for the recommender's explanation, where several recommenders must be told apart. */
  title?: string;
  recommender: Recommender;
}

export type StoredHistories = Partial<Record<string, StoredHistory>>;

export interface GroupDecision {
  desired: number;
  /** The id of the recommender that decided the count, unless a floor overrode it. */
  decidedBy?: string;
  /** The floor that overrode the recommenders, if any. */
  floor?: Floor;
  /** The reason of the last rule that made `desired` differ from what the metrics recommend. */
  limitedBy?: string;
  recommendations: Recommendation[];
  explanation: string[];
  /**
   * Each recommender's history, by id. This is the same object as before if there is nothing new.
   */
  memories: StoredHistories;
}

/**
 * The highest recommendation wins. So a group grows when any recommender wants that, and shrinks
 * only when none objects.
 * @param defaultCount is the count for a group without recommenders.
 */
export function decideGroupSize(
  recommenders: NamedRecommender[],
  floors: Floor[],
  group: GroupState,
  before: StoredHistories,
  defaultCount = group.input.count,
): GroupDecision {
  const { input, min, max, nowMs } = group;
  const results = recommenders.map((named) => ({
    named,
    recommendation: recommend(
      named.recommender,
      group,
      before[named.id] ?? initialHistory(input.count),
    ),
  }));
  const explanation = results.flatMap(({ named: { title }, recommendation }) =>
    recommendation.explanation.map((line, at) => (title && at === 0 ? `${title}: ${line}` : line)),
  );
  const highest = Math.max(...results.map(({ recommendation }) => recommendation.replicas ?? -1));
  const winner = results.find(({ recommendation }) => recommendation.replicas === highest);
  let desired = highest;
  let decidedBy = winner?.named.id;
  let limitedBy = winner?.recommendation.limitedBy;
  if (!winner) desired = recommenders.length > 0 ? input.count : defaultCount;
  if (recommenders.length === 0)
    explanation.push(`No metric decides, and a user last set the count to ${defaultCount}.`);

  const override = ({ replicas, reason, message }: Floor) => {
    desired = replicas;
    limitedBy = reason;
    explanation.push(message);
  };
  const [floor] = floors
    .filter((it) => it.replicas > desired)
    .sort((a, b) => b.replicas - a.replicas);
  if (floor) {
    override(floor);
    decidedBy = undefined;
  }
  if (desired < min) {
    override({ replicas: min, reason: 'TooFewReplicas', message: `The minimum is ${min}.` });
  } else if (desired > max) {
    override({ replicas: max, reason: 'TooManyReplicas', message: `The maximum is ${max}.` });
  }
  explanation.push(outcomeOf(input.count, desired));

  const memories = memoriesAfter(results, before, {
    change: desired - input.count,
    decidedBy,
    nowMs,
  });
  const recommendations = results.map((it) => it.recommendation);
  return { desired, decidedBy, floor, limitedBy, explanation, memories, recommendations };
}

function memoriesAfter(
  results: { named: NamedRecommender; recommendation: Recommendation }[],
  before: StoredHistories,
  { change, decidedBy, nowMs }: { change: number; decidedBy?: string; nowMs: number },
): StoredHistories {
  const after = results.map(({ named: { id, recommender }, recommendation }) => {
    // A manifest's rate policies count every change. A policy's cooldown counts only that policy's
    // own changes.
    const isCounted = recommender.is === 'manifest' || id === decidedBy;
    return [id, withChange(recommendation.memory, isCounted ? change : 0, nowMs)] as const;
  });
  const isSame =
    after.length === Object.keys(before).length && after.every(([id, it]) => it === before[id]);
  return isSame ? before : Object.fromEntries(after);
}

/**
 * How many replicas, fractions included, the busiest metric needs. Undefined if no metric was read.
 */
export function demandIn(
  recommenders: NamedRecommender[],
  { recommendations }: GroupDecision,
): number | undefined {
  const demands = recommendations
    .filter((_, at) => recommenders[at]?.recommender.is !== 'step')
    .flatMap(({ metrics }) => metrics.flatMap(({ proposal }) => proposal?.demand ?? []));
  return demands.length > 0 ? Math.max(...demands) : undefined;
}
