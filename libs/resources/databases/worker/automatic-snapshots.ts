import { databaseNow, MINUTE_MS, SECOND_MS } from '#platform';
import type { Snapshot } from '#resources/snapshots';

/** The descriptions of the snapshots that no tenant asks for. Only these expire from the start. */
export const AUTOMATIC = {
  scheduled: 'Scheduled',
  afterBreak: 'After a break in the archived WAL',
};

/** How often one is looked at until it is stored. */
export const SNAPSHOT_LOOK_MS = 10 * SECOND_MS;

const LONGEST_REST_MS = 15 * MINUTE_MS;

const isAutomatic = ({ description, expiresAt }: Snapshot) =>
  expiresAt !== null && Object.values(AUTOMATIC).includes(description ?? '');

/** The last automatic snapshot, if it is not stored and no later snapshot is. @param all oldest first. */
export function outstandingOf(all: Snapshot[]): Snapshot | undefined {
  const last = all.findLast(
    (it) => it.status === 'AVAILABLE' || (isAutomatic(it) && it.status !== 'DELETING'),
  );
  return last?.status === 'AVAILABLE' ? undefined : last;
}

/** It has failed, or has had a reason to wait for longer than a restart or a failover takes. */
export const isHeldUp = ({ status, statusReason, createdAt }: Snapshot): boolean =>
  status === 'ERROR' ||
  (statusReason !== null && databaseNow().getTime() - createdAt.getTime() >= SNAPSHOT_LOOK_MS);

/** After one that has failed, its database rests for as long as that took, within limits. */
export function retakeInMsOf({ createdAt, updatedAt }: Snapshot): number {
  const restMs = Math.max(updatedAt.getTime() - createdAt.getTime(), MINUTE_MS);
  return updatedAt.getTime() + Math.min(restMs, LONGEST_REST_MS) - databaseNow().getTime();
}
