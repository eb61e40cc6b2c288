import { featureModule } from '#platform';
import { Blobs } from './blobs.js';
import { LooseBlob } from './loose-blob.entity.js';
import { LooseBlobsStore } from './loose-blobs.store.js';

export const BlobsModule = featureModule('Blobs', {
  entities: [LooseBlob],
  providers: [Blobs, LooseBlobsStore],
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
