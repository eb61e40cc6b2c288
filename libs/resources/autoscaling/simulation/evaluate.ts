import { addWarning } from '#platform';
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

const amountsOf = (amounts: Amounts) =>
  new Map(
    Object.entries(amounts).flatMap(([name, amount]) =>
      amount === null ? [] : [[name, milliOf(amount)]],
    ),
  );

const sampled = <Sample extends { value?: string | number }>(samples: Sample[]) =>
  samples.flatMap(({ value, ...identity }) =>
    value === undefined ? [] : [{ ...identity, value: milliOf(value) }],
  );

const replicaOf = (state: ReplicaStateDto): Replica => ({
  name: state.name,
  copies: 1,
  phase: PHASES[state.phase],
  isDeleting: state.deleting,
  isReady: state.ready,
  startedSecondsAgo: state.started_seconds_ago,
  readyChangedSecondsAgo: state.ready_changed_seconds_ago ?? state.started_seconds_ago,
  sampleAgeSeconds: state.sample_age_seconds,
  sampleWindowSeconds: state.sample_window_seconds,
  requests: amountsOf(state.requests),
  usage: amountsOf(state.usage),
  metrics: amountsOf(state.metrics),
});

export function settingsOf(given?: ControllerSettingsDto): Settings {
  if (!given) return DEFAULT_SETTINGS;
  return {
    tolerance: given.tolerance,
    downscaleStabilizationSeconds: given.downscale_stabilization_seconds,
    cpuInitializationSeconds: given.cpu_initialization_seconds,
    initialReadinessDelaySeconds: given.initial_readiness_delay_seconds,
  };
}

export function evaluate(request: EvaluateDto): EvaluationDto {
  const { recommendations = [], scale_events: events = [] } = request.history ?? {};
  const decision = decide(
    readManifest(request.manifest, undefined, addWarning).spec,
    {
      count: request.current_replicas,
      replicas: request.replicas.map(replicaOf),
      objects: sampled(request.object_metrics),
      externals: sampled(request.external_metrics),
      settings: settingsOf(request.settings),
    },
    {
      recommendations: recommendations.map((entry) => ({
        ...entry,
        secondsAgo: entry.seconds_ago,
      })),
      scaleEvents: events.map((entry) => ({ ...entry, secondsAgo: entry.seconds_ago })),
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
