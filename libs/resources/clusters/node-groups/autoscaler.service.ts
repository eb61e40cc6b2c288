import { Injectable } from '@nestjs/common';
import { changedFields, Database, definedIn, Page, PageQuery } from '#platform';
import { ClustersService } from '../cluster/clusters.service.js';
import { SetClusterAutoscalerDto } from './autoscaler.dto.js';
import { NodeDecision } from './decision.entity.js';

/** The settings and the decisions of a cluster's node autoscaler. */
@Injectable()
export class ClusterAutoscalerService {
  constructor(
    private readonly db: Database,
    private readonly clusters: ClustersService,
  ) {}

  async update(ref: string, request: SetClusterAutoscalerDto) {
    const cluster = await this.clusters.lock(ref);
    const autoscaler = { ...cluster.autoscaler, ...definedIn(request) };
    const details = { ...request, changes: changedFields(cluster.autoscaler, autoscaler) };
    return this.clusters.submitChange(cluster, 'cluster.set_autoscaler', details, { autoscaler });
  }

  async listDecisions(ref: string, query: PageQuery): Promise<Page<NodeDecision>> {
    const { id: clusterId } = await this.clusters.get(ref);
    return this.db
      .owned(NodeDecision, 'decision')
      .page(query, { where: { clusterId }, newestFirst: true });
  }
}
