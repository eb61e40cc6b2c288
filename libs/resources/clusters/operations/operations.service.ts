import { Injectable } from '@nestjs/common';
import { ApiError, Database, definedIn, invalidField } from '#platform';
import type { Page, PageQuery } from '#platform';
import { nextOccurrence } from '#reconcile';
import type { SetClusterAutoscalerDto } from '../node-groups/autoscaler.dto.js';
import type { ClusterBackupPolicyDto } from '../backups/backup.dto.js';
import { ClusterBackup } from '../backups/backup.entity.js';
import { ClustersService } from '../cluster/clusters.service.js';
import { NodeDecision } from '../node-groups/decision.entity.js';
import { assertNextVersion, versionNamed } from '../cluster/releases.js';

/** What users ask of a cluster that exists. */
@Injectable()
export class ClusterOperations {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
  ) {}

  private get backups() {
    return this.db.owned(ClusterBackup, 'backup');
  }

  /** A backup is taken first. */
  async upgrade(ref: string, given: string) {
    const { engine, version: from } = await this.clusters.find(ref);
    const version = versionNamed(this.clusters.releases, engine, given);
    assertNextVersion(from, version);
    const cluster = await this.clusters.lock(ref, ['running']);
    await this.backups.insert({ clusterId: cluster.id, source: 'upgrade', status: 'pending' });
    const operation = { kind: 'upgrade', version, step: 'fetch' } as const;
    return this.clusters.change(
      cluster,
      'cluster.upgrade',
      { version },
      { operation, lastError: null },
    );
  }

  async repair(ref: string) {
    return this.clusters.change(
      await this.clusters.lock(ref),
      'cluster.repair',
      {},
      { isRepairAsked: true },
    );
  }

  async rotate(ref: string) {
    const cluster = await this.clusters.lock(ref, ['running']);
    const operation = { kind: 'rotate', step: 'issue' } as const;
    return this.clusters.change(cluster, 'cluster.rotate_secrets', {}, { operation });
  }

  /** While one is pending, it stands for this one too. */
  async backUp(ref: string) {
    const cluster = await this.clusters.lock(ref, ['running']);
    const fields = { clusterId: cluster.id, status: 'pending' } as const;
    const [pending] = await this.backups.find(fields);
    const backup = pending ?? (await this.backups.insert({ ...fields, source: 'manual' }));
    const change = await this.clusters.change(cluster, 'cluster.backup', { backup_id: backup.id });
    return { backup, change };
  }

  backupNow({ id }: ClusterBackup): Promise<ClusterBackup> {
    return this.backups.get(id);
  }

  async listBackups(ref: string, query: PageQuery): Promise<Page<ClusterBackup>> {
    const { id: clusterId } = await this.clusters.find(ref);
    return this.backups.page(query, { where: { clusterId }, newestFirst: true });
  }

  /** Also for a cluster that has failed, which is when a backup is needed most. */
  async restore(ref: string, path: string) {
    const cluster = await this.clusters.lock(ref, ['running', 'failed']);
    const own = this.backups.within({ clusterId: cluster.id });
    const { id: backupId, status } = await own.get(
      path.replace(/^clusters\/[\da-f-]+\/backups\//i, ''),
    );
    if (status !== 'available') {
      const message = `The backup ${backupId} is ${status}. Choose one that is available.`;
      throw new ApiError('CONFLICT', message);
    }
    return this.clusters.change(
      cluster,
      'cluster.restore',
      { backup_id: backupId },
      {
        operation: { kind: 'restore', backupId, step: 'verify' },
        lastError: null,
        ...(cluster.condition === 'failed' && { condition: 'repairing', silentSince: new Date() }),
      },
    );
  }

  async setBackupPolicy(ref: string, request: ClusterBackupPolicyDto) {
    const { schedule, retention_days: days } = request;
    const cluster = await this.clusters.lock(ref);
    if (schedule === undefined && !days) {
      throw invalidField('schedule', 'or retention_days is required');
    }
    return this.clusters.change(cluster, 'cluster.set_backup_policy', request, {
      backupRetentionDays: days ?? cluster.backupRetentionDays,
      ...(schedule !== undefined && {
        backupSchedule: schedule || null,
        nextBackupAt: schedule ? nextOccurrence(schedule, 'UTC', new Date()) : null,
      }),
    });
  }

  async setAutoscaler(ref: string, request: SetClusterAutoscalerDto) {
    const cluster = await this.clusters.lock(ref);
    const autoscaler = { ...cluster.autoscaler, ...definedIn(request) };
    return this.clusters.change(cluster, 'cluster.set_autoscaler', request, { autoscaler });
  }

  async decisions(ref: string, query: PageQuery): Promise<Page<NodeDecision>> {
    const { id: clusterId } = await this.clusters.find(ref);
    return this.db
      .owned(NodeDecision, 'decision')
      .page(query, { where: { clusterId }, newestFirst: true });
  }
}
