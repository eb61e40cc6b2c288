import { featureModule } from '#platform';
import { ImageGrant } from './image-grant.entity.js';
import { ImagePull, PullWaiter } from './image-pull.entity.js';
import { PulledImage } from './pulled-image.entity.js';

export const ImagesModule = featureModule('Images', {
  entities: [ImagePull, PullWaiter, ImageGrant, PulledImage],
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
