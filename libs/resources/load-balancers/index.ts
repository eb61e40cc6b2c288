export { CLIENT_HELD, TargetRegistration } from './target-registration.js';
export type { RegisteredTargets } from './target-registration.js';
export { LoadBalancer, MAX_HOLD_SECONDS } from './load-balancer.entity.js';
export { LoadBalancersModule } from './load-balancers.module.js';
export { LoadBalancersService } from './load-balancers.service.js';
export { LoadBalancersStore } from './load-balancers.store.js';
export type { BalancerLocation } from './load-balancers.store.js';
export { TargetsService } from './targets.service.js';
