import { ClusterBackups } from '../backups/worker/cluster-backups.js';
import { ApiProxy } from '../cluster/worker/api-proxy.js';
import { ClusterContextLoader } from '../cluster/worker/cluster-context.loader.js';
import { ClusterConverger } from '../cluster/worker/cluster-converger.js';
import { ClusterRecorder } from '../cluster/worker/cluster-recorder.js';
import { ClusterStatusWriter } from '../cluster/worker/cluster-status-writer.js';
import { ClusterReconciler } from '../cluster/worker/cluster.reconciler.js';
import { CredentialIssuer } from '../credentials/worker/credential-issuer.js';
import { NodeAutoscaler } from '../node-groups/worker/node-autoscaler.js';
import { NodeGroupRecorder } from '../node-groups/worker/node-group-recorder.js';
import { NodeGroupsStore } from '../node-groups/worker/node-groups.store.js';
import { NetworkIsolation } from '../nodes/worker/network-isolation.js';
import { NodeAdmission } from '../nodes/worker/node-admission.js';
import { NodeContainers } from '../nodes/worker/node-containers.js';
import { NodeCounts } from '../nodes/worker/node-counts.js';
import { NodeDisks } from '../nodes/worker/node-disks.js';
import { NodeLifecycle } from '../nodes/worker/node-lifecycle.js';
import { NodeRemover } from '../nodes/worker/node-remover.js';
import { OperationRecorder } from '../operations/worker/operation-recorder.js';
import { OperationRunner } from '../operations/worker/operation-runner.js';
import { RestoreOperation } from '../operations/worker/restore-operation.js';
import { UpgradeOperation } from '../operations/worker/upgrade-operation.js';
import { ClusterProblemsStore } from './cluster-problems.store.js';
import { ClusterMeteringStore } from './cluster-metering.store.js';

export const PROVIDERS = [
  ClusterReconciler,
  ClusterContextLoader,
  ClusterConverger,
  ClusterRecorder,
  ClusterStatusWriter,
  ApiProxy,
  NodeAdmission,
  NodeContainers,
  NodeCounts,
  NodeDisks,
  NodeLifecycle,
  NodeRemover,
  NetworkIsolation,
  NodeAutoscaler,
  NodeGroupRecorder,
  NodeGroupsStore,
  OperationRunner,
  OperationRecorder,
  UpgradeOperation,
  RestoreOperation,
  CredentialIssuer,
  ClusterBackups,
  ClusterProblemsStore,
  ClusterMeteringStore,
];
