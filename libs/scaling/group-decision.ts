import { outcomeOf } from './decision/decide.js';
import { firstMemory, withChange } from './stored-history.js';
import type { Memory } from './stored-history.js';
import { voteOf } from './recommenders.js';
import type { Ballot, Vote, Voter } from './recommenders.js';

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

export interface Seat {
  id: string;
  /** A prefix for the recommender's explanation, where several recommenders must be told apart. */
  title?: string;
  voter: Voter;
}

export type Memories = Partial<Record<string, Memory>>;

export interface Verdict {
  desired: number;
  /** The id of the recommender that decided the count, unless a floor overrode it. */
  carriedBy?: string;
  /** The floor that overrode the recommenders, if any. */
  floor?: Floor;
  /** The reason of the last rule that made `desired` differ from what the metrics recommend. */
  limitedBy?: string;
  votes: Vote[];
  explanation: string[];
  /**
   * Each recommender's history, by id. This is the same object as before if there is nothing new.
   */
  memories: Memories;
}

/**
 * The highest recommendation wins. So a group grows when any recommender wants that, and shrinks
 * only when none objects.
 * @param defaultCount is the count for a group without recommenders.
 */
export function reachVerdict(
  recommenders: Seat[],
  floors: Floor[],
  group: Ballot,
  before: Memories,
  defaultCount = group.scene.count,
): Verdict {
  const { scene, min, max, nowMs } = group;
  const results = recommenders.map((seat) => ({
    seat,
    vote: voteOf(seat.voter, group, before[seat.id] ?? firstMemory(scene.count)),
  }));
  const explanation = results.flatMap(({ seat: { title }, vote }) =>
    vote.explanation.map((line, at) => (title && at === 0 ? `${title}: ${line}` : line)),
  );
  const highest = Math.max(...results.map(({ vote }) => vote.replicas ?? -1));
  const winner = results.find(({ vote }) => vote.replicas === highest);
  let desired = highest;
  let carriedBy = winner?.seat.id;
  let limitedBy = winner?.vote.limitedBy;
  if (!winner) desired = recommenders.length > 0 ? scene.count : defaultCount;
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
    carriedBy = undefined;
  }
  if (desired < min) {
    override({ replicas: min, reason: 'TooFewReplicas', message: `The minimum is ${min}.` });
  } else if (desired > max) {
    override({ replicas: max, reason: 'TooManyReplicas', message: `The maximum is ${max}.` });
  }
  explanation.push(outcomeOf(scene.count, desired));

  const memories = memoriesAfter(results, before, {
    change: desired - scene.count,
    carriedBy,
    nowMs,
  });
  const votes = results.map((it) => it.vote);
  return { desired, carriedBy, floor, limitedBy, explanation, memories, votes };
}

function memoriesAfter(
  results: { seat: Seat; vote: Vote }[],
  before: Memories,
  { change, carriedBy, nowMs }: { change: number; carriedBy?: string; nowMs: number },
): Memories {
  const after = results.map(({ seat: { id, voter }, vote }) => {
    // A manifest's rate policies count every change. A policy's cooldown counts only that policy's
    // own changes.
    const isCounted = voter.is === 'manifest' || id === carriedBy;
    return [id, withChange(vote.memory, isCounted ? change : 0, nowMs)] as const;
  });
  const isSame =
    after.length === Object.keys(before).length && after.every(([id, it]) => it === before[id]);
  return isSame ? before : Object.fromEntries(after);
}

/**
 * How many replicas, fractions included, the busiest metric needs. Undefined if no metric was read.
 */
export function demandIn(recommenders: Seat[], { votes }: Verdict): number | undefined {
  const demands = votes
    .filter((_, at) => recommenders[at]?.voter.is !== 'step')
    .flatMap(({ metrics }) => metrics.flatMap(({ proposal }) => proposal?.demand ?? []));
  return demands.length > 0 ? Math.max(...demands) : undefined;
}
