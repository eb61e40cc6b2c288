import { featureModule } from '#platform';
import { ClusterBackup } from './backups/backup.entity.js';
import { ClusterBackupsService } from './backups/backups.service.js';
import { ClusterCreator } from './cluster/cluster-creator.js';
import { Cluster } from './cluster/cluster.entity.js';
import { ClustersController } from './cluster/clusters.controller.js';
import { ClustersService } from './cluster/clusters.service.js';
import { ClustersStore } from './cluster/clusters.store.js';
import { CredentialsService } from './credentials/credentials.service.js';
import { ClusterAutoscalerService } from './node-groups/autoscaler.service.js';
import { NodeDecision } from './node-groups/decision.entity.js';
import { NodeGroup } from './node-groups/node-group.entity.js';
import { NodeGroupsService } from './node-groups/node-groups.service.js';
import { NodeCreator } from './nodes/node-creator.js';
import { ClusterNode } from './nodes/node.entity.js';
import { ClusterNodesController } from './nodes/nodes.controller.js';
import { NodesStore } from './nodes/nodes.store.js';
import { ClusterOperationsController } from './operations/operations.controller.js';
import { ClusterOperationsService } from './operations/operations.service.js';
import { ClusterFootprintsStore } from './cluster/cluster-footprints.store.js';

export const ClustersModule = featureModule('Clusters', {
  entities: [Cluster, NodeGroup, ClusterNode, ClusterBackup, NodeDecision],
  providers: [ClusterFootprintsStore, ClustersStore, NodeCreator, NodesStore],
  api: {
    controllers: [ClustersController, ClusterNodesController, ClusterOperationsController],
    providers: [
      ClustersService,
      ClusterCreator,
      NodeGroupsService,
      ClusterAutoscalerService,
      ClusterOperationsService,
      ClusterBackupsService,
      CredentialsService,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
