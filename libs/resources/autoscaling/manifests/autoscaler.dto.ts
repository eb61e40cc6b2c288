import { EXAMPLE_TIME, Out, withoutPassword } from '#platform';
import { ConditionDto, MetricResultDto } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { annotationsOf, formatQuantity, milliNear } from '#scaling';
import type { Metric } from '#scaling';
import { AutoscalerState, isFresh } from '../control-loop/autoscaler-state.entity.js';
import type { Autoscaler } from './autoscaler.entity.js';
import { ManifestDto } from './manifest.dto.js';

const optional = { optional: true };

export interface AutoscalerView {
  group: ScalingGroup;
  autoscaler: Autoscaler;
  state: AutoscalerState | null;
}

export class CurrentMetricDto {
  @Out("The metric's type, which says which of the other fields is present.", 'Resource')
  type!: string;
  @CurrentSource() resource?: object;
  @CurrentSource() containerResource?: object;
  @CurrentSource() pods?: object;
  @CurrentSource() object?: object;
  @CurrentSource() external?: object;
}

function CurrentSource() {
  const example = { name: 'cpu', current: { averageUtilization: 90 } };
  return Out('As in the spec, with `current` for `target`.', example, {
    optional: true,
    freeform: true,
  });
}

export class AutoscalerStatusDto {
  @Out('Members that are running.', 2) currentReplicas!: number;
  @Out("The group's desired count.", 3) desiredReplicas!: number;
  @Out('When the desired count last changed.', EXAMPLE_TIME, optional) lastScaleTime?: Date;
  @Out('The metrics that have a sample.', [CurrentMetricDto]) currentMetrics!: CurrentMetricDto[];
  @Out('As in Kubernetes, plus `Forecasting` if the autoscaler is predictive.', [ConditionDto])
  conditions!: ConditionDto[];
  @Out('When a worker last evaluated the autoscaler.', EXAMPLE_TIME, optional)
  lastEvaluationTime?: Date;
  @Out("Each metric's own result.", [MetricResultDto]) metrics!: MetricResultDto[];
  @Out('The steps, in plain words.', ['The count stays at 2 replicas.']) explanation!: string[];
}

export class AutoscalerDto extends ManifestDto {
  @Out('The result of the last evaluation.', AutoscalerStatusDto) status!: AutoscalerStatusDto;
}

function currentOf({ type, ...sources }: Metric, result?: MetricResultDto): CurrentMetricDto[] {
  if (typeof result?.total !== 'number') return [];
  const { target, value, total } = result;
  const quantity = (amount: number) => formatQuantity(milliNear(amount));
  let current: object = { value: quantity(total) };
  if (target.type === 'Utilization') current = { averageUtilization: value };
  if (target.type === 'AverageValue' && value !== null) current = { averageValue: quantity(value) };
  return Object.entries<object>(sources).map(([field, source]) => ({
    type,
    [field]: { ...source, target: undefined, current },
  }));
}

const unknownStatus = (reason: string, message: string) => ({
  conditions: [{ type: 'ScalingActive', status: 'Unknown', reason, message }],
  metrics: [],
  explanation: [],
});

function lastEvaluationOf({ autoscaler, state }: AutoscalerView) {
  if (!state || state.status.groupVersion < autoscaler.groupVersion) {
    return unknownStatus('NotYetEvaluated', 'No worker has evaluated it yet.');
  }
  const { evaluatedAt: lastEvaluationTime, status } = state;
  const { conditions, metrics, explanation } = status;
  return isFresh(state)
    ? { lastEvaluationTime, conditions, metrics, explanation }
    : {
        lastEvaluationTime,
        ...unknownStatus('NotEvaluatedLately', 'No worker has evaluated it lately.'),
      };
}

export function presentAutoscaler(view: AutoscalerView): AutoscalerDto {
  const { group, autoscaler } = view;
  const { name, spec, isPredictive } = autoscaler;
  const queries = autoscaler.queries.map((it) => ({ ...it, server: withoutPassword(it.server) }));
  const evaluation = lastEvaluationOf(view);
  return {
    apiVersion: 'autoscaling/v2',
    kind: 'HorizontalPodAutoscaler',
    metadata: { name, annotations: annotationsOf({ isPredictive, queries }) },
    spec: { minReplicas: group.minInstances, maxReplicas: group.maxInstances, ...spec },
    status: {
      currentReplicas: group.runningCount,
      desiredReplicas: group.desiredCount,
      lastScaleTime: group.lastScaledAt ?? undefined,
      currentMetrics: spec.metrics.flatMap((metric, at) =>
        currentOf(metric, evaluation.metrics[at]),
      ),
      ...evaluation,
    },
  };
}
