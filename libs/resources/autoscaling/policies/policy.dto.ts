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
import type { Rule, ScalingPolicy, MetricRuleFields } from './policy.entity.js';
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
  @OneOf('By default the type is inferred from the other fields.', POLICY_TYPES, optional)
  type?: Rule['type'];

  @OneOf('The metric that the policy watches. A schedule has none.', METRIC_TYPES, optional)
  metric_type?: MetricRuleFields['metric_type'];
  @MetricName("The metric's name, for `pods` and `external`.", 'open_orders', optional)
  metric_name?: string;
  @TextMap("Labels that select the metric's series.", { shop: 'eu' }, optional)
  metric_labels?: Record<string, string>;
  @Ref('The queue, for `queue_messages`.', 'jobs', optional) queue?: string;
  @Int(
    'The wait after each change that the policy makes. By default 300.',
    300,
    upTo(MAX_WINDOW_SECONDS),
  )
  cooldown_sec?: number;

  @Decimal(
    'For `target_tracking`: the target for each member. `cpu` and `memory` are in percent.',
    60,
    upTo(MAX_VALUE, 0.001),
  )
  target_value?: number;
  @Int('For `target_tracking`: the most members to add at once.', 2, upTo(MAX_MEMBERS, 1))
  scale_out_step?: number;
  @Int('For `target_tracking`: the most members to remove at once.', 1, upTo(MAX_MEMBERS, 1))
  scale_in_step?: number;

  @Operator() operator?: (typeof OPERATORS)[number];
  @Decimal('For `step`: the value that the metric is compared with.', 80, upTo(MAX_VALUE))
  threshold?: number;
  @Int('For `step`: members to add, or below 0 to remove.', 2, upTo(MAX_MEMBERS, -MAX_MEMBERS))
  adjustment?: number;

  @CronSchedule(optional) schedule?: string;
  @TimeZone(optional) timezone?: string;
  @Int('For `schedule`: how long the minimum applies after each tick.', 3600, upTo(WEEK_SECONDS, 1))
  duration_seconds?: number;
  @Int('For `schedule`: the minimum count during that time.', 3, upTo(MAX_MEMBERS, 1))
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
  'Office hours': {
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
  @Out(
    'The kind of policy, which decides which of the other fields are present.',
    'target_tracking',
    { enum: POLICY_TYPES },
  )
  type!: string;
  @Out('The metric that the policy watches.', 'cpu', { optional: true, enum: METRIC_TYPES })
  metric_type?: string;
  @Out("The metric's name, for `pods` and `external`.", 'open_orders', optional)
  metric_name?: string;
  @Out("Labels that select the metric's series.", { shop: 'eu' }, optional) metric_labels?: Record<
    string,
    string
  >;
  @Out('The queue, for `queue_messages`.', 'jobs', optional) queue?: string;
  @Out('The wait after each change that the policy makes.', 300, optional) cooldown_sec?: number;
  @Out('The target for each member.', 60, decimal) target_value?: number;
  @Out('The most members to add at once.', 2, optional) scale_out_step?: number;
  @Out('The most members to remove at once.', 1, optional) scale_in_step?: number;
  @Out('How the metric compares with `threshold`.', '>', optional) operator?: string;
  @Out('The value that the metric is compared with.', 80, decimal) threshold?: number;
  @Out('Members to add, or below 0 to remove.', 2, optional) adjustment?: number;
  @Out("When the schedule's minimum begins to apply.", '0 8 * * mon-fri', optional)
  schedule?: string;
  @Out("The schedule's time zone.", 'UTC', optional) timezone?: string;
  @Out('How long the minimum applies after each tick.', 3600, optional) duration_seconds?: number;
  @Out('The minimum count during that time.', 3, optional) min_instances?: number;
  @Out(
    "The metric's latest result, or why there is none. Absent unless a worker has read it lately.",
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
