import { outcomeOf } from './decision/decide.js';
import { firstMemory, withChange } from './memory.js';
import type { Memory } from './memory.js';
import { voteOf } from './votes.js';
import type { Ballot, Vote, Voter } from './votes.js';

/** What may raise the count and never lowers it: a schedule, say, or a forecast. */
export interface Floor {
  replicas: number;
  reason: string;
  message: string;
  /** The policy that it comes from, if any. */
  policyId?: string;
}

export interface Seat {
  id: string;
  /** Begins its sentences, where it needs telling apart. */
  title?: string;
  voter: Voter;
}

export type Memories = Partial<Record<string, Memory>>;

export interface Verdict {
  desired: number;
  /** The id of the seat whose vote was carried, unless a floor overruled it. */
  carriedBy?: string;
  /** The floor that did. */
  floor?: Floor;
  /** The reason of the last rule that set it apart from what the metrics recommend. */
  limitedBy?: string;
  votes: Vote[];
  explanation: string[];
  /** By seat. The same object, if there is nothing new. */
  memories: Memories;
}

/**
 * The highest vote wins, so a group grows when any voter wants that and shrinks when none objects.
 * @param resting the count for when there are no voters.
 */
export function reachVerdict(
  seats: Seat[],
  floors: Floor[],
  ballot: Ballot,
  before: Memories,
  resting = ballot.scene.count,
): Verdict {
  const { scene, min, max, nowMs } = ballot;
  const cast = seats.map((seat) => ({
    seat,
    vote: voteOf(seat.voter, ballot, before[seat.id] ?? firstMemory(scene.count)),
  }));
  const explanation = cast.flatMap(({ seat: { title }, vote }) =>
    vote.explanation.map((line, at) => (title && at === 0 ? `${title}: ${line}` : line)),
  );
  const highest = Math.max(...cast.map(({ vote }) => vote.replicas ?? -1));
  const carried = cast.find(({ vote }) => vote.replicas === highest);
  let desired = highest;
  let carriedBy = carried?.seat.id;
  let limitedBy = carried?.vote.limitedBy;
  if (!carried) desired = seats.length > 0 ? scene.count : resting;
  if (seats.length === 0)
    explanation.push(`No metric decides, and a user last set it to ${resting}.`);

  const overrule = ({ replicas, reason, message }: Floor) => {
    [desired, limitedBy] = [replicas, reason];
    explanation.push(message);
  };
  const [floor] = floors
    .filter((it) => it.replicas > desired)
    .sort((a, b) => b.replicas - a.replicas);
  if (floor) {
    overrule(floor);
    carriedBy = undefined;
  }
  if (desired < min) {
    overrule({ replicas: min, reason: 'TooFewReplicas', message: `The minimum is ${min}.` });
  } else if (desired > max) {
    overrule({ replicas: max, reason: 'TooManyReplicas', message: `The maximum is ${max}.` });
  }
  explanation.push(outcomeOf(scene.count, desired));

  const memories = memoriesAfter(cast, before, { change: desired - scene.count, carriedBy, nowMs });
  const votes = cast.map((it) => it.vote);
  return { desired, carriedBy, floor, limitedBy, explanation, memories, votes };
}

function memoriesAfter(
  cast: { seat: Seat; vote: Vote }[],
  before: Memories,
  { change, carriedBy, nowMs }: { change: number; carriedBy?: string; nowMs: number },
): Memories {
  const after = cast.map(({ seat: { id, voter }, vote }) => {
    // A manifest's rates count every change. A policy's cooldown follows only its own.
    const isCounted = voter.is === 'manifest' || id === carriedBy;
    return [id, withChange(vote.memory, isCounted ? change : 0, nowMs)] as const;
  });
  const isSame =
    after.length === Object.keys(before).length && after.every(([id, it]) => it === before[id]);
  return isSame ? before : Object.fromEntries(after);
}

/** How many replicas, fractions included, the busiest metric needs. Undefined if none was read. */
export function demandIn(seats: Seat[], { votes }: Verdict): number | undefined {
  const demands = votes
    .filter((_, at) => seats[at]?.voter.is !== 'step')
    .flatMap(({ metrics }) => metrics.flatMap(({ proposal }) => proposal?.demand ?? []));
  return demands.length > 0 ? Math.max(...demands) : undefined;
}
