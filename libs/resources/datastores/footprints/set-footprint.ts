// What the loss of each host would do to a replica set. It follows `chooseCandidate` and `MemberMover`.
import { electsItsPrimary } from '#engines';
import { subjectOf } from '#resources/model';
import type { Footprint, Replacement, Stop, StoredData } from '#resources/model';
import { hasCurrentData } from '../datastore.entity.js';
import type { Datastore } from '../datastore.entity.js';
import { MAX_FAILOVER_LOSS_MS } from '../replica-set.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { electedOutcomesOf, electedReplicationOf } from './elected-footprint.js';

type Placed = Datastore & { hostId: string };
type Outcome = Omit<Stop, 'subject' | 'hostId'>;

const isPlaced = (member: Datastore): member is Placed =>
  member.hostId !== null && !member.awaitsCapacity;
const waitsForReplica = (set: ReplicaSet) => set.isSynchronous && set.syncState !== 'off';

export function footprintOf(set: ReplicaSet, members: Datastore[]): Footprint {
  const primary = members.find(({ id }) => id === set.primaryId);
  if (!primary || set.restoreSource) return {};
  const subject = subjectOf(set.kind, primary);
  const isDisposable = set.kind === 'cache' && !set.isPersistent && !set.backupSchedule;
  const data = { subject, sourceId: set.id, isDisposable };
  if (set.tier === 'shared') {
    const sharedServer = primary.server?.host;
    return sharedServer ? { data: [{ ...data, place: { sharedServer } }] } : {};
  }
  // The loss of a host does nothing to a hosted database, whose data Neon keeps.
  if (!isPlaced(primary)) return {};

  const replicas = members
    .filter(isPlaced)
    .filter((it) => it !== primary && hasCurrentData(it) && !it.promotedToSetId);
  const stored = {
    ...data,
    place: { hostId: primary.hostId },
    replica: replicationOf(set, primary, replicas),
  };
  if (set.isStopped || primary.status !== 'RUNNING') return { data: [stored] };

  const outcomesOn = (hostId: string) => {
    if (electsItsPrimary(set)) return electedOutcomesOf(set.hostId, primary, replicas, hostId);
    return hostId === primary.hostId
      ? [withoutPrimary(set, stored, replicas, hostId)]
      : besidePrimary(set, primary, replicas, hostId);
  };
  const hostIds = new Set([...[primary, ...replicas].map(({ hostId }) => hostId), set.hostId]);
  const stops = [...hostIds].flatMap((hostId) => {
    if (!hostId) return [];
    const outcomes = outcomesOn(hostId);
    const ofReplicas = replicas
      .filter((replica) => replica.hostId === hostId && replica.status === 'RUNNING')
      .map((replica): Stop => ({
        subject: subjectOf('replica', replica),
        hostId,
        effect: 'interrupted',
        reason: 'It has to be copied again, on a host without a server of its database.',
        replacements: [newReplicaOf(set, [primary, ...replicas])],
      }));
    return [...outcomes.map((outcome) => ({ subject, hostId, ...outcome })), ...ofReplicas];
  });
  return { stops, data: [stored] };
}

function replicationOf(
  set: ReplicaSet,
  primary: Placed,
  replicas: Placed[],
): StoredData['replica'] {
  if (electsItsPrimary(set)) return electedReplicationOf(primary, replicas);
  const elsewhere = replicas.filter(({ hostId }) => hostId !== primary.hostId);
  if (elsewhere.length === 0) return undefined;
  // A replica beside the primary may alone have acknowledged a commit.
  const isLossless =
    waitsForReplica(set) && set.isFailoverLossless && elsewhere.length === replicas.length;
  return isLossless ? 'synchronous' : 'asynchronous';
}

function withoutPrimary(
  set: ReplicaSet,
  { replica }: StoredData,
  replicas: Placed[],
  hostId: string,
): Outcome {
  if (!replica) return { effect: 'down', reason: 'It has no replica on another host.' };
  const isClose = (it: Placed) =>
    it.hostId !== hostId && it.isStreaming && (it.lagMs ?? Infinity) <= MAX_FAILOVER_LOSS_MS;
  const failsOver = waitsForReplica(set)
    ? replica === 'synchronous' && replicas.every(({ isStreaming }) => isStreaming)
    : replicas.some(isClose);
  return failsOver
    ? { effect: 'interrupted', reason: 'It has to fail over to a replica.' }
    : {
        effect: 'down',
        reason: 'No replica is sure to be current, so only a forced switchover would promote one.',
      };
}

function besidePrimary(
  set: ReplicaSet,
  primary: Placed,
  replicas: Placed[],
  hostId: string,
): Outcome[] {
  const outcomes: Outcome[] = [];
  if (set.proxy && set.hostId === hostId) {
    outcomes.push({ effect: 'interrupted', reason: 'Its proxy runs there.' });
  }
  const allThere = (some: Placed[]) => some.length > 0 && some.every((it) => it.hostId === hostId);
  if (waitsForReplica(set) && allThere(replicas.filter(({ isStreaming }) => isStreaming))) {
    const replacements = [newReplicaOf(set, [primary, ...replicas])];
    outcomes.push({
      effect: 'interrupted',
      reason: 'Its commits wait for a new replica.',
      replacements,
    });
  }
  if (allThere(replicas.filter((it) => it.hostId !== primary.hostId))) {
    const reason =
      'Its primary would reach neither a replica nor a worker, and would fence itself.';
    outcomes.push({ effect: 'down', reason, isOnlyWithoutWorkers: true });
  }
  return outcomes;
}

const newReplicaOf = ({ cpus, memoryMb, vpcId }: ReplicaSet, servers: Placed[]): Replacement => ({
  cpus,
  memoryMb,
  vpcId,
  apartFrom: servers.map(({ hostId }) => hostId),
});
