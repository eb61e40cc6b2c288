import { MINUTE_MS, quote, SECOND_MS } from '#platform';
import type { HostAvailability } from '#resources/hosts';
import { Datastore, hasCurrentData } from '../../../datastore.entity.js';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { chooseCandidate } from './choose-candidate.js';
import type { Candidate, ElectionFacts } from './choose-candidate.js';

// The rules of failover and switchover: a pure function of the stored phase and one observation.
//
//   fencing    The old primary is made unable to write. A failover removes its container, or waits
//              until it has fenced itself. A switchover restarts it read-only.
//   electing   A replica is chosen, and the rows name it as the primary. This is the point of no return.
//   promoting  The chosen server is told to take writes.
//   rerouting  The proxy is pointed at it.
//   rejoining  The other members stream from it, after being copied anew if they have diverged.
//
// Only the server that the rows name is ever told to take writes, and the rows name another only in
// a step that has just observed the fence. So there are never two writers.

/** For a replica to start, or to catch up, and for the new primary to be promoted and routed to. */
const STEP_LIMIT_MS = 30 * SECOND_MS;
/** For what takes longer the more data there is: applying a backlog, and copying a member anew. */
export const DATA_LIMIT_MS = 10 * MINUTE_MS;

type HostState = Pick<HostAvailability, 'isAway' | 'isLost'>;

interface ReplicaObservation extends Candidate {
  host: HostState;
}

export interface Observation {
  nowMs: number;
  set: ElectionFacts;
  primary: {
    host: HostState;
    /** No container can run on its data, or its host has been lost for longer than it runs alone. */
    isFenced: boolean;
    /** Where its log ends, once it runs read-only for a switchover. */
    finalPosition?: number;
    isServing: boolean;
  };
  replicas: ReplicaObservation[];
  /** The name of a member on a third host that is away too. A primary runs on while it reaches one. */
  unreachablePeer?: string;
}

export type Step =
  | { do: 'wait'; reason: string; afterMs: number }
  /** Stores the change as given, and decides again. */
  | { do: 'store'; change: PrimaryChange }
  | { do: 'fence' | 'demote' }
  | { do: 'startReplica'; replica: Datastore }
  /**
   * The members that have `diverged` may hold what the candidate lacks, and are copied anew. After a
   * failover, `position` is how much of the log the candidate has.
   */
  | {
      do: 'elect';
      candidate: Datastore;
      diverged: Datastore[];
      isPrimaryDiverged: boolean;
      position?: number;
    }
  /** The old primary stays the primary, and is started again. */
  | { do: 'abandon'; reason: string }
  /** Each is safe to repeat. `next` is stored once it has succeeded. */
  | { do: 'promote' | 'reroute'; next: PrimaryChange }
  /** Leaves the run to the everyday work, which points replicas at the primary. */
  | { do: 'rejoin' }
  | { do: 'finish' };

const wait = (reason: string, afterMs = 50): Step => ({ do: 'wait', reason, afterMs });
const abandon = (reason: string): Step => ({ do: 'abandon', reason });
const enter = (change: PrimaryChange, phase: PrimaryChange['phase']): Step => ({
  do: 'store',
  change: { ...change, phase },
});

export function nextFailoverStep(change: PrimaryChange, seen: Observation): Step {
  const elapsedMs = seen.nowMs - change.sinceMs;
  switch (change.phase) {
    case 'fencing':
    case 'electing':
      return change.cause === 'failover'
        ? failOver(change, seen, elapsedMs)
        : switchOver(change, seen, elapsedMs);
    // Past their deadlines, the everyday work goes on trying, and reports the member as failed.
    case 'promoting':
      if (elapsedMs > STEP_LIMIT_MS) return { do: 'finish' };
      return { do: 'promote', next: { ...change, phase: 'rerouting' } };
    case 'rerouting':
      if (elapsedMs > STEP_LIMIT_MS) return { do: 'finish' };
      return { do: 'reroute', next: { ...change, phase: 'rejoining' } };
    case 'rejoining':
      return { do: haveAllRejoined(seen) || elapsedMs > DATA_LIMIT_MS ? 'finish' : 'rejoin' };
  }
}

