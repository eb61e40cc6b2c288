import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { NodeGroup } from '../node-groups/node-group.entity.js';
import { ClusterNode } from '../nodes/node.entity.js';
import type { ClusterWithNodes } from './cluster.dto.js';
import { Cluster } from './cluster.entity.js';

@Injectable()
export class ClustersStore {
  constructor(private readonly db: Database) {}

  async withNodes(cluster: Cluster): Promise<ClusterWithNodes> {
    return { cluster, ...(await this.groupsAndNodesOf([cluster])) };
  }

  async allWithNodes(clusters: Cluster[]): Promise<ClusterWithNodes[]> {
    const { groups, nodes } = await this.groupsAndNodesOf(clusters);
    return clusters.map((cluster) => ({
      cluster,
      groups: groups.filter(({ clusterId }) => clusterId === cluster.id),
      nodes: nodes.filter(({ clusterId }) => clusterId === cluster.id),
    }));
  }

  /** Resolves to null once the cluster is gone. */
  async reloadWithNodes({ id }: Cluster): Promise<ClusterWithNodes | null> {
    const cluster = await this.db.unscoped(Cluster).findOneBy({ id });
    return cluster && this.withNodes(cluster);
  }

  /** The cluster must be locked. */
  async takeNextNodeNumber(cluster: Cluster): Promise<number> {
    const lastNodeNumber = ++cluster.lastNodeNumber;
    await this.db.unscoped(Cluster).update(cluster.id, { lastNodeNumber });
    return lastNodeNumber;
  }

  async markFailed({ id }: Cluster): Promise<void> {
    await this.db.query(`UPDATE clusters SET condition = 'failed' WHERE id = $1`, [id]);
  }

  private async groupsAndNodesOf(clusters: Cluster[]) {
    const options = {
      where: { clusterId: In(clusters.map(({ id }) => id)) },
      order: { position: 'ASC' },
    } as const;
    const groups = await this.db.unscoped(NodeGroup).find(options);
    const nodes = await this.db.unscoped(ClusterNode).find(options);
    return { groups, nodes };
  }
}
