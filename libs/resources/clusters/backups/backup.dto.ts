import { EXAMPLE_ID, Field, Int, Out, OwnedDto, presentOwned, Ref } from '#platform';
import { MAX_SCHEDULE_LENGTH, scheduleFault } from '#reconcile';
import { BACKUP_STATUSES } from './backup.entity.js';
import type { ClusterBackup } from './backup.entity.js';

const optional = { optional: true };

export class RestoreClusterDto {
  @Ref("The `backup_path` or the id of one of this cluster's backups.", EXAMPLE_ID)
  backup_path!: string;
}

export class ClusterBackupPolicyDto {
  @Field('Five cron fields, in UTC. `""` ends the schedule.', '0 3 * * *', {
    optional: true,
    schema: { type: 'string', maxLength: MAX_SCHEDULE_LENGTH },
    tidy: (value) => (typeof value === 'string' ? value.trim() : value),
    fault: (value) => (value === '' ? undefined : scheduleFault(value)),
  })
  schedule?: string;
  @Int('How long backups are kept. The newest one is always kept.', 7, {
    min: 1,
    max: 365,
    ...optional,
  })
  retention_days?: number;
}

export class ClusterBackupDto extends OwnedDto {
  @Out(
    'Identifies the backup in a restore request.',
    `clusters/${EXAMPLE_ID}/backups/${EXAMPLE_ID}`,
  )
  backup_path!: string;
  @Out('What requested the backup.', 'manual', { enum: ['manual', 'schedule', 'upgrade'] })
  source!: string;
  @Out('Only an `available` backup can be restored.', 'available', { enum: BACKUP_STATUSES })
  status!: string;
  @Out('Why the backup failed.', '') status_reason!: string;
  @Out("The cluster's version when the backup was taken.", '1.34', optional) version?: string;
  @Out('The size of the stored backup.', 1_048_576, optional) size_bytes?: number;
}

export const presentBackup = (backup: ClusterBackup): ClusterBackupDto =>
  presentOwned(backup, {
    backup_path: `clusters/${backup.clusterId}/backups/${backup.id}`,
    source: backup.source,
    status: backup.status,
    status_reason: backup.statusReason ?? '',
    version: backup.content?.version,
    size_bytes: backup.content?.blob.sizeBytes,
  });
