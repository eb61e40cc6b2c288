import { featureModule } from '#platform';
import { RisksController } from './risks.controller.js';
import { RisksService } from './risks.service.js';
import { WorkerSite } from './worker-site.entity.js';
import { WorkerSitesStore } from './worker-sites.store.js';

export const RisksModule = featureModule('Risks', {
  entities: [WorkerSite],
  providers: [WorkerSitesStore],
  api: { controllers: [RisksController], providers: [RisksService] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
