import { BackupMetrics } from '../backups/worker/backup-metrics.js';
import { BackupsReconciler } from '../backups/worker/backups.reconciler.js';
import { RestoreReconciler } from '../backups/worker/restore.reconciler.js';
import { SnapshotExporter } from '../backups/worker/snapshot-exporter.js';
import { CacheCommands } from '../caches/worker/cache-commands.js';
import { ServerBackups } from '../dedicated/worker/backups/server-backups.js';
import { ServerRestores } from '../dedicated/worker/backups/server-restores.js';
import { WalArchive } from '../dedicated/worker/backups/wal-archive.js';
import { WalReplay } from '../dedicated/worker/backups/wal-replay.js';
import { WalShipper } from '../dedicated/worker/backups/wal-shipper.js';
import { DedicatedSetReconciler } from '../dedicated/worker/dedicated-set.reconciler.js';
import { DedicatedBackend } from '../dedicated/worker/dedicated.backend.js';
import { ElectionRecords } from '../dedicated/worker/elections/election-records.js';
import { Elections } from '../dedicated/worker/elections/elections.js';
import { EndpointAddresses } from '../dedicated/worker/endpoints/endpoint-addresses.js';
import { EndpointsReconciler } from '../dedicated/worker/endpoints/endpoints.reconciler.js';
import { Failover } from '../dedicated/worker/failover/failover.js';
import { FailoverExecutor } from '../dedicated/worker/failover/failover-executor.js';
import { FailoverObserver } from '../dedicated/worker/failover/failover-observer.js';
import { PrimaryDiscovery } from '../dedicated/worker/failover/primary-discovery.js';
import { MemberMover } from '../dedicated/worker/members/member-mover.js';
import { MemberRemover } from '../dedicated/worker/members/member-remover.js';
import { MemberServers } from '../dedicated/worker/members/member-servers.js';
import { MemberStatus } from '../dedicated/worker/members/member-status.js';
import { MemberReconciler } from '../dedicated/worker/members/member.reconciler.js';
import { PrimaryReconciler } from '../dedicated/worker/members/primary.reconciler.js';
import { ReplicaPromotions } from '../dedicated/worker/members/replica-promotions.js';
import { ReplicaReconciler } from '../dedicated/worker/members/replica.reconciler.js';
import { ReplicasReconciler } from '../dedicated/worker/members/replicas.reconciler.js';
import { ServerPlans } from '../dedicated/worker/members/server-plans.js';
import { ServerWatchReconciler } from '../dedicated/worker/members/server-watch.reconciler.js';
import { ServingReconciler } from '../dedicated/worker/serving.reconciler.js';
import { SetContextLoader } from '../dedicated/worker/set-context.loader.js';
import { LagRecorder } from '../dedicated/worker/watch/lag-recorder.js';
import { SetWatchTask } from '../dedicated/worker/watch/set-watch.task.js';
import { HostedBackend } from '../hosted/worker/hosted.backend.js';
import { ProjectCreator } from '../hosted/worker/project-creator.js';
import { ProjectScanReconciler } from '../hosted/worker/project-scan.reconciler.js';
import { PoolRefillReconciler } from '../shared/worker/pool-refill.reconciler.js';
import { PostgresLimitsTask } from '../shared/worker/postgres-limits.task.js';
import { RedisLimitsTask } from '../shared/worker/redis-limits.task.js';
import { ServerHealthTask } from '../shared/worker/server-health.task.js';
import { ShareRestrictions } from '../shared/worker/share-restrictions.js';
import { ShareScanReconciler } from '../shared/worker/share-scan.reconciler.js';
import { SharedBackend } from '../shared/worker/shared.backend.js';
import { SharesStore } from '../shared/worker/shares.store.js';
import { CredentialCopiesStore } from '../vault/worker/credential-copies.store.js';
import { CredentialCopiesTask } from '../vault/worker/credential-copies.task.js';
import { CredentialCopyReconciler } from '../vault/worker/credential-copy.reconciler.js';
import { Backends } from './backends.js';
import { LoginExpiryReconciler } from './login-expiry.reconciler.js';
import { PasswordRotation } from './password-rotation.js';
import { ReplicaSetReconciler } from './replica-set.reconciler.js';
import { ReplicaSetStore } from './replica-set.store.js';
import { DatastoreProblemsStore } from './datastore-problems.store.js';
import { DatastoreMeteringStore } from './datastore-metering.store.js';
import { ServerLogs } from '../dedicated/worker/members/server-logs.js';
import { SetCertificates } from '../dedicated/worker/set-certificates.js';
import { EndpointSandboxes } from '../dedicated/worker/endpoints/endpoint-sandboxes.js';
import { MemberDisks } from '../dedicated/worker/members/member-disks.js';
import { InPlaceChanges } from '../dedicated/worker/changes/in-place-changes.js';
import { AdditionsReconciler } from '../dedicated/worker/changes/additions.reconciler.js';
import { Resizer } from '../dedicated/worker/changes/resizer.js';
import { StorageGrowthReconciler } from '../dedicated/worker/changes/storage-growth.reconciler.js';
import { AddressTakeover } from '../dedicated/worker/changes/address-takeover.js';
import { LoginTransfer } from '../dedicated/worker/changes/login-transfer.js';
import { UpgradePhases } from '../dedicated/worker/upgrades/upgrade-phases.js';
import { UpgradePause } from '../dedicated/worker/upgrades/upgrade-pause.js';
import { UpgradeCopyReconciler } from '../dedicated/worker/upgrades/upgrade-copy.reconciler.js';
import { Importer } from '../transfers/worker/importer.js';
import { TenantClients } from '../transfers/worker/tenant-clients.js';
import { TransferSteps } from '../transfers/worker/transfer-steps.js';
import { TransferReconciler } from '../transfers/worker/transfer.reconciler.js';
import { TransfersStore } from '../transfers/worker/transfers.store.js';
import { ReplicaCoverage } from '../dedicated/worker/backups/replica-coverage.js';

