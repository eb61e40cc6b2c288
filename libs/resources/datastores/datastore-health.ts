import { MINUTE_MS } from '#platform';
import type { Assessment } from '#resources/model';
import { isPrimary } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { isChoosingPrimary } from './replica-set.entity.js';

// What the rows of a database or a cache come to: its `status_reason`, and its health.

/** For this long after the kernel has killed one of its processes, a server that runs is degraded. */
const RECENT_OUT_OF_MEMORY_MS = 5 * MINUTE_MS;

const sentences = (...parts: (string | false | null | undefined)[]) =>
  parts.filter(Boolean).join(' ');

/** The change that a user has asked for, or that a failure has started, if one is under way. */
function changeUnderWay({ datastore, set }: DatastoreWithSet): string | undefined {
  if (set.isStopped) return datastore.status === 'STOPPED' ? undefined : 'It is being stopped.';
  if (datastore.status === 'STOPPED') return 'It is being started.';
  if (datastore.promotedToSetId) return 'It is being promoted.';
  if (set.primaryChange && isChoosingPrimary(set))
    return `A ${set.primaryChange.cause} is under way.`;
  if (set.isRotating) return 'Its password is being changed.';
  const isGrowing = datastore.madeStorageGb !== null && datastore.madeStorageGb < set.storageGb;
  return isGrowing ? `Its storage is being grown to ${set.storageGb} GB.` : undefined;
}

function replicationFault(found: DatastoreWithSet): string | undefined {
  const { syncState, isFailoverLossless, isStopped } = found.set;
  if (!isPrimary(found) || syncState === 'off' || isStopped) return undefined;
  if (syncState === 'stalled')
    return 'Commits wait, since it is synchronous and no replica is streaming.';
  return isFailoverLossless
    ? undefined
    : 'No replica would take over until one is seen to have caught up.';
}

/** What is wrong with the whole set shows on its primary. */
function backupFault(found: DatastoreWithSet): string | undefined {
  const { backupError } = found.set;
  return backupError && isPrimary(found) ? `Its backups are failing. ${backupError}` : undefined;
}

/** The causes that its server's own words do not make plain. */
function resourceFaults({ datastore, set }: DatastoreWithSet): string {
  const { isDiskFull, outOfMemoryAt, freshness } = datastore;
  const nowMs = freshness?.nowMs ?? Date.now();
  const wasKilled = outOfMemoryAt && nowMs - outOfMemoryAt.getTime() < RECENT_OUT_OF_MEMORY_MS;
  const sizeField = set.kind === 'cache' ? 'memory_mb' : 'allocated_storage';
  return sentences(
    isDiskFull && `Its disk is full. Raise ${sizeField}, or delete data.`,
    wasKilled &&
      `Its server ran out of memory (its limit is ${set.memoryMb} MB) and was killed at ${outOfMemoryAt.toISOString()}.`,
  );
}

export function statusReasonOf(found: DatastoreWithSet): string {
  const { statusReason, deletedAt, workError } = found.datastore;
  if (deletedAt) return sentences(statusReason);
  const own = statusReason ?? changeUnderWay(found) ?? replicationFault(found);
  return sentences(own, workError && !own?.includes(workError) && workError, backupFault(found));
}

export function healthOf(found: DatastoreWithSet): Assessment {
  const { datastore, set } = found;
  const { status, statusReason } = datastore;
  const change = changeUnderWay(found);
  if (status === 'STOPPED')
    return change ? { health: 'progressing', reason: change } : { health: 'stopped' };

  const causes = resourceFaults(found);
  if (status === 'FAILED') return { health: 'failed', reason: sentences(causes, statusReason) };
  if (status !== 'RUNNING') {
    // A shared database is STARTING only when a login that used to work has failed.
    const wasServing = datastore.isExpectedUp || (set.tier === 'shared' && status === 'STARTING');
    const isFault = causes !== '' || (wasServing && !change);
    return {
      health: isFault ? 'degraded' : 'progressing',
      reason: sentences(causes, statusReason ?? change),
    };
  }
  if (datastore.isServerDown && datastore.isExpectedUp) {
    return { health: 'failed', reason: sentences('Its server is not running.', causes, change) };
  }
  if (change) return { health: 'progressing', reason: sentences(causes, change) };
  const faults = sentences(causes, statusReason, replicationFault(found), backupFault(found));
  return faults ? { health: 'degraded', reason: faults } : { health: 'healthy' };
}
