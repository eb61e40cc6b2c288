import { Decimal, EXAMPLE_TIME, Field, Int, Nested, Out, Ref, SECOND_MS } from '#platform';
import { RequestsDto } from '#resources/scaling-groups';
import { FORECAST_DAYS, MAX_COUNT, totalsOf } from '#scaling';
import type { ReplayStep } from '#scaling';
import { SettingsField } from './evaluation.dto.js';
import type { ControllerSettingsDto } from './evaluation.dto.js';
import { EXAMPLE_MANIFEST, ManifestField } from '../manifests/manifest.dto.js';

const EXAMPLE_SERIES = 'time,cpu\n0,0.5\n600,2.1\n1800,0.5\n3600,0.5\n';

const optional = { optional: true };
const decimal = { decimal: true };

export class SimulateDto {
  @ManifestField("The manifest to try. By default, the group's own.", optional) manifest?: unknown;
  @Ref('The group whose recorded load is replayed, unless there is a `series`.', '', optional)
  group_id?: string;
  @Decimal("How many hours of the group's load to replay.", 24, {
    min: 0.001,
    max: FORECAST_DAYS * 24,
    default: 24,
  })
  hours!: number;

  @Field('CSV text, or a list of points: a `time`, and the total of each metric.', EXAMPLE_SERIES, {
    optional: true,
    schema: { oneOf: [{ type: 'string' }, { type: 'array', items: {} }] },
    fault: (value) =>
      typeof value === 'string' || Array.isArray(value) ? undefined : 'must be a list, or CSV text',
  })
  series?: unknown;

  @Decimal("The time until a new replica is ready. By default the group's, or 30.", 30, {
    min: 0,
    max: 3600,
    optional: true,
  })
  startup_seconds?: number;
  @Int('The time between decisions. By default 15, or more for a long series.', 15, {
    min: 1,
    max: 3600,
    optional: true,
  })
  step_seconds?: number;
  @Int('The count at the start. By default, what the first point needs.', 1, {
    min: 0,
    max: MAX_COUNT,
    optional: true,
  })
  initial_replicas?: number;
  @Nested(
    "What utilization is measured against. By default the group's, or 1 core and 1Gi.",
    RequestsDto,
    optional,
  )
  requests?: RequestsDto;
  @SettingsField() settings?: ControllerSettingsDto;
}

export const SIMULATE_EXAMPLES = {
  'A peak of 20 minutes': {
    manifest: EXAMPLE_MANIFEST,
    series: EXAMPLE_SERIES,
    startup_seconds: 30,
  },
  "A group's last day": { manifest: EXAMPLE_MANIFEST, group_id: 'web' },
};

export class MomentDto {
  @Out('When this step begins. A series in seconds begins in 1970.', EXAMPLE_TIME) time!: Date;
  @Out('The same time, in seconds from the start of the series.', 600, decimal) seconds!: number;
  @Out('Replicas that are starting or ready.', 4) replicas!: number;
  @Out('Replicas that are ready.', 1) ready!: number;
  @Out('How many replicas the load needed. Null without a sample.', 3.5, { nullable: true })
  demand!: number | null;
}

export class SimulationDto {
  @Out('The replica hours that would be paid for, starting replicas included.', 2.25)
  replica_hours!: number;
  @Out(
    "How long the load exceeded the ready replicas' target by more than the tolerance.",
    30,
    decimal,
  )
  under_provisioned_seconds!: number;
  @Out('How often the desired count changed.', 2) changes!: number;
  @Out('From the first point to the last.', 3600, decimal) duration_seconds!: number;
  @Out('The time between decisions that was used.', 15) step_seconds!: number;
  @Out('The startup time that was used.', 30, decimal) startup_seconds!: number;
  @Out('The first step, and each at which a count changed.', [MomentDto]) timeline!: MomentDto[];
}

export function presentSimulation(
  steps: ReplayStep[],
  { stepSeconds, startupSeconds }: { stepSeconds: number; startupSeconds: number },
): SimulationDto {
  const { replicaHours, shortSeconds, changes } = totalsOf(steps);
  const startMs = steps[0]?.atMs ?? 0;
  const isChange = ({ desired, ready }: ReplayStep, at: number) =>
    desired !== steps[at - 1]?.desired || ready !== steps[at - 1]?.ready;
  return {
    replica_hours: Number(replicaHours.toFixed(4)),
    under_provisioned_seconds: shortSeconds,
    changes,
    duration_seconds: steps.reduce((sum, { forMs }) => sum + forMs, 0) / SECOND_MS,
    step_seconds: stepSeconds,
    startup_seconds: startupSeconds,
    timeline: steps.filter(isChange).map(({ atMs, desired, ready, demand }) => ({
      time: new Date(atMs),
      seconds: (atMs - startMs) / SECOND_MS,
      replicas: desired,
      ready,
      demand: demand === undefined ? null : Number(demand.toFixed(3)),
    })),
  };
}
