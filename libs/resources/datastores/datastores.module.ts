import { featureModule } from '#platform';
import { ActiveRestoresStore } from './backups/active-restores.store.js';
import { BackupsController } from './backups/backups.controller.js';
import { BackupsService } from './backups/backups.service.js';
import { BackupsStore } from './backups/backups.store.js';
import { DatastoreSnapshots } from './backups/datastore-snapshots.js';
import { RestoresService } from './backups/restores.service.js';
import { WalBatch } from './backups/wal-batch.entity.js';
import { CachesController } from './caches/caches.controller.js';
import { CachesService } from './caches/caches.service.js';
import { Credentials } from './connections/credentials.js';
import { DatastoreLogins } from './connections/datastore-logins.js';
import { LentLogin } from './connections/lent-login.entity.js';
import { LentLoginsStore } from './connections/lent-logins.store.js';
import { DatabasesController } from './databases/databases.controller.js';
import { DatastoreCreator } from './datastore-creator.js';
import { Datastore } from './datastore.entity.js';
import { DatastoresService } from './datastores.service.js';
import { DatastoresStore } from './datastores.store.js';
import { DedicatedTier } from './dedicated/dedicated.tier.js';
import { EnginesController } from './engines/engines.controller.js';
import { EnginesService } from './engines/engines.service.js';
import { DiscoveryController } from './exporters/discovery.controller.js';
import { ExportersController } from './exporters/exporters.controller.js';
import { ExportersStore } from './exporters/exporters.store.js';
import { HostedAccount } from './hosted/hosted-account.entity.js';
import { HostedAccountStore } from './hosted/hosted-account.store.js';
import { HostedProject } from './hosted/hosted-project.entity.js';
import { HostedTier } from './hosted/hosted.tier.js';
import { QuotaUsageStore } from './quota-usage.store.js';
import { ReplicaSet } from './replica-set.entity.js';
import { ReplicasController } from './replicas/replicas.controller.js';
import { ReplicasService } from './replicas/replicas.service.js';
import { RestoreHooksStore } from './restore-hooks.store.js';
import { SharePoolStore } from './shared/share-pool.store.js';
import { Share } from './shared/share.entity.js';
import { SharedServer } from './shared/shared-server.entity.js';
import { SharedTier } from './shared/shared.tier.js';
import { CredentialCopy } from './vault/credential-copy.entity.js';
import { Tiers } from './tiers/tiers.js';
import { DatastoreFootprintsStore } from './footprints/datastore-footprints.store.js';
import { Additions } from './additions/additions.js';
import { Connections } from './connections/connections.js';
import { DatastoreUpdates } from './settings/datastore-updates.js';
import { SetGroups } from './dedicated/set-groups.js';
import { UpgradeRequests } from './dedicated/upgrade-requests.js';
import { TakeoverRequests } from './backups/takeover-requests.js';
import { AdditionsController } from './additions/additions.controller.js';
import { AdditionsService } from './additions/additions.service.js';
import { StoredDumps } from './transfers/stored-dumps.store.js';
import { Transfer } from './transfers/transfer.entity.js';
import { TransfersController } from './transfers/transfers.controller.js';
import { TransfersService } from './transfers/transfers.service.js';
import { RestoreWindows } from './backups/restore-windows.js';

export const DatastoresModule = featureModule('Databases', {
  entities: [
    ReplicaSet,
    Datastore,
    LentLogin,
    WalBatch,
    Transfer,
    SharedServer,
    Share,
    CredentialCopy,
    HostedAccount,
    HostedProject,
  ],
  providers: [
    DatastoreFootprintsStore,
    BackupsStore,
    ActiveRestoresStore,
    Credentials,
    LentLoginsStore,
    DatastoreLogins,
    DatastoreSnapshots,
    QuotaUsageStore,
    RestoreHooksStore,
    DatastoresStore,
    DatastoresService,
    DatastoreCreator,
    TakeoverRequests,
    UpgradeRequests,
    SetGroups,
    DatastoreUpdates,
    Connections,
    Additions,
    RestoresService,
    RestoreWindows,
    StoredDumps,
    Tiers,
    DedicatedTier,
    SharedTier,
    SharePoolStore,
    HostedTier,
    HostedAccountStore,
  ],
  api: {
    controllers: [
      DatabasesController,
      EnginesController,
      ExportersController,
      DiscoveryController,
      ReplicasController,
      AdditionsController,
      BackupsController,
      TransfersController,
      CachesController,
    ],
    providers: [
      AdditionsService,
      TransfersService,
      CachesService,
      ReplicasService,
      BackupsService,
      EnginesService,
      ExportersStore,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
