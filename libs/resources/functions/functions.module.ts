import { featureModule, FunctionTargets } from '#platform';
import { Admission } from './admission.js';
import { FunctionContainer } from './container.entity.js';
import { Endings } from './endings.js';
import { CloudFunction } from './function.entity.js';
import { FunctionsController } from './functions.controller.js';
import { FunctionsService } from './functions.service.js';
import { Invocation } from './invocation.entity.js';
import { InvocationsController } from './invocations.controller.js';
import { InvocationsService } from './invocations.service.js';
import { Programs } from './programs.js';
import { Trigger } from './trigger.entity.js';
import { TriggersController } from './triggers.controller.js';
import { TriggersService } from './triggers.service.js';
import { Variables } from './variables.js';

export const FunctionsModule = featureModule('Functions', {
  entities: [CloudFunction, FunctionContainer, Invocation, Trigger],
  providers: [Admission, { provide: FunctionTargets, useExisting: Admission }, Endings],
  api: {
    controllers: [FunctionsController, InvocationsController, TriggersController],
    providers: [FunctionsService, InvocationsService, TriggersService, Programs, Variables],
  },
  worker: async () => [
    (await import('./worker/function.reconciler.js')).FunctionReconciler,
    (await import('./worker/waiting.task.js')).WaitingTask,
    (await import('./worker/history.task.js')).HistoryTask,
    (await import('./worker/container.reconciler.js')).ContainerReconciler,
    (await import('./worker/starter.js')).Starter,
    (await import('./worker/shifts.js')).Shifts,
    (await import('./worker/assignments.js')).Assignments,
    (await import('./worker/standby.js')).Standby,
    (await import('./worker/trigger.reconciler.js')).TriggerReconciler,
  ],
});
