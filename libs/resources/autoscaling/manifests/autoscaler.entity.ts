import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { SECOND_MS } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import type { MetricResultDto } from '#resources/scaling-groups';
import type { Condition, StoredHistories, PrometheusQuery, Spec } from '#scaling';

/** The id under which a manifest votes. Each policy votes under its own. */
export const MANIFEST_SEAT = 'manifest';

/** A group's manifest. Its bounds are the group's. */
@Entity('autoscalers')
export class Autoscaler {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Column('text') name!: string;
  @Column('jsonb') spec!: Omit<Spec, 'minReplicas' | 'maxReplicas'>;
  @Column('boolean') isPredictive!: boolean;
  @Column('jsonb') queries!: PrometheusQuery[];
  /** The group's `version` when it was put. A status from before that is of another manifest. */
  @Column('integer') groupVersion!: number;
}

/** The leader renews an unchanging status twice as often. */
export const STATUS_LASTS_MS = 30 * SECOND_MS;

export interface Status {
  groupVersion: number;
  conditions: Condition[];
  metrics: MetricResultDto[];
  /** The metric of each policy that watches one, by the policy's id. */
  policies: Partial<Record<string, MetricResultDto>>;
  explanation: string[];
}

/** What the next leader needs, and what users are shown. Only the leader writes it. */
@Entity('autoscaler_states')
export class AutoscalerState {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Column('jsonb') memories!: StoredHistories;
  @Column('jsonb') status!: Status;
  @Column('timestamptz') evaluatedAt!: Date;
}

export const isFresh = ({ evaluatedAt }: AutoscalerState): boolean =>
  Date.now() - evaluatedAt.getTime() < STATUS_LASTS_MS;