/** Why a primary whose host is lost cannot be replaced just now. It saves beginning in vain. */
export function obstacleToFailover(seen: Observation): string | undefined {
  const election = chooseCandidate(seen.set, seen.replicas);
  return peerObstacle(seen) ?? ('refusal' in election ? election.refusal : undefined);
}

function failOver(change: PrimaryChange, seen: Observation, elapsedMs: number): Step {
  const { host, isFenced } = seen.primary;
  if (!isFenced) {
    if (change.phase !== 'fencing') return enter(change, 'fencing');
    return host.isAway ? wait('It is being fenced.', SECOND_MS / 2) : { do: 'fence' };
  }
  if (change.phase === 'fencing') return enter(change, 'electing');

  // A user who forces a switchover to a named replica accepts this risk.
  const obstacle = host.isLost && !change.targetId ? peerObstacle(seen) : undefined;
  if (obstacle) return abandon(obstacle);

  const target = seen.replicas.find(({ datastore }) => datastore.id === change.targetId);
  if (target && !target.reading && !target.host.isAway && elapsedMs <= STEP_LIMIT_MS) {
    return { do: 'startReplica', replica: target.datastore };
  }

  const election = chooseCandidate(seen.set, seen.replicas, change.targetId);
  if ('refusal' in election) return abandon(election.refusal);
  const { candidate, diverged } = election;
  if (!candidate.reading?.hasVolatileLog) {
    const position = candidate.reading?.received ?? 0;
    return {
      do: 'elect',
      candidate: candidate.datastore,
      diverged,
      isPrimaryDiverged: true,
      position,
    };
  }
  return elapsedMs > DATA_LIMIT_MS
    ? abandon(
        `The replica has not applied its backlog within ${DATA_LIMIT_MS / MINUTE_MS} minutes.`,
      )
    : wait('A replica is applying what it has received.');
}

/** The old primary runs on as a replica of nobody, from which the target takes what it still lacks. */
function switchOver(change: PrimaryChange, seen: Observation, elapsedMs: number): Step {
  const { host, finalPosition } = seen.primary;
  const target = seen.replicas.find(({ datastore }) => datastore.id === change.targetId);
  if (!target) return abandon('The replica is gone.');
  if (host.isLost) {
    return {
      do: 'store',
      change: { cause: 'failover', phase: 'fencing', sinceMs: change.sinceMs },
    };
  }
  if (host.isAway) return wait('Its host is not answering.', SECOND_MS / 2);

  const isOverdue = elapsedMs > STEP_LIMIT_MS;
  const late = `The replica did not catch up within ${STEP_LIMIT_MS / SECOND_MS} s.`;
  if (finalPosition === undefined) {
    if (isOverdue) return abandon(late);
    return change.phase === 'fencing' ? { do: 'demote' } : enter(change, 'fencing');
  }
  if (change.phase === 'fencing') return enter(change, 'electing');

  const { reading } = target;
  if (!reading || reading.received < finalPosition || reading.hasVolatileLog) {
    return isOverdue ? abandon(late) : wait('The replica is catching up.');
  }
  // A copy that was under way was of the old primary, and begins again.
  const diverged = seen.replicas
    .map(({ datastore }) => datastore)
    .filter((it) => !hasCurrentData(it));
  return { do: 'elect', candidate: target.datastore, diverged, isPrimaryDiverged: false };
}

const peerObstacle = ({ unreachablePeer }: Observation) =>
  unreachablePeer &&
  `${quote(unreachablePeer)} is out of reach too, and may be keeping it running.`;

const haveAllRejoined = ({ primary, replicas }: Observation) =>
  primary.isServing &&
  replicas.every(({ datastore, host }) => datastore.isStreaming || host.isAway);
