import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed, Retained } from '#platform';
import { ScalingGroup } from '../groups/group.entity.js';

export const CAUSES = ['autoscaler', 'policy', 'schedule', 'forecast', 'request', 'user'] as const;
export type Cause = (typeof CAUSES)[number];

/** One change of a group's desired count. */
@Entity('scaling_decisions')
@Retained(30)
@Index(['groupId', 'position'])
@Index(['createdAt'])
export class Decision extends Listed {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @Column('uuid') groupId!: string;
  @Column('text') cause!: Cause;
  @Column('integer') fromCount!: number;
  @Column('integer') toCount!: number;
  @Column('integer', { nullable: true }) recommended!: number | null;
  @Column('text', { nullable: true }) limitedBy!: string | null;
  /** Each has the shape of a `MetricResultDto`. */
  @Column('jsonb') metrics!: object[];
  @Column('text', { array: true }) explanation!: string[];
}
