import { ServerBackups } from './backups/server-backups.js';
import { WalArchive } from './backups/wal-archive.js';
import { DedicatedSetReconciler } from './dedicated-set.reconciler.js';
import { DedicatedBackend } from './dedicated.backend.js';
import { EndpointAddresses } from './endpoints/endpoint-addresses.js';
import { EndpointsReconciler } from './endpoints/endpoints.reconciler.js';
import { Failover } from './failover/failover.js';
import { FailoverExecutor } from './failover/failover-executor.js';
import { FailoverObserver } from './failover/failover-observer.js';
import { PrimaryDiscovery } from './failover/primary-discovery.js';
import { MemberMover } from './members/member-mover.js';
import { MemberRemover } from './members/member-remover.js';
import { MemberServers } from './members/member-servers.js';
import { MemberStatus } from './members/member-status.js';
import { MemberReconciler } from './members/member.reconciler.js';
import { PrimaryReconciler } from './members/primary.reconciler.js';
import { ReplicaPromotions } from './members/replica-promotions.js';
import { ReplicaReconciler } from './members/replica.reconciler.js';
import { ReplicasReconciler } from './members/replicas.reconciler.js';
import { ServerPlans } from './members/server-plans.js';
import { ServerWatchReconciler } from './members/server-watch.reconciler.js';
import { ServingReconciler } from './serving.reconciler.js';
import { SetContextLoader } from './set-context.loader.js';

export const DEDICATED = [
  DedicatedBackend,
  DedicatedSetReconciler,
  SetContextLoader,
  ServingReconciler,
  PrimaryReconciler,
  ReplicasReconciler,
  ReplicaReconciler,
  ReplicaPromotions,
  MemberReconciler,
  MemberServers,
  MemberStatus,
  MemberMover,
  MemberRemover,
  ServerPlans,
  ServerWatchReconciler,
  EndpointsReconciler,
  EndpointAddresses,
  Failover,
  FailoverObserver,
  FailoverExecutor,
  PrimaryDiscovery,
  ServerBackups,
  WalArchive,
];
