import { featureModule } from '#platform';
import { ClusterBackup } from './backups/backup.entity.js';
import { Cluster } from './cluster/cluster.entity.js';
import { ClustersController } from './cluster/clusters.controller.js';
import { ClustersService } from './cluster/clusters.service.js';
import { ClusterCredentials } from './credentials/credentials.service.js';
import { NodeDecision } from './node-groups/decision.entity.js';
import { NodeGroup } from './node-groups/node-group.entity.js';
import { NodeGroupsService } from './node-groups/node-groups.service.js';
import { ClusterNode } from './nodes/node.entity.js';
import { ClusterNodesController } from './nodes/nodes.controller.js';
import { ClusterOperationsController } from './operations/operations.controller.js';
import { ClusterOperations } from './operations/operations.service.js';
import { Roster } from './nodes/node-creator.js';

export const ClustersModule = featureModule('Clusters', {
  entities: [Cluster, NodeGroup, ClusterNode, ClusterBackup, NodeDecision],
  providers: [Roster],
  api: {
    controllers: [ClustersController, ClusterNodesController, ClusterOperationsController],
    providers: [ClustersService, NodeGroupsService, ClusterOperations, ClusterCredentials],
  },
  worker: async () => [
    (await import('./cluster/worker/cluster.reconciler.js')).ClusterReconciler,
    (await import('./cluster/worker/cluster-context.js')).Sites,
    (await import('./cluster/worker/cluster-recorder.js')).Records,
    (await import('./cluster/worker/api-proxy.js')).Front,
    (await import('./nodes/worker/node-containers.js')).Machines,
    (await import('./nodes/worker/network-isolation.js')).Isolation,
    (await import('./nodes/worker/node-remover.js')).Removals,
    (await import('./nodes/worker/node-lifecycle.js')).Membership,
    (await import('./nodes/worker/node-counts.js')).Headcount,
    (await import('./backups/worker/cluster-backups.js')).Backups,
    (await import('./operations/worker/operation-runner.js')).OperationSteps,
    (await import('./node-groups/worker/node-autoscaler.js')).NodeAutoscaler,
  ],
});
