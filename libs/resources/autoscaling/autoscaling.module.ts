import { featureModule } from '#platform';
import { AutoscalerState } from './control-loop/autoscaler-state.entity.js';
import { AutoscalerStatesStore } from './control-loop/autoscaler-states.store.js';
import { GroupLoad } from './load/group-load.entity.js';
import { GroupLoadsStore } from './load/group-loads.store.js';
import { LoadService } from './load/load.service.js';
import { Autoscaler } from './manifests/autoscaler.entity.js';
import { AutoscalersController } from './manifests/autoscalers.controller.js';
import { AutoscalersService } from './manifests/autoscalers.service.js';
import { AutoscalersStore } from './manifests/autoscalers.store.js';
import { PushedMetric } from './metrics/pushed-metric.entity.js';
import { PushedMetricsController } from './metrics/pushed-metrics.controller.js';
import { PushedMetricsService } from './metrics/pushed-metrics.service.js';
import { PushedMetricsStore } from './metrics/pushed-metrics.store.js';
import { PoliciesController } from './policies/policies.controller.js';
import { PoliciesService } from './policies/policies.service.js';
import { ScalingPolicy } from './policies/policy.entity.js';
import { SimulationController } from './simulation/simulation.controller.js';
import { SimulationService } from './simulation/simulation.service.js';

export const AutoscalingModule = featureModule('Autoscaling', {
  entities: [Autoscaler, AutoscalerState, ScalingPolicy, PushedMetric, GroupLoad],
  providers: [
    AutoscalersService,
    AutoscalersStore,
    AutoscalerStatesStore,
    GroupLoadsStore,
    PushedMetricsStore,
  ],
  api: {
    controllers: [
      AutoscalersController,
      PoliciesController,
      PushedMetricsController,
      SimulationController,
    ],
    providers: [LoadService, PoliciesService, PushedMetricsService, SimulationService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
