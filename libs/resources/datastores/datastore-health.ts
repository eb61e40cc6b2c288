import { MINUTE_MS } from '#platform';
import type { Assessment } from '#resources/model';
import { isPrimary } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';
import { isChoosingPrimary } from './replica-set.entity.js';

// Works out the `status_reason` and the health of a database or a cache from its rows.

/**
 * A running server counts as degraded for this long after the kernel kills one of its processes.
 */
const RECENT_OUT_OF_MEMORY_MS = 5 * MINUTE_MS;

const PAUSED = 'It is being upgraded, and takes no writes while its data is copied.';
const UPGRADE_REASONS = {
  rehearsing: 'Its upgrade is being rehearsed on a copy.',
  pausing: PAUSED,
  copying: PAUSED,
  switching: 'It is being restarted with its new version.',
  finishing: 'Its upgrade is ending.',
};

const sentences = (...parts: (string | false | null | undefined)[]) =>
  parts.filter(Boolean).join(' ');

/** The change that a user has asked for, or that a failure has started, if one is under way. */
function changeUnderWay({ datastore, set }: DatastoreWithSet): string | undefined {
  if (set.isStopped) return datastore.status === 'STOPPED' ? undefined : 'It is being stopped.';
  if (datastore.status === 'STOPPED') return 'It is being started.';
  if (datastore.promotedToSetId) return 'It is being promoted.';
  if (set.primaryChange && isChoosingPrimary(set))
    return `A ${set.primaryChange.cause} is under way.`;
  if (set.upgrade) return UPGRADE_REASONS[set.upgrade.phase];
  if (datastore.formerSize) return `It is being resized to ${set.instanceType ?? ''}.`;
  if (set.takesOverFromId) return "It is taking over its source's address.";
  if (set.isRotating) return 'Its password is being changed.';
  const isGrowing =
    datastore.provisionedStorageGb !== null && datastore.provisionedStorageGb < set.storageGb;
  return isGrowing ? `Its storage is being grown to ${set.storageGb} GB.` : undefined;
}

function replicationFault(resource: DatastoreWithSet): string | undefined {
  const { syncState, isFailoverLossless, isStopped } = resource.set;
  if (!isPrimary(resource) || syncState === 'off' || isStopped) return undefined;
  if (syncState === 'stalled')
    return 'Commits wait, since it is synchronous and no replica is streaming.';
  return isFailoverLossless
    ? undefined
    : 'No replica would take over until one is seen to have caught up.';
}

/** What is wrong with the whole set shows on its primary. */
function setFaults(resource: DatastoreWithSet): string | undefined {
  const { backupError, growthError } = resource.set;
  if (!isPrimary(resource)) return undefined;
  return sentences(
    backupError && `Its backups are failing. ${backupError}`,
    growthError && `Its storage is nearly full, and cannot grow. ${growthError}`,
  );
}

/** A full disk or a lack of memory, which the server's own error may not make plain. */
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

export function statusReasonOf(resource: DatastoreWithSet): string {
  const { statusReason, deletedAt, workError } = resource.datastore;
  if (deletedAt) return sentences(statusReason);
  const primaryReason = statusReason ?? changeUnderWay(resource) ?? replicationFault(resource);
  return sentences(
    resource.set.diskStopReason,
    primaryReason,
    workError && !primaryReason?.includes(workError) && workError,
    setFaults(resource),
  );
}

export function healthOf(resource: DatastoreWithSet): Assessment {
  const { datastore, set } = resource;
  const { status, statusReason } = datastore;
  const change = changeUnderWay(resource);
  if (status === 'STOPPED')
    return change
      ? { health: 'progressing', reason: change }
      : { health: 'stopped', reason: set.diskStopReason ?? undefined };

  const causes = resourceFaults(resource);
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
  // The status stays RUNNING until the new server has answered, or has been slow to.
  const isRestarting = set.tier === 'dedicated' && !datastore.isExpectedUp;
  if (change || isRestarting) {
    const reason = sentences(causes, change ?? 'Its server is being restarted.');
    return { health: 'progressing', reason };
  }
  const faults = sentences(causes, statusReason, replicationFault(resource), setFaults(resource));
  return faults ? { health: 'degraded', reason: faults } : { health: 'healthy' };
}
