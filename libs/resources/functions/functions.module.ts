import { featureModule, FunctionTargets } from '#platform';
import { CodeValidator } from './code/code-validator.js';
import { FunctionContainer } from './containers/container.entity.js';
import { ContainersStore } from './containers/containers.store.js';
import { FunctionCreator } from './function-creator.js';
import { FunctionPreflight } from './function-preflight.js';
import { FunctionVariables } from './function-variables.js';
import { CloudFunction } from './function.entity.js';
import { FunctionsController } from './functions.controller.js';
import { FunctionsService } from './functions.service.js';
import { FunctionsStore } from './functions.store.js';
import { InvocationAdmission } from './invocations/invocation-admission.js';
import { InvocationFinisher } from './invocations/invocation-finisher.js';
import { Invocation } from './invocations/invocation.entity.js';
import { InvocationsController } from './invocations/invocations.controller.js';
import { InvocationsService } from './invocations/invocations.service.js';
import { InvocationsStore } from './invocations/invocations.store.js';
import { Trigger } from './triggers/trigger.entity.js';
import { TriggersController } from './triggers/triggers.controller.js';
import { TriggersService } from './triggers/triggers.service.js';
import { FunctionFootprintsStore } from './function-footprints.store.js';

export const FunctionsModule = featureModule('Functions', {
  entities: [CloudFunction, FunctionContainer, Invocation, Trigger],
  providers: [
    FunctionFootprintsStore,
    FunctionsStore,
    ContainersStore,
    InvocationsStore,
    InvocationAdmission,
    { provide: FunctionTargets, useExisting: InvocationAdmission },
    InvocationFinisher,
  ],
  api: {
    controllers: [FunctionsController, InvocationsController, TriggersController],
    providers: [
      FunctionsService,
      FunctionPreflight,
      FunctionCreator,
      FunctionVariables,
      CodeValidator,
      InvocationsService,
      TriggersService,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
