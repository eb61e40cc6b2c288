import { remark } from '#platform';
import { presentMetric } from '#resources/scaling-groups';
import { decide, DEFAULT_SETTINGS, milliOf, readManifest } from '#scaling';
import type { Replica, Settings } from '#scaling';
import type {
  Amounts,
  ControllerSettingsDto,
  EvaluateDto,
  EvaluationDto,
  ReplicaStateDto,
} from './evaluation.dto.js';

const PHASES = { running: 'Running', pending: 'Pending', failed: 'Failed' } as const;

const amountsOf = (given: Amounts) =>
  new Map(
    Object.entries(given).flatMap(([name, it]) => (it === null ? [] : [[name, milliOf(it)]])),
  );

const sampled = <Sample extends { value?: string | number }>(samples: Sample[]) =>
  samples.flatMap(({ value, ...of }) =>
    value === undefined ? [] : [{ ...of, value: milliOf(value) }],
  );

const replicaOf = (it: ReplicaStateDto): Replica => ({
  name: it.name,
  copies: 1,
  phase: PHASES[it.phase],
  isDeleting: it.deleting,
  isReady: it.ready,
  startedSecondsAgo: it.started_seconds_ago,
  readyChangedSecondsAgo: it.ready_changed_seconds_ago ?? it.started_seconds_ago,
  sampleAgeSeconds: it.sample_age_seconds,
  sampleWindowSeconds: it.sample_window_seconds,
  requests: amountsOf(it.requests),
  usage: amountsOf(it.usage),
  metrics: amountsOf(it.metrics),
});

export const settingsOf = (it?: ControllerSettingsDto): Settings =>
  it
    ? {
        tolerance: it.tolerance,
        downscaleStabilizationSeconds: it.downscale_stabilization_seconds,
        cpuInitializationSeconds: it.cpu_initialization_seconds,
        initialReadinessDelaySeconds: it.initial_readiness_delay_seconds,
      }
    : DEFAULT_SETTINGS;

export function evaluate(request: EvaluateDto): EvaluationDto {
  const { recommendations = [], scale_events: events = [] } = request.history ?? {};
  const decision = decide(
    readManifest(request.manifest, undefined, remark).spec,
    {
      count: request.current_replicas,
      replicas: request.replicas.map(replicaOf),
      objects: sampled(request.object_metrics),
      externals: sampled(request.external_metrics),
      settings: settingsOf(request.settings),
    },
    {
      recommendations: recommendations.map((it) => ({ ...it, secondsAgo: it.seconds_ago })),
      scaleEvents: events.map((it) => ({ ...it, secondsAgo: it.seconds_ago })),
    },
  );
  return {
    recommended_replicas: decision.recommended,
    desired_replicas: decision.desired,
    limited_by: decision.limitedBy ?? null,
    conditions: decision.conditions,
    metrics: decision.metrics.map(presentMetric),
    explanation: decision.explanation,
  };
}
