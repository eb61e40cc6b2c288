import { backoffMs, databaseNow, HOUR_MS, MINUTE_MS, SECOND_MS } from '#platform';
import type { Snapshot } from '#resources/snapshots';
import type { ReplicaSet, SnapshotFailures } from '../../replica-set.entity.js';

/** The descriptions of the snapshots that no tenant asks for. Only these expire from the start. */
export const AUTOMATIC = {
  scheduled: 'Scheduled',
  afterBreak: 'After a break in the archived WAL',
};

/** How often one is looked at until it is stored. */
export const SNAPSHOT_LOOK_MS = 10 * SECOND_MS;

const isAutomatic = ({ description, expiresAt }: Snapshot) =>
  expiresAt !== null && Object.values(AUTOMATIC).includes(description ?? '');

/** The last automatic snapshot, if it is not stored and no later snapshot is. @param all oldest first. */
export function outstandingOf(set: ReplicaSet, all: Snapshot[]): Snapshot | undefined {
  const last = all.findLast((it) => it.status === 'AVAILABLE' || isAutomatic(it));
  return last && last.status !== 'AVAILABLE' && isWanted(set, last) ? last : undefined;
}

/** It has failed, or has had a reason to wait for longer than a restart or a failover takes. */
export const isHeldUp = ({ status, statusReason, createdAt }: Snapshot): boolean =>
  status === 'ERROR' ||
  (statusReason !== null && databaseNow().getTime() - createdAt.getTime() >= SNAPSHOT_LOOK_MS);

/** Each failure in a row doubles the wait for the next try. */
export function afterFailure({ snapshotFailures }: ReplicaSet, failed: Snapshot): SnapshotFailures {
  if (snapshotFailures?.lastId === failed.id) return snapshotFailures;
  const count = (snapshotFailures?.count ?? 0) + 1;
  const retakeAtMs = failed.updatedAt.getTime() + backoffMs(count, MINUTE_MS, HOUR_MS);
  return { count, lastId: failed.id, description: failed.description, retakeAtMs };
}

/** A scheduled one is wanted only for as long as there is a schedule. */
export const isWanted = (set: ReplicaSet, { description }: { description: string | null }) =>
  description !== AUTOMATIC.scheduled || set.backupSchedule !== null;
