import { featureModule } from '#platform';
import { Planner } from './plan/planner.js';
import { ResourceClients } from './plan/resource-clients.js';
import { SecretSources } from './plan/secret-sources.js';
import { StackRun } from './runs/run.entity.js';
import { StackRuns } from './runs/runs.js';
import { Stack } from './stack.entity.js';
import { StacksController } from './stacks.controller.js';
import { StacksService } from './stacks.service.js';
import { ContextDeploys } from './context-deploys.js';
import { StackDeploys } from '#resources/pipelines';
import { ComputeClients } from './plan/clients/compute-clients.js';
import { MessagingClients } from './plan/clients/messaging-clients.js';
import { NetworkClients } from './plan/clients/network-clients.js';
import { StorageClients } from './plan/clients/storage-clients.js';

export const StacksModule = featureModule('Stacks', {
  entities: [Stack, StackRun],
  providers: [
    StacksService,
    StackRuns,
    Planner,
    ResourceClients,
    NetworkClients,
    StorageClients,
    MessagingClients,
    ComputeClients,
    SecretSources,
    ContextDeploys,
    { provide: StackDeploys, useExisting: ContextDeploys },
  ],
  api: { controllers: [StacksController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
