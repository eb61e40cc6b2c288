import { featureModule } from '#platform';
import { Autoscaler, AutoscalerState } from './manifests/autoscaler.entity.js';
import { AutoscalersController } from './manifests/autoscalers.controller.js';
import { AutoscalersService } from './manifests/autoscalers.service.js';
import { GroupLoad } from './load/group-load.entity.js';
import { Loads } from './load/load.service.js';
import { PoliciesController } from './policies/policies.controller.js';
import { PoliciesService } from './policies/policies.service.js';
import { ScalingPolicy } from './policies/policy.entity.js';
import { PushedMetric } from './metrics/pushed-metric.entity.js';
import { PushedMetricsController } from './metrics/pushed-metrics.controller.js';
import { PushedMetricsService } from './metrics/pushed-metrics.service.js';
import { RehearsalsController } from './simulation/simulation.controller.js';
import { Simulator } from './simulation/simulation.service.js';

export const AutoscalingModule = featureModule('Autoscaling', {
  entities: [Autoscaler, AutoscalerState, ScalingPolicy, PushedMetric, GroupLoad],
  api: {
    controllers: [
      ...[AutoscalersController, PoliciesController],
      ...[PushedMetricsController, RehearsalsController],
    ],
    providers: [AutoscalersService, Loads, PoliciesService, PushedMetricsService, Simulator],
  },
  worker: async () => [
    (await import('./control-loop/worker/autoscaler.task.js')).AutoscalerTask,
    (await import('./control-loop/worker/scale-targets.store.js')).Subjects,
    (await import('./metrics/worker/member-metrics.js')).MemberMetrics,
    (await import('./metrics/worker/group-metrics.js')).OverallMetrics,
    (await import('./metrics/worker/balancer-rates.js')).BalancerRates,
    (await import('./metrics/worker/prometheus.js')).Prometheus,
    (await import('./control-loop/worker/floors.js')).Floors,
    (await import('./control-loop/worker/evaluation-recorder.js')).Journal,
  ],
});
