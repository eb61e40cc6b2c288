import { featureModule } from '#platform';
import { Preview } from './preview.entity.js';
import { PreviewsController } from './previews.controller.js';
import { PreviewsService } from './previews.service.js';

export const PreviewsModule = featureModule('Previews', {
  entities: [Preview],
  providers: [PreviewsService],
  api: { controllers: [PreviewsController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
