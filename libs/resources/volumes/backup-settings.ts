import { assertPermitted, definedIn } from '#platform';
import { nextOccurrence } from '#reconcile';
import type { VolumeBackupsDto } from './volume.dto.js';
import type { Volume } from './volume.entity.js';

const UNSCHEDULED = {
  backupSchedule: null,
  nextBackupAt: null,
  backupError: null,
  backupFailures: 0,
};

/** The columns that a request sets. Giving the same schedule again leaves its next time as it is. */
export function backupFieldsOf(request: VolumeBackupsDto, current?: Volume): Partial<Volume> {
  const { backup_schedule: schedule, backup_retention_days: backupRetentionDays } = request;
  const retention = definedIn({ backupRetentionDays });
  if (schedule === undefined || schedule === current?.backupSchedule) return retention;
  if (schedule === '') return { ...retention, ...UNSCHEDULED };
  assertPermitted('snapshot:create');
  return {
    ...retention,
    backupSchedule: schedule,
    nextBackupAt: nextOccurrence(schedule, 'UTC', new Date()),
  };
}

export const backupSettingsOf = (volume: Volume) => ({
  backup_schedule: volume.backupSchedule,
  backup_retention_days: volume.backupRetentionDays,
});
