import { featureModule } from '#platform';
import { InstanceConsoleController } from './instance-console.controller.js';
import { InstanceConsoleService } from './instance-console.service.js';
import { InstanceDependents } from './instance-dependents.js';
import {
  InstanceGroupsController,
  InstanceVolumesController,
} from './instance-fittings.controller.js';
import { InstanceFittings } from './instance-fittings.js';
import { InstanceTagsController } from './instance-tags.controller.js';
import { Instance } from './instance.entity.js';
import { InstancesController } from './instances.controller.js';
import { InstancesService } from './instances.service.js';
import { Launcher } from './launcher.js';

export const InstancesModule = featureModule('Instances', {
  entities: [Instance],
  providers: [InstanceDependents, InstancesService, Launcher],
  api: {
    controllers: [
      InstancesController,
      InstanceConsoleController,
      InstanceTagsController,
      InstanceVolumesController,
      InstanceGroupsController,
    ],
    providers: [InstanceConsoleService, InstanceFittings],
  },
  worker: async () => [
    (await import('./worker/instance.reconciler.js')).InstanceReconciler,
    (await import('./worker/instance-observer.js')).InstanceObserver,
    (await import('./worker/instance-builder.js')).InstanceBuilder,
    (await import('./worker/instance-volumes.js')).InstanceVolumes,
    (await import('./worker/instance-secrets.js')).InstanceSecrets,
    (await import('./worker/registry-logins.js')).RegistryLogins,
    (await import('./worker/instance-room.js')).InstanceRoom,
    (await import('./worker/instance-ending.js')).InstanceEnding,
    (await import('./worker/instance-steps.js')).InstanceSteps,
    (await import('./worker/start-line.js')).StartLine,
    (await import('./worker/instance-console.js')).InstanceConsole,
  ],
});
