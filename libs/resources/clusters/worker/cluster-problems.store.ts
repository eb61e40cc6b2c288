import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { withReason } from '#reconcile';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem, ProblemSubject } from '#resources/model';
import { healthOf } from '../cluster/cluster-status.js';
import { Cluster } from '../cluster/cluster.entity.js';

const TROUBLED = whereTroubled("condition IN ('failed', 'repairing')");

@Injectable()
export class ClusterProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async findUnhealthy(watchedIds: string[]): Promise<Problem[]> {
    const clusters = await this.db.prepared.find(Cluster, TROUBLED, [watchedIds]);
    return clusters.flatMap((cluster) =>
      healthProblemsOf(subjectOf('cluster', cluster), observe(cluster, healthOf(cluster)), {
        causeIds: [cluster.hostId, cluster.vpcId],
      }),
    );
  }

  @Handles(PROBLEMS)
  async findFailedBackups(): Promise<Problem[]> {
    type Row = ProblemSubject & { hostId: string; hasFailed: boolean; reason: string | null };
    const clusters = await this.db.prepared.query<Row>(
      `SELECT id, tenant_id AS "tenantId", name, host_id AS "hostId",
         last.status = 'failed' AS "hasFailed", last.status_reason AS reason
       FROM clusters LEFT JOIN LATERAL (
         SELECT status, status_reason FROM cluster_backups
         WHERE cluster_id = clusters.id AND status <> 'pending' ORDER BY position DESC LIMIT 1) last ON true
       WHERE deleted_at IS NULL
         AND (last.status = 'failed' OR next_backup_at < now() - interval '15 minutes')`,
    );
    return clusters.map((cluster) => ({
      rule: 'backup_failed',
      subject: subjectOf('cluster', cluster),
      reason: cluster.hasFailed
        ? withReason('Its last backup failed.', cluster.reason)
        : 'Its scheduled backup is over 15 minutes late.',
      causeIds: [cluster.hostId, cluster.id],
    }));
  }
}
