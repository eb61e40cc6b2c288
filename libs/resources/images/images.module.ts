import { featureModule } from '#platform';
import { ImageGrant } from './image-grant.entity.js';
import { ImagePull, PullWaiter } from './image-pull.entity.js';
import { PulledImage } from './pulled-image.entity.js';
import { ImageBlob, ImageBlobUse } from './store/image-blob.entity.js';
import { ImageBlobs } from './store/image-blobs.js';
import { ImageBlobsStore } from './store/image-blobs.store.js';
import { ImageStore } from './store/image-store.js';
import { ImagesController } from './store/images.controller.js';
import { LoadedImage, StoredImage } from './store/stored-image.entity.js';
import { StoredImagesStore } from './store/stored-images.store.js';
import { RegistryBlobs } from './store/registry/registry-blobs.js';
import { RegistryEndpoint } from './store/registry/registry-endpoint.js';
import { RegistryManifests } from './store/registry/registry-manifests.js';

export const ImagesModule = featureModule('Images', {
  entities: [
    ImagePull,
    PullWaiter,
    ImageGrant,
    PulledImage,
    StoredImage,
    ImageBlob,
    ImageBlobUse,
    LoadedImage,
  ],
  providers: [ImageStore, StoredImagesStore, ImageBlobs, ImageBlobsStore],
  api: {
    controllers: [ImagesController],
    providers: [RegistryEndpoint, RegistryBlobs, RegistryManifests],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
