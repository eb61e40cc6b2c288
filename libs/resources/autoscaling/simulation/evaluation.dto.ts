import {
  Decimal,
  Field,
  Flag,
  Int,
  isRecord,
  MAP_LIMITS,
  Nested,
  NestedList,
  OneOf,
  Out,
  quote,
  Text,
  TextMap,
} from '#platform';
import { ConditionDto, MetricResultDto, Quantity } from '#resources/scaling-groups';
import { DEFAULT_SETTINGS as USUAL, MAX_COUNT, quantityFault } from '#scaling';
import { EXAMPLE_MANIFEST, ManifestField } from '../manifests/manifest.dto.js';

const MAX_ITEMS = 5000;
const MAX_SECONDS = 1e10;

export type Amounts = Record<string, string | number | null>;

const WORD = { min: 1, max: 253 };
const LIST = { maxItems: MAX_ITEMS, default: [] };
const COUNT = { min: 0, max: MAX_COUNT };
const Seconds = (about: string, usual?: number) =>
  Decimal(about, usual ?? 60, { min: 0, max: MAX_SECONDS, default: usual, optional: true });
const SecondsAgo = () =>
  Decimal('How many seconds ago this happened.', 60, { min: 0, max: MAX_SECONDS });

const Quantities = (about: string, example: Amounts) =>
  Field(about, example, {
    default: {},
    schema: {
      type: 'object',
      selfRequired: false,
      required: undefined,
      additionalProperties: true,
    },
    fault(value) {
      if (!isRecord(value)) return 'must be an object of quantities';
      const entries = Object.entries(value);
      if (entries.length > MAP_LIMITS.entries)
        return `must have at most ${MAP_LIMITS.entries} keys`;
      for (const [name, amount] of entries) {
        const fault = amount === null ? undefined : quantityFault(amount);
        if (fault) return `value of ${quote(name)} ${fault}`;
      }
      return undefined;
    },
  });

export class ReplicaStateDto {
  @Text("The replica's name, which only messages use.", 'web-0', { max: 253, default: '' })
  name!: string;
  @OneOf("The replica's phase, in any letter case.", ['running', 'pending', 'failed'], {
    default: 'running',
  })
  phase!: 'running' | 'pending' | 'failed';
  @Flag('Whether the replica is being deleted.', { default: false }) deleting!: boolean;
  @Flag('Whether the replica passes its readiness check.', { default: true }) ready!: boolean;
  @Seconds('When it started.', 3600) started_seconds_ago!: number;
  @Seconds('When its readiness last changed. By default, when it started.')
  ready_changed_seconds_ago?: number;
  @Seconds('When its sample ended.', 0) sample_age_seconds!: number;
  @Seconds('How long its sample took.', 60) sample_window_seconds!: number;
  @Quantities("The replica's requests, by resource.", { cpu: '1' }) requests!: Amounts;
  @Quantities("The replica's usage, by resource. A resource that is left out has no sample.", {
    cpu: '900m',
  })
  usage!: Amounts;
  @Quantities("The replica's value of each Pods metric.", { sessions: 12 }) metrics!: Amounts;
}

export class ObjectSampleDto {
  @Text('As in `describedObject`.', 'Ingress', WORD) kind!: string;
  @Text('As in `describedObject`.', 'front', WORD) name!: string;
  @Text('Its name.', 'requests_per_second', WORD) metric!: string;
  @Quantity('Left out for no sample.', 120, { optional: true }) value?: string | number;
}

export class ExternalSampleDto {
  @Text('Its name.', 'queue_messages', WORD) metric!: string;
  @TextMap('What selectors match.', { queue: 'jobs' }, { default: {} })
  labels!: Record<string, string>;
  @Quantity('Left out for no sample.', 300, { optional: true }) value?: string | number;
}

export class RecommendationDto {
  @SecondsAgo() seconds_ago!: number;
  @Int('What the metrics asked for.', 4, COUNT) replicas!: number;
}

export class ScaleEventDto {
  @SecondsAgo() seconds_ago!: number;
  @Int('Replicas added, or below 0 removed.', 2, { min: -MAX_COUNT, max: MAX_COUNT })
  change!: number;
}

export class ScalingHistoryDto {
  @NestedList('Earlier recommendations, for the stabilization windows.', RecommendationDto, LIST)
  recommendations!: RecommendationDto[];
  @NestedList('Earlier changes of the count, for the rate policies.', ScaleEventDto, LIST)
  scale_events!: ScaleEventDto[];
}

export class ControllerSettingsDto {
  @Decimal('The tolerance, unless the manifest sets one.', 0.1, {
    min: 0,
    max: 1000,
    default: USUAL.tolerance,
  })
  tolerance!: number;
  @Seconds(
    'The scale-down window, unless the manifest sets one.',
    USUAL.downscaleStabilizationSeconds,
  )
  downscale_stabilization_seconds!: number;
  @Seconds(
    'How long after a start CPU use may still be due to starting.',
    USUAL.cpuInitializationSeconds,
  )
  cpu_initialization_seconds!: number;
  @Seconds(
    'How long a replica may take to become ready for the first time.',
    USUAL.initialReadinessDelaySeconds,
  )
  initial_readiness_delay_seconds!: number;
}

export const SettingsField = () =>
  Nested("By default, Kubernetes' own.", ControllerSettingsDto, { optional: true });

export class EvaluateDto {
  @ManifestField('A HorizontalPodAutoscaler, as an object or as YAML text.') manifest!: unknown;
  @Int('The present count.', 2, COUNT) current_replicas!: number;
  @NestedList('Each replica.', ReplicaStateDto, LIST) replicas!: ReplicaStateDto[];
  @NestedList('Object metrics.', ObjectSampleDto, LIST) object_metrics!: ObjectSampleDto[];
  @NestedList('External metrics.', ExternalSampleDto, LIST) external_metrics!: ExternalSampleDto[];
  @Nested('What happened before. By default, nothing.', ScalingHistoryDto, { optional: true })
  history?: ScalingHistoryDto;
  @SettingsField() settings?: ControllerSettingsDto;
}

const BUSY = { requests: { cpu: '1' }, usage: { cpu: '900m' } };
export const EVALUATE_EXAMPLES = {
  'Two busy replicas': { manifest: EXAMPLE_MANIFEST, current_replicas: 2, replicas: [BUSY, BUSY] },
};

export class EvaluationDto {
  @Out('The highest count that a metric recommends, before any limit.', 3, { nullable: true })
  recommended_replicas!: number | null;
  @Out('The count that is decided.', 3) desired_replicas!: number;
  @Out(
    'The last rule that made the desired count differ from the recommended one.',
    'ScaleUpLimit',
    { nullable: true },
  )
  limited_by!: string | null;
  @Out('As in Kubernetes.', [ConditionDto]) conditions!: ConditionDto[];
  @Out("Each metric's own result.", [MetricResultDto]) metrics!: MetricResultDto[];
  @Out('The steps, in plain words.', ['The count goes from 2 to 3 replicas.'])
  explanation!: string[];
}
