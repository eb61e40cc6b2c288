import { Injectable } from '@nestjs/common';
import { changedFields, Database, invalidField, Page, PageQuery } from '#platform';
import { nextOccurrence } from '#reconcile';
import { Cluster } from '../cluster/cluster.entity.js';
import { ClustersService } from '../cluster/clusters.service.js';
import { ClusterBackupPolicyDto } from './backup.dto.js';
import { ClusterBackup } from './backup.entity.js';

@Injectable()
export class ClusterBackupsService {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
  ) {}

  private get backups() {
    return this.db.owned(ClusterBackup, 'backup');
  }

  /** If a backup is pending already, this request shares that one. */
  async create(ref: string) {
    const cluster = await this.clusters.lock(ref, ['running']);
    const fields = { clusterId: cluster.id, status: 'pending' } as const;
    const [pending] = await this.backups.find(fields);
    const backup = pending ?? (await this.backups.insert({ ...fields, source: 'manual' }));
    const change = await this.clusters.submitChange(cluster, 'cluster.backup', {
      backup_id: backup.id,
    });
    return { backup, change };
  }

  reload({ id }: ClusterBackup): Promise<ClusterBackup> {
    return this.backups.get(id);
  }

  async list(ref: string, query: PageQuery): Promise<Page<ClusterBackup>> {
    const { id: clusterId } = await this.clusters.get(ref);
    return this.backups.page(query, { where: { clusterId }, newestFirst: true });
  }

  async setPolicy(ref: string, request: ClusterBackupPolicyDto) {
    const { schedule, retention_days: days } = request;
    const cluster = await this.clusters.lock(ref);
    if (schedule === undefined && !days) {
      throw invalidField('schedule', 'or retention_days is required');
    }

    const fields: Partial<Cluster> = { backupRetentionDays: days ?? cluster.backupRetentionDays };
    if (schedule !== undefined) {
      fields.backupSchedule = schedule || null;
      fields.nextBackupAt = schedule ? nextOccurrence(schedule, 'UTC', new Date()) : null;
    }
    const changes = changedFields(policyOf(cluster), policyOf({ ...cluster, ...fields }));
    return this.clusters.submitChange(
      cluster,
      'cluster.set_backup_policy',
      { ...request, changes },
      fields,
    );
  }
}

const policyOf = ({ backupSchedule, backupRetentionDays }: Cluster) => ({
  schedule: backupSchedule,
  retention_days: backupRetentionDays,
});
