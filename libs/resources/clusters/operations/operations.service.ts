import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { ClusterBackup } from '../backups/backup.entity.js';
import { Cluster } from '../cluster/cluster.entity.js';
import { ClustersService } from '../cluster/clusters.service.js';
import { assertNextVersion, resolveVersion } from '../cluster/releases.js';

/** Starts upgrades, repairs, rotations of credentials and restores. A worker carries them out. */
@Injectable()
export class ClusterOperationsService {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
  ) {}

  private get backups() {
    return this.db.owned(ClusterBackup, 'backup');
  }

  /** Also requests a backup, which the worker takes before it changes any node. */
  async upgrade(ref: string, requestedVersion: string) {
    const { engine, version: previous } = await this.clusters.get(ref);
    const version = resolveVersion(this.clusters.releases, engine, requestedVersion);
    assertNextVersion(previous, version);
    const cluster = await this.clusters.lock(ref, ['running']);
    await this.backups.insert({ clusterId: cluster.id, source: 'upgrade', status: 'pending' });
    const details = { version, previous_version: previous };
    return this.clusters.submitChange(cluster, 'cluster.upgrade', details, {
      operation: { kind: 'upgrade', version, step: 'fetch' },
      lastError: null,
    });
  }

  async repair(ref: string) {
    const cluster = await this.clusters.lock(ref);
    return this.clusters.submitChange(cluster, 'cluster.repair', {}, { isRepairRequested: true });
  }

  async rotateCredentials(ref: string) {
    const cluster = await this.clusters.lock(ref, ['running']);
    const operation = { kind: 'rotate', step: 'issue' } as const;
    return this.clusters.submitChange(cluster, 'cluster.rotate_secrets', {}, { operation });
  }

  /** A failed cluster can be restored too, since that is when a backup is needed most. */
  async restore(ref: string, backupPath: string) {
    const cluster = await this.clusters.lock(ref, ['running', 'failed']);
    const backupRef = backupPath.replace(/^clusters\/[\da-f-]+\/backups\//i, '');
    const { id: backupId, status } = await this.backups
      .within({ clusterId: cluster.id })
      .get(backupRef);
    if (status !== 'available') {
      const message = `The backup ${backupId} is ${status}. Choose one that is available.`;
      throw new ApiError('CONFLICT', message);
    }

    const fields: Partial<Cluster> = {
      operation: { kind: 'restore', backupId, step: 'verify' },
      lastError: null,
    };
    if (cluster.condition === 'failed') {
      fields.condition = 'repairing';
      fields.apiDownSince = new Date();
    }
    return this.clusters.submitChange(cluster, 'cluster.restore', { backup_id: backupId }, fields);
  }
}
