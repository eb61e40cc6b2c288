import {
  Decimal,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Int,
  Name,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  TextMap,
} from '#platform';
import { CronSchedule, TimeZone } from '#resources/cron';
import { MAX_MEMBERS, MetricResultDto } from '#resources/scaling-groups';
import { MAX_WINDOW_SECONDS, OPERATORS } from '#scaling';
import { METRIC_TYPES, POLICY_TYPES } from './policy.entity.js';
import type { Rule, ScalingPolicy, Watching } from './policy.entity.js';
import { MetricName } from '../metrics/pushed-metric.dto.js';

const WEEK_SECONDS = 7 * 24 * 3600;
const MAX_VALUE = 1e15;

const optional = { optional: true };
const decimal = { optional: true, decimal: true };
const upTo = (max: number, min = 0) => ({ min, max, optional: true });

const Operator = () =>
  Field('For `step`: how the metric compares with `threshold`.', '>', {
    optional: true,
    schema: { type: 'string', enum: OPERATORS },
    tidy(value) {
      if (typeof value !== 'string') return value;
      const spelt = ['gt', 'gte', 'lt', 'lte'].indexOf(value.trim().toLowerCase());
      return OPERATORS[spelt] ?? value.trim();
    },
    fault: (value) =>
      OPERATORS.some((it) => it === value) ? undefined : `must be one of ${OPERATORS.join(', ')}`,
  });

export class CreatePolicyDto {
  @Name('Unique in its group.', 'cpu') name!: string;
  @OneOf('By default it follows from the other fields.', POLICY_TYPES, optional)
  type?: Rule['type'];

  @OneOf('What it watches. A schedule watches nothing.', METRIC_TYPES, optional)
  metric_type?: Watching['metric_type'];
  @MetricName('For `pods` and `external`.', 'open_orders', optional) metric_name?: string;
  @TextMap('Selects its series.', { shop: 'eu' }, optional) metric_labels?: Record<string, string>;
  @Ref('For `queue_messages`.', 'jobs', optional) queue?: string;
  @Int('The wait after each change that it makes. By default 300.', 300, upTo(MAX_WINDOW_SECONDS))
  cooldown_sec?: number;

  @Decimal(
    'For `target_tracking`: for each member. `cpu` and `memory` are in percent.',
    60,
    upTo(MAX_VALUE, 0.001),
  )
  target_value?: number;
  @Int('For `target_tracking`: the most that it adds at once.', 2, upTo(MAX_MEMBERS, 1))
  scale_out_step?: number;
  @Int('For `target_tracking`: the most that it removes at once.', 1, upTo(MAX_MEMBERS, 1))
  scale_in_step?: number;

  @Operator() operator?: (typeof OPERATORS)[number];
  @Decimal('For `step`.', 80, upTo(MAX_VALUE)) threshold?: number;
  @Int('For `step`: members to add, or below 0 to remove.', 2, upTo(MAX_MEMBERS, -MAX_MEMBERS))
  adjustment?: number;

  @CronSchedule(optional) schedule?: string;
  @TimeZone(optional) timezone?: string;
  @Int('For `schedule`: how long it lasts from each tick.', 3600, upTo(WEEK_SECONDS, 1))
  duration_seconds?: number;
  @Int('For `schedule`: the minimum while it lasts.', 3, upTo(MAX_MEMBERS, 1))
  min_instances?: number;
}

export const POLICY_EXAMPLES = {
  'Track CPU': {
    name: 'cpu',
    metric_type: 'cpu',
    target_value: 60,
    scale_out_step: 2,
    scale_in_step: 1,
  },
  'Step on a backlog': {
    name: 'backlog',
    metric_type: 'queue_messages',
    queue: 'jobs',
    operator: '>',
    threshold: 100,
    adjustment: 2,
    cooldown_sec: 60,
  },
  'LeaderStatus hours': {
    name: 'office',
    schedule: '0 8 * * mon-fri',
    timezone: 'Europe/Berlin',
    duration_seconds: 36_000,
    min_instances: 3,
  },
};

export class PolicyDto extends OwnedDto {
  @Out('Its group.', EXAMPLE_ID) scaling_group_id!: string;
  @Out('Unique in its group.', 'cpu') name!: string;
  @Out('Which of the other fields it has.', 'target_tracking', { enum: POLICY_TYPES })
  type!: string;
  @Out('As made.', 'cpu', { optional: true, enum: METRIC_TYPES }) metric_type?: string;
  @Out('As made.', 'open_orders', optional) metric_name?: string;
  @Out('As made.', { shop: 'eu' }, optional) metric_labels?: Record<string, string>;
  @Out('As made.', 'jobs', optional) queue?: string;
  @Out('As made.', 300, optional) cooldown_sec?: number;
  @Out('As made.', 60, decimal) target_value?: number;
  @Out('As made.', 2, optional) scale_out_step?: number;
  @Out('As made.', 1, optional) scale_in_step?: number;
  @Out('As made.', '>', optional) operator?: string;
  @Out('As made.', 80, decimal) threshold?: number;
  @Out('As made.', 2, optional) adjustment?: number;
  @Out('As made.', '0 8 * * mon-fri', optional) schedule?: string;
  @Out('As made.', 'UTC', optional) timezone?: string;
  @Out('As made.', 3600, optional) duration_seconds?: number;
  @Out('As made.', 3, optional) min_instances?: number;
  @Out(
    'Its metric, or why there is none, if a worker has read it lately.',
    MetricResultDto,
    optional,
  )
  reading?: MetricResultDto;
  @Out('When it last changed the count.', EXAMPLE_TIME, optional) last_scaled_at?: Date;
}

export const presentPolicy = (policy: ScalingPolicy, reading?: MetricResultDto): PolicyDto =>
  presentOwned(policy, {
    ...policy.rule,
    scaling_group_id: policy.groupId,
    name: policy.name,
    reading,
    last_scaled_at: policy.lastScaledAt ?? undefined,
  });
