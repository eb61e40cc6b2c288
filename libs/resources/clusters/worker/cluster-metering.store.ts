import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Database, Handles } from '#platform';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered, MeteredRow } from '#resources/model';
import { ClusterNode } from '../nodes/node.entity.js';
import { nodeContainerOf } from '../nodes/worker/node-owners.js';

@Injectable()
export class ClusterMeteringStore {
  constructor(private readonly db: Database) {}

  /** A cluster's figures are the sums of its nodes'. */
  @Handles(METERED)
  async all(): Promise<Metered[]> {
    const clusters = await this.db.prepared.query<MeteredRow & { hostId: string }>(
      `SELECT ${METERED_COLUMNS}, host_id AS "hostId" FROM clusters own`,
    );
    if (clusters.length === 0) return [];
    const byId = new Map(clusters.map((cluster) => [cluster.id, cluster]));
    const nodes = (await this.db.prepared.find(ClusterNode)).flatMap((node): Metered[] => {
      const cluster = byId.get(node.clusterId);
      if (!cluster) return [];
      const { id, name, createdAt, cpus, memoryMb } = node;
      const container = { ...nodeContainerOf(node), hostId: cluster.hostId };
      const reservation = { instanceType: null, cpus, memoryBytes: memoryMb * BYTES_PER_MB };
      return [{ ...cluster, id, name, createdAt, partOf: cluster.id, container, reservation }];
    });
    return [...clusters.map((cluster) => ({ ...cluster, type: 'cluster' })), ...nodes];
  }
}
