import { featureModule } from '#platform';
import { ManagedVolumes } from './managed-volumes.js';
import { StoragePool } from './storage-pool.entity.js';
import { StoragePools } from './storage-pools.js';
import { StoragePoolsStore } from './storage-pools.store.js';
import { StorageReservation } from './storage-reservation.entity.js';
import { VolumeAttachments } from './volume-attachments.js';
import { VolumeKeys } from './volume-keys.js';
import { VolumeMover } from './volume-mover.js';
import { Volume } from './volume.entity.js';
import { VolumesController } from './volumes.controller.js';
import { VolumesService } from './volumes.service.js';
import { VolumesStore } from './volumes.store.js';
import { VolumeBackupsStore } from './volume-backups.store.js';
import { VolumeFootprintsStore } from './volume-footprints.store.js';

export const VolumesModule = featureModule('Volumes', {
  entities: [Volume, StoragePool, StorageReservation],
  providers: [
    VolumeFootprintsStore,
    VolumesStore,
    StoragePoolsStore,
    VolumeMover,
    VolumeAttachments,
    ManagedVolumes,
    StoragePools,
    VolumeKeys,
    VolumesService,
    VolumeBackupsStore,
  ],
  api: { controllers: [VolumesController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
