import type { ProbeReport, ServerStatus } from '#drivers';
import { BYTES_PER_MB } from '#platform';
import { Datastore } from '../../../datastore.entity.js';
import { ReplicaSet } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';

// When a dedicated replica set needs no reconciler, and what a poll of it means. All of it is pure.

/** With less than two WAL segments free, PostgreSQL is about to stop. */
const FULL_BELOW_BYTES = 32 * BYTES_PER_MB;

export const isDiskFull = (freeBytes: number): boolean => freeBytes < FULL_BELOW_BYTES;

/** All its servers run and stream, and no change is under way. The leader then watches the set. */
export function isSteady({ set, members }: Pick<ReplicaSetRows, 'set' | 'members'>): boolean {
  const isChanging = set.primaryChange ?? set.restoreSource ?? set.primaryMissedAt;
  if (isChanging || set.isStopped || set.isRotating || set.isPrimaryUnknown) return false;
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
  const playsItsRole =
    member.id === set.primaryId
      ? set.syncState === 'off' || reading.hasSyncReplica
      : reading.isStreaming;
  return playsItsRole ? reading : undefined;
}
