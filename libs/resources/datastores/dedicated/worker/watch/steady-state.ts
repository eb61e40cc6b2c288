import type { ProbeReport, ServerStatus } from '#drivers';
import { BYTES_PER_GB, BYTES_PER_MB } from '#platform';
import { Datastore } from '../../../datastore.entity.js';
import { isPausedForUpgrade, ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';

// When a dedicated replica set needs no reconciler, and what a poll of it means. All of it is pure.

/** With less than two WAL segments free, PostgreSQL is about to stop. */
const FULL_BELOW_BYTES = 32 * BYTES_PER_MB;

export const isDiskFull = (freeBytes: number): boolean => freeBytes < FULL_BELOW_BYTES;

/** A disk that may grow by itself does so when less than this share of it is free. */
const NEARLY_FULL_BELOW = 0.2;

/** The size of a member's disk, if that is nearly full and its set may grow by itself. */
export function nearlyFullAtGbOf(
  set: ReplicaSet,
  member: Datastore,
  freeBytes: number,
): number | null {
  const sizeGb = member.provisionedStorageGb ?? 0;
  return set.maxStorageGb && freeBytes < NEARLY_FULL_BELOW * sizeGb * BYTES_PER_GB ? sizeGb : null;
}

/** All its servers run and stream, and no change is under way. The leader then watches the set. */
export function isSteady({ set, members }: Pick<ReplicaSetRows, 'set' | 'members'>): boolean {
  const isChanging = set.primaryChange ?? set.restoreSource ?? set.primaryMissedAt;
  if (isChanging || set.isStopped || set.isRotating || set.isPrimaryUnknown) return false;
  if (isPausedForUpgrade(set)) return false;
  if (set.syncState !== 'off' && !(set.syncState === 'held' && set.isFailoverLossless))
    return false;
  return members.every(
    (member) =>
      member.status === 'RUNNING' &&
      member.isExpectedUp &&
      !member.deletedAt &&
      !member.promotedToSetId &&
      (member.id === set.primaryId || member.isStreaming),
  );
}

/** What a server of a steady set says of itself, or undefined if its reconciler must have a look. */
export function expectedStatusIn(
  report: ProbeReport | undefined,
  set: ReplicaSet,
  member: Datastore,
): ServerStatus | undefined {
  const { reading, digest, appliedDigest, dataGeneration, freeBytes } = report ?? {};
  if (!reading || digest !== appliedDigest || dataGeneration !== member.dataGeneration)
    return undefined;
  if (freeBytes === undefined || isDiskFull(freeBytes) !== member.isDiskFull) return undefined;
  if (nearlyFullAtGbOf(set, member, freeBytes) !== member.nearlyFullAtGb) return undefined;
  const playsItsRole =
    member.id === set.primaryId
      ? set.syncState === 'off' || reading.hasSyncReplica
      : reading.isStreaming;
  return playsItsRole ? reading : undefined;
}
