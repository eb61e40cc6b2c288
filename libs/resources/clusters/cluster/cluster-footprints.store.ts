import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint } from '#resources/model';
import { ClusterBackup } from '../backups/backup.entity.js';
import { Cluster } from './cluster.entity.js';

@Injectable()
export class ClusterFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const clusters = await this.db
      .unscoped(Cluster)
      .findBy({ ...ofTenant(tenantId), deletedAt: IsNull() });
    const where = { ...ofTenant(tenantId), status: 'available' as const };
    const backups = await this.db
      .unscoped(ClusterBackup)
      .find({ where, order: { position: 'ASC' } });
    const newest = new Map(backups.map(({ clusterId, createdAt }) => [clusterId, createdAt]));
    return {
      stops: clusters.map((cluster) => ({
        subject: subjectOf('cluster', cluster),
        hostId: cluster.hostId,
        effect: 'down',
        reason: 'All its nodes run there.',
      })),
      data: clusters.map((cluster) => ({
        subject: subjectOf('cluster', cluster),
        place: { hostId: cluster.hostId },
        sourceId: cluster.id,
      })),
      backups: [...newest].map(([sourceId, takenAt]) => ({
        sourceId,
        takenAt,
        verifiedTakenAt: null,
        hasFailed: false,
      })),
    };
  }
}
