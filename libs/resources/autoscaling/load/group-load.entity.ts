import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Retained, SECOND_MS } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import { FORECAST_DAYS } from '#scaling';

export const LOAD_EVERY_MS = 15 * SECOND_MS;

/**
 * A group's load from `at` until its next row. A constant load still has one row in each bucket of
 * the forecast.
 */
@Entity('group_loads')
@Retained(FORECAST_DAYS, 'at')
export class GroupLoad {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Index() @PrimaryColumn('timestamptz') at!: Date;
  /** The sum over all members, by each metric's `keyOf`. */
  @Column('jsonb') totals!: Record<string, number>;
  /** The replicas that this load needed, by the targets of that time. */
  @Column('double precision', { nullable: true }) demand!: number | null;
}
