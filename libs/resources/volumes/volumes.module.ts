import { featureModule } from '#platform';
import { Attachments } from './attachments.js';
import { ManagedVolumes } from './managed-volumes.js';
import { StoragePool } from './storage-pool.entity.js';
import { StoragePools } from './storage-pools.js';
import { StoragePromise } from './storage-promise.entity.js';
import { VolumeKeys } from './volume-keys.js';
import { VolumeOpener } from './volume-opener.js';
import { VolumeMoves } from './volume-moves.js';
import { VolumeRecords } from './volume-records.js';
import { Volume } from './volume.entity.js';
import { VolumesController } from './volumes.controller.js';
import { VolumesService } from './volumes.service.js';

export const VolumesModule = featureModule('Volumes', {
  entities: [Volume, StoragePool, StoragePromise],
  providers: [VolumeMoves, Attachments, ManagedVolumes, StoragePools, VolumeKeys, VolumesService],
  api: { controllers: [VolumesController] },
  worker: async () => [
    VolumeRecords,
    { provide: VolumeOpener, useClass: (await import('./worker/disk-opener.js')).DiskOpener },
    (await import('./volume.reconciler.js')).VolumeReconciler,
    (await import('./storage.reconciler.js')).StorageReconciler,
  ],
});
