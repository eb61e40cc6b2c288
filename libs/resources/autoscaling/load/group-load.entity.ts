import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Retained, SECOND_MS } from '#platform';
import { ScalingGroup } from '#resources/scaling-groups';
import { FORECAST_DAYS } from '#scaling';

export const LOAD_EVERY_MS = 15 * SECOND_MS;

/** A group's load until its next row. An unchanging one has a row in each bucket of the forecast. */
@Entity('group_loads')
@Retained(FORECAST_DAYS, 'at')
export class GroupLoad {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Index() @PrimaryColumn('timestamptz') at!: Date;
  /** Over all members, by `keyOf` each metric. */
  @Column('jsonb') totals!: Record<string, number>;
  /** In replicas, by the targets of that time. */
  @Column('double precision', { nullable: true }) demand!: number | null;
}
