import { featureModule } from '#platform';
import { DnsNames } from './dns-names.js';
import {
  InstanceGroupsController,
  InstanceVolumesController,
} from './instance-attachments.controller.js';
import { InstanceAttachmentsService } from './instance-attachments.service.js';
import { InstanceConsoleController } from './instance-console.controller.js';
import { InstanceConsoleService } from './instance-console.service.js';
import { InstanceDependents } from './instance-dependents.js';
import { InstanceLauncher } from './instance-launcher.js';
import { InstancePlacement } from './instance-placement.js';
import { InstanceTagsController } from './instance-tags.controller.js';
import { Instance } from './instance.entity.js';
import { InstancesController } from './instances.controller.js';
import { InstancesService } from './instances.service.js';
import { InstancesStore } from './instances.store.js';
import { LaunchAttachments } from './launch-attachments.js';
import { LaunchSecrets } from './launch-secrets.js';
import { InstanceFootprintsStore } from './instance-footprints.store.js';

export const InstancesModule = featureModule('Instances', {
  entities: [Instance],
  providers: [
    InstanceFootprintsStore,
    DnsNames,
    InstanceDependents,
    InstancesService,
    InstancesStore,
    InstancePlacement,
    LaunchAttachments,
    LaunchSecrets,
    InstanceLauncher,
  ],
  api: {
    controllers: [
      InstancesController,
      InstanceConsoleController,
      InstanceTagsController,
      InstanceVolumesController,
      InstanceGroupsController,
    ],
    providers: [InstanceConsoleService, InstanceAttachmentsService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
