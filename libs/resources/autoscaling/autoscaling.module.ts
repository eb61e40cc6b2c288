import { featureModule } from '#platform';
import { Autoscaler, AutoscalerState } from './autoscaler.entity.js';
import { AutoscalersController } from './autoscalers.controller.js';
import { AutoscalersService } from './autoscalers.service.js';
import { GroupLoad } from './group-load.entity.js';
import { Loads } from './loads.js';
import { PoliciesController } from './policies.controller.js';
import { PoliciesService } from './policies.service.js';
import { ScalingPolicy } from './policy.entity.js';
import { PushedMetric } from './pushed-metric.entity.js';
import { PushedMetricsController } from './pushed-metrics.controller.js';
import { PushedMetricsService } from './pushed-metrics.service.js';
import { RehearsalsController } from './rehearsals.controller.js';
import { Simulator } from './simulator.js';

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
    (await import('./worker/autoscaler.task.js')).AutoscalerTask,
    (await import('./worker/subjects.js')).Subjects,
    (await import('./worker/member-metrics.js')).MemberMetrics,
    (await import('./worker/overall-metrics.js')).OverallMetrics,
    (await import('./worker/balancer-rates.js')).BalancerRates,
    (await import('./worker/prometheus.js')).Prometheus,
    (await import('./worker/floors.js')).Floors,
    (await import('./worker/journal.js')).Journal,
  ],
});
