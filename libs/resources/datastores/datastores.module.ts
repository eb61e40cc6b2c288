import { featureModule } from '#platform';
import { BackupsController } from './backups/backups.controller.js';
import { BackupsService } from './backups/backups.service.js';
import { CachesController } from './caches/caches.controller.js';
import { Credentials } from './credentials.js';
import { DatabasesController } from './databases/databases.controller.js';
import { Datastore } from './datastore.entity.js';
import { DatastoresService } from './datastores.service.js';
import { DedicatedTier } from './dedicated/dedicated.tier.js';
import { DirectoryController } from './databases/directory.controller.js';
import { DirectoryService } from './databases/directory.service.js';
import { RestoreHooks } from './restore-hooks.js';
import { DatastoreCreator } from './datastore-creator.js';
import { DatastoresStore } from './datastores.store.js';
import { QuotaUsageStore } from './quota-usage.store.js';
import { RestoreSources } from './backups/restore-sources.js';
import { ReplicaSet } from './replica-set.entity.js';
import { ReplicasController } from './replicas/replicas.controller.js';
import { ReplicasService } from './replicas/replicas.service.js';
import { Share } from './shared/share.entity.js';
import { SharedServer } from './shared/shared-server.entity.js';
import { SharedTier } from './shared/shared.tier.js';
import { Pool } from './shared/pool.js';
import { Tiers } from './tiers.js';
import { WalBatch } from './backups/wal-batch.entity.js';

export const DatastoresModule = featureModule('Databases', {
  entities: [ReplicaSet, Datastore, WalBatch, SharedServer, Share],
  providers: [RestoreHooks, Credentials, RestoreSources, QuotaUsageStore],
  api: {
    controllers: [
      ...[DatabasesController, DirectoryController, ReplicasController],
      ...[BackupsController, CachesController],
    ],
    providers: [
      ...[DatastoresStore, DatastoreCreator, Tiers, DedicatedTier, SharedTier, Pool],
      ...[DatastoresService, ReplicasService, BackupsService, DirectoryService],
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
