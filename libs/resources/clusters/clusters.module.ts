import { featureModule } from '#platform';
import { ClusterBackup } from './backup.entity.js';
import { Cluster } from './cluster.entity.js';
import { ClustersController } from './clusters.controller.js';
import { ClustersService } from './clusters.service.js';
import { ClusterCredentials } from './credentials.service.js';
import { NodeDecision } from './decision.entity.js';
import { NodeGroup } from './node-group.entity.js';
import { NodeGroupsService } from './node-groups.service.js';
import { ClusterNode } from './node.entity.js';
import { ClusterNodesController } from './nodes.controller.js';
import { ClusterOperationsController } from './operations.controller.js';
import { ClusterOperations } from './operations.service.js';
import { Roster } from './roster.js';

export const ClustersModule = featureModule('Clusters', {
  entities: [Cluster, NodeGroup, ClusterNode, ClusterBackup, NodeDecision],
  providers: [Roster],
  api: {
    controllers: [ClustersController, ClusterNodesController, ClusterOperationsController],
    providers: [ClustersService, NodeGroupsService, ClusterOperations, ClusterCredentials],
  },
  worker: async () => [
    (await import('./worker/cluster.reconciler.js')).ClusterReconciler,
    (await import('./worker/sites.js')).Sites,
    (await import('./worker/records.js')).Records,
    (await import('./worker/front.js')).Front,
    (await import('./worker/machines.js')).Machines,
    (await import('./worker/isolation.js')).Isolation,
    (await import('./worker/removals.js')).Removals,
    (await import('./worker/membership.js')).Membership,
    (await import('./worker/headcount.js')).Headcount,
    (await import('./worker/backups.js')).Backups,
    (await import('./worker/operation-steps.js')).OperationSteps,
    (await import('./worker/node-autoscaler.js')).NodeAutoscaler,
  ],
});
