import { featureModule } from '#platform';
import { DepartingTargets } from './departing-targets.js';
import { TargetRegistration } from './target-registration.js';
import { LoadBalancer } from './load-balancer.entity.js';
import { LoadBalancersController } from './load-balancers.controller.js';
import { LoadBalancersService } from './load-balancers.service.js';
import { Target } from './target.entity.js';
import { TargetsService } from './targets.service.js';

export const LoadBalancersModule = featureModule('LoadBalancers', {
  entities: [LoadBalancer, Target],
  providers: [DepartingTargets, LoadBalancersService, TargetsService, TargetRegistration],
  api: { controllers: [LoadBalancersController] },
  worker: async () => [
    (await import('./worker/load-balancer.reconciler.js')).LoadBalancerReconciler,
    (await import('./worker/balancer-watch.task.js')).BalancerWatchTask,
    (await import('./worker/held-clients.task.js')).HeldClientsTask,
    (await import('./worker/readings.js')).Readings,
    (await import('./worker/rotator.js')).Rotator,
    (await import('./worker/statuses.js')).Statuses,
  ],
});
