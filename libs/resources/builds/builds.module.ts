import { featureModule } from '#platform';
import { BuildBase } from './bases/build-base.entity.js';
import { Build } from './build.entity.js';
import { BuildsController } from './builds.controller.js';
import { BuildsService } from './builds.service.js';
import { BuildsStore } from './builds.store.js';
import { BuildCache } from './caches/build-cache.entity.js';
import { BuildContexts } from './contexts/build-contexts.js';
import { BuildContext } from './contexts/context.entity.js';
import { ContextsStore } from './contexts/contexts.store.js';
import { BuildLogs } from './logs/build-logs.js';
import { BuildLogChunk } from './logs/log-chunk.entity.js';
import { BuildLogChunksStore } from './logs/log-chunks.store.js';
import { Checkout } from './checkouts/checkout.entity.js';
import { CheckoutsService } from './checkouts/checkouts.service.js';
import { BuildCachesStore } from './caches/build-caches.store.js';

export const BuildsModule = featureModule('Builds', {
  entities: [Build, BuildContext, BuildLogChunk, BuildBase, BuildCache, Checkout],
  providers: [
    BuildsService,
    BuildsStore,
    BuildContexts,
    ContextsStore,
    BuildCachesStore,
    BuildLogs,
    BuildLogChunksStore,
    CheckoutsService,
  ],
  api: { controllers: [BuildsController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
