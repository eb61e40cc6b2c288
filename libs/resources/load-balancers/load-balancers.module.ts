import { featureModule } from '#platform';
import { BalancerPlacement } from './balancer-placement.js';
import { LoadBalancer } from './load-balancer.entity.js';
import { LoadBalancersController } from './load-balancers.controller.js';
import { LoadBalancersService } from './load-balancers.service.js';
import { LoadBalancersStore } from './load-balancers.store.js';
import { TargetDeregistration } from './target-deregistration.js';
import { TargetRegistration } from './target-registration.js';
import { Target } from './target.entity.js';
import { TargetsService } from './targets.service.js';
import { BalancerFootprintsStore } from './balancer-footprints.store.js';

export const LoadBalancersModule = featureModule('LoadBalancers', {
  entities: [LoadBalancer, Target],
  providers: [
    BalancerFootprintsStore,
    LoadBalancersStore,
    BalancerPlacement,
    TargetDeregistration,
    LoadBalancersService,
    TargetsService,
    TargetRegistration,
  ],
  api: { controllers: [LoadBalancersController] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
