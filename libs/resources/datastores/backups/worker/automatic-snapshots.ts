import { backoffMs, databaseNow, HOUR_MS, MINUTE_MS, SECOND_MS } from '#platform';
import type { Snapshot } from '#resources/snapshots';
import type { ReplicaSet, SnapshotFailures } from '../../replica-set.entity.js';

/**
 * The descriptions of the snapshots that no tenant asks for. Only these are made with an expiry.
 */
export const AUTOMATIC = {
  scheduled: 'Scheduled',
  first: 'The start of the restore window',
  afterBreak: 'After a break in the archived WAL',
};

/** How often an automatic snapshot is checked until it is stored. */
export const SNAPSHOT_RECHECK_MS = 10 * SECOND_MS;

const isAutomatic = ({ description, expiresAt }: Snapshot) =>
  expiresAt !== null && description !== null && Object.values(AUTOMATIC).includes(description);

/**
 * The last automatic snapshot, if neither it nor any later snapshot is stored.
 * @param all oldest first.
 */
export function outstandingSnapshotOf(set: ReplicaSet, all: Snapshot[]): Snapshot | undefined {
  const last = all.findLast((snapshot) => snapshot.status === 'AVAILABLE' || isAutomatic(snapshot));
  return last && last.status !== 'AVAILABLE' && isWanted(set, last) ? last : undefined;
}

/** The snapshot has failed, or has been waiting for longer than a restart or a failover takes. */
export const isStalled = ({ status, statusReason, createdAt }: Snapshot): boolean =>
  status === 'ERROR' ||
  (statusReason !== null && databaseNow().getTime() - createdAt.getTime() >= SNAPSHOT_RECHECK_MS);

/** Each failure in a row doubles the wait for the next try. */
export function afterFailure({ snapshotFailures }: ReplicaSet, failed: Snapshot): SnapshotFailures {
  if (snapshotFailures?.lastId === failed.id) return snapshotFailures;
  const count = (snapshotFailures?.count ?? 0) + 1;
  const retakeAtMs = failed.updatedAt.getTime() + backoffMs(count, MINUTE_MS, HOUR_MS);
  return { count, lastId: failed.id, description: failed.description, retakeAtMs };
}

/** A scheduled snapshot is wanted only for as long as there is a schedule. */
export const isWanted = (set: ReplicaSet, { description }: { description: string | null }) =>
  (description !== AUTOMATIC.scheduled && description !== AUTOMATIC.first) ||
  set.backupSchedule !== null;
