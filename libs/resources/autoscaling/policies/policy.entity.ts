import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import type { Labels, OPERATORS } from '#scaling';

export const POLICY_TYPES = ['target_tracking', 'step', 'schedule'] as const;
export const METRIC_TYPES = [
  'cpu',
  'memory',
  'requests_per_second',
  'queue_messages',
  'pods',
  'external',
] as const;

type WatchedMetric =
  | { metric_type: 'cpu' | 'memory' | 'requests_per_second' }
  | { metric_type: 'queue_messages'; queue: string }
  | { metric_type: 'pods' | 'external'; metric_name: string; metric_labels?: Labels };

/** What the rules that watch a metric have in common. */
export type MetricRuleFields = WatchedMetric & { cooldown_sec: number };

export interface Schedule {
  type: 'schedule';
  schedule: string;
  timezone: string;
  duration_seconds: number;
  min_instances: number;
}

/** A policy's rule, under the API's field names. */
export type Rule =
  | Schedule
  | (MetricRuleFields & {
      type: 'target_tracking';
      target_value: number;
      scale_out_step: number;
      scale_in_step: number;
    })
  | (MetricRuleFields & {
      type: 'step';
      operator: (typeof OPERATORS)[number];
      threshold: number;
      adjustment: number;
    });

@Entity('scaling_policies')
export class ScalingPolicy extends Owned {
  @Column('text') name!: string;
  @Index()
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' })
  @Column('uuid')
  groupId!: string;
  @Column('jsonb') rule!: Rule;
  @Column('timestamptz', { nullable: true }) lastScaledAt!: Date | null;
}
