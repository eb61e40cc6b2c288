import { featureModule } from '#platform';
import { Confirmation } from './confirmation.entity.js';
import { Confirmations } from './confirmations.store.js';
import { DeletionGuard } from './deletion-guard.js';
import { DependenciesController } from './dependencies.controller.js';
import { DependenciesService } from './dependencies.service.js';
import { Dependencies } from './dependencies.store.js';
import { Dependency } from './dependency.entity.js';
import { Heartbeat } from './heartbeat.entity.js';
import { HeartbeatsStore } from './heartbeats.store.js';
import { ProvisionedStore } from './provisioned.store.js';

export const ModelModule = featureModule('Model', {
  entities: [Dependency, Heartbeat, Confirmation],
  providers: [Dependencies, DeletionGuard],
  api: { controllers: [DependenciesController], providers: [DependenciesService] },
  worker: () => Promise.resolve([ProvisionedStore, HeartbeatsStore, Confirmations]),
});
