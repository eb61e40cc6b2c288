import { BootError } from '#platform';
import type { WorkerSettings } from '#platform';
import { nextOccurrence, scheduleFault } from '#reconcile';

export function assertBackupSchedule({ CLOUDYARD_BACKUP_SCHEDULE }: WorkerSettings): void {
  const fault = scheduleFault(CLOUDYARD_BACKUP_SCHEDULE);
  if (fault) throw new BootError(`CLOUDYARD_BACKUP_SCHEDULE ${fault}.`);
}

/** For how long the next backup has been due. The result is negative until it is. */
export function overdueMsOf(
  { configuredAt, lastTakenAt }: { configuredAt: Date; lastTakenAt: Date | null },
  schedule: string,
  now: Date,
): number {
  const dueAt = lastTakenAt ? nextOccurrence(schedule, 'UTC', lastTakenAt) : configuredAt;
  return now.getTime() - (dueAt?.getTime() ?? Infinity);
}
