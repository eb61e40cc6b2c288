import { featureModule, FunctionTargets } from '#platform';
import { Admission } from './invocations/invocation-admission.js';
import { FunctionContainer } from './containers/container.entity.js';
import { Endings } from './invocations/invocation-finisher.js';
import { CloudFunction } from './function.entity.js';
import { FunctionsController } from './functions.controller.js';
import { FunctionsService } from './functions.service.js';
import { Invocation } from './invocations/invocation.entity.js';
import { InvocationsController } from './invocations/invocations.controller.js';
import { InvocationsService } from './invocations/invocations.service.js';
import { Programs } from './code/code-validator.js';
import { Trigger } from './triggers/trigger.entity.js';
import { TriggersController } from './triggers/triggers.controller.js';
import { TriggersService } from './triggers/triggers.service.js';
import { Variables } from './function-variables.js';

export const FunctionsModule = featureModule('Functions', {
  entities: [CloudFunction, FunctionContainer, Invocation, Trigger],
  providers: [Admission, { provide: FunctionTargets, useExisting: Admission }, Endings],
  api: {
    controllers: [FunctionsController, InvocationsController, TriggersController],
    providers: [FunctionsService, InvocationsService, TriggersService, Programs, Variables],
  },
  worker: async () => [
    (await import('./worker/function.reconciler.js')).FunctionReconciler,
    (await import('./invocations/worker/waiting-invocations.task.js')).WaitingTask,
    (await import('./invocations/worker/history-trim.task.js')).HistoryTask,
    (await import('./containers/worker/container.reconciler.js')).ContainerReconciler,
    (await import('./containers/worker/container-starter.js')).Starter,
    (await import('./containers/worker/invocation-runner.js')).Shifts,
    (await import('./containers/worker/assignments.store.js')).Assignments,
    (await import('./containers/worker/container-waiters.js')).Standby,
    (await import('./triggers/trigger.reconciler.js')).TriggerReconciler,
  ],
});
