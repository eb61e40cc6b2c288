import { featureModule } from '#platform';
import { Blobs } from './blobs.js';
import { LooseBlob } from './loose-blob.entity.js';

export const BlobsModule = featureModule('Blobs', {
  entities: [LooseBlob],
  providers: [Blobs],
  worker: async () => [(await import('./blob-sweep.task.js')).BlobSweepTask],
});