export const PROVIDERS = [
  // For every tier.
  ReplicaSetReconciler,
  ReplicaSetStore,
  PasswordRotation,
  LoginExpiryReconciler,
  Backends,
  CacheCommands,
  BackupsReconciler,
  BackupMetrics,
  SnapshotExporter,
  RestoreReconciler,

  // Imports and exports.
  Importer,
  TenantClients,
  TransferSteps,
  TransferReconciler,
  TransfersStore,

  // Credentials in Vault.
  CredentialCopiesStore,
  CredentialCopiesTask,
  CredentialCopyReconciler,

  // The hosted tier.
  HostedBackend,
  ProjectCreator,
  ProjectScanReconciler,

  // The shared tier.
  SharedBackend,
  SharesStore,
  PoolRefillReconciler,
  ShareScanReconciler,
  ServerHealthTask,
  ShareRestrictions,
  PostgresLimitsTask,
  RedisLimitsTask,

  // The dedicated tier.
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
  ServerLogs,
  ServerWatchReconciler,
  SetWatchTask,
  LagRecorder,
  EndpointsReconciler,
  EndpointAddresses,
  Failover,
  FailoverObserver,
  FailoverExecutor,
  PrimaryDiscovery,
  Elections,
  ElectionRecords,
  SetCertificates,
  EndpointSandboxes,
  MemberDisks,
  InPlaceChanges,
  AdditionsReconciler,
  Resizer,
  StorageGrowthReconciler,
  AddressTakeover,
  LoginTransfer,
  UpgradePhases,
  UpgradePause,
  UpgradeCopyReconciler,
  ServerBackups,
  ServerRestores,
  WalArchive,
  WalShipper,
  WalReplay,
  ReplicaCoverage,
  DatastoreProblemsStore,
  DatastoreMeteringStore,
];
