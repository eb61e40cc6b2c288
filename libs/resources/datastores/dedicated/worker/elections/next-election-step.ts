// What a worker does for a set whose members elect their primary: a pure function of the rows and one
// observation. The worker names no primary. It writes down who was elected, asks for an election when
// a user does, and shrinks a set that has lost its majority for good.
import type { ServerStatus } from '#drivers';
import { SECOND_MS } from '#platform';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import type { PrimaryChange } from '../../../replica-set.entity.js';
import { canGoOnAlone, majorityOf } from '../../majority.js';
import { addressOf } from '../set-context.js';

const SWITCHOVER_LIMIT_MS = 30 * SECOND_MS;

export const NO_PRIMARY = 'No member is the primary. A majority of them must run to elect one.';

export interface ObservedMember {
  datastore: Datastore;
  isOnLostHost: boolean;
  /** Undefined unless it answered, on its current data. */
  reading?: ServerStatus;
}

export interface ElectionObservation {
  nowMs: number;
  primaryId: string;
  change: PrimaryChange | null;
  members: ObservedMember[];
}

export type ElectionStep =
  /** The member that the rows name takes writes. */
  | { do: 'serve' }
  | { do: 'record'; winner: Datastore }
  /** Starts the members that are down. `candidate` is asked to stand now, which saves a timeout. */
  | { do: 'awaitElection'; candidate?: Datastore }
  | { do: 'shrink'; survivors: [Datastore, ...Datastore[]] }
  | { do: 'store'; change: PrimaryChange | null }
  | { do: 'stepDown'; target: Datastore; bystanders: Datastore[] }
  /** The user gives up the members that do not answer, with whatever only they have. */
  | { do: 'takeOver'; target: Datastore; givenUp: Datastore[] }
  | { do: 'abandon'; reason: string };

type Answering = Required<ObservedMember>;

const termOf = ({ reading }: Answering) => reading.election?.term ?? 0;
const answeringIn = (members: ObservedMember[]) =>
  members.filter((member): member is Answering => member.reading !== undefined);

/** A former primary that is cut off takes writes for some seconds more, in an earlier term. */
function writerIn(answering: Answering[]): Datastore | undefined {
  const latest = Math.max(...answering.map(termOf));
  return answering.find((it) => it.reading.isWritable && termOf(it) === latest)?.datastore;
}

export function nextElectionStep(seen: ElectionObservation): ElectionStep {
  const { change, primaryId } = seen;
  const writer = writerIn(answeringIn(seen.members));
  if (writer && writer.id !== primaryId) return { do: 'record', winner: writer };
  if (!change) return writer ? { do: 'serve' } : withoutPrimary(seen, false);
  if (change.targetId === primaryId)
    return writer
      ? { do: 'store', change: null }
      : withoutPrimary(seen, change.cause === 'failover');
  return switchOver(seen, change, writer);
}

/** Who has a vote, by every member that answers. While they differ on that, the most members count. */
function ballotOf(members: ObservedMember[]) {
  const answering = answeringIn(members);
  const voters = new Set(answering.flatMap(({ reading }) => reading.election?.voters ?? []));
  const present = answering.filter(({ datastore }) => voters.has(addressOf(datastore)));
  return { voters, present, hasMajority: present.length >= majorityOf(voters.size) };
}

const isGoneForGood = ({ datastore, isOnLostHost }: ObservedMember) =>
  isOnLostHost || datastore.status === 'FAILED' || !hasCurrentData(datastore);

function withoutPrimary(
  { members, primaryId }: ElectionObservation,
  mayLoseWrites: boolean,
): ElectionStep {
  const { voters, present, hasMajority } = ballotOf(members);
  // There is a primary, which this worker has not heard from.
  if (present.some(({ reading }) => reading.isStreaming)) return { do: 'awaitElection' };
  if (hasMajority) {
    const furthest = Math.max(...present.map(({ reading }) => reading.applied));
    const former = present.find(
      ({ datastore, reading }) => datastore.id === primaryId && reading.applied === furthest,
    );
    return { do: 'awaitElection', candidate: former?.datastore };
  }

  const isAnyExpectedBack = members.some(
    (it) => !it.reading && voters.has(addressOf(it.datastore)) && !isGoneForGood(it),
  );
  const [first, ...others] = present.map(({ datastore }) => datastore);
  const mayShrink = mayLoseWrites || canGoOnAlone(present.length, voters.size);
  return first && mayShrink && !isAnyExpectedBack
    ? { do: 'shrink', survivors: [first, ...others] }
    : { do: 'awaitElection' };
}

function switchOver(
  seen: ElectionObservation,
  change: PrimaryChange,
  writer?: Datastore,
): ElectionStep {
  const { members, nowMs } = seen;
  const target = members.find(({ datastore }) => datastore.id === change.targetId);
  if (!target) return { do: 'abandon', reason: 'The replica is gone.' };
  if (nowMs - change.sinceMs > SWITCHOVER_LIMIT_MS) {
    const reason = `The replica was not elected within ${SWITCHOVER_LIMIT_MS / SECOND_MS} s.`;
    return { do: 'abandon', reason };
  }
  if (writer) {
    if (!target.reading) return { do: 'abandon', reason: 'The replica is not answering.' };
    if (change.phase === 'fencing')
      return { do: 'store', change: { ...change, phase: 'electing' } };
    const others = answeringIn(members).map(({ datastore }) => datastore);
    return {
      do: 'stepDown',
      target: target.datastore,
      bystanders: others.filter((it) => it !== writer && it !== target.datastore),
    };
  }
  if (!target.reading) return { do: 'awaitElection' };
  if (ballotOf(members).hasMajority) return { do: 'awaitElection', candidate: target.datastore };
  if (change.cause === 'switchover') return { do: 'awaitElection' };
  const givenUp = members.filter(({ reading }) => !reading).map(({ datastore }) => datastore);
  return { do: 'takeOver', target: target.datastore, givenUp };
}
