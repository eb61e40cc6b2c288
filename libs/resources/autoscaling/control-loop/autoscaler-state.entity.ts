import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { SECOND_MS } from '#platform';
import { MetricResultDto, ScalingGroup } from '#resources/scaling-groups';
import type { Condition, StoredHistories } from '#scaling';

/** An older status is not shown. The leader rewrites an unchanged status twice in this time. */
export const STATUS_LASTS_MS = 30 * SECOND_MS;

export interface AutoscalerStatus {
  groupVersion: number;
  conditions: Condition[];
  metrics: MetricResultDto[];
  /** The metric of each policy that watches one, by the policy's id. */
  policies: Partial<Record<string, MetricResultDto>>;
  explanation: string[];
}

/** The result of a group's last evaluation. Only the leader writes this row. */
@Entity('autoscaler_states')
export class AutoscalerState {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  /** Each recommender's history, which the next leader needs for windows and cooldowns. */
  @Column('jsonb') memories!: StoredHistories;
  /** What users are shown. */
  @Column('jsonb') status!: AutoscalerStatus;
  @Column('timestamptz') evaluatedAt!: Date;
}

export const isFresh = ({ evaluatedAt }: AutoscalerState): boolean =>
  Date.now() - evaluatedAt.getTime() < STATUS_LASTS_MS;
