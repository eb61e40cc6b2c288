import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import { ScalingGroup } from '#resources/scaling-groups';
import type { PrometheusQuery, Spec } from '#scaling';

/**
 * The id of the recommender that a manifest makes. Each policy's recommender has the policy's id.
 */
export const MANIFEST_RECOMMENDER_ID = 'manifest';

/** A group's HorizontalPodAutoscaler manifest. The bounds are stored on the group. */
@Entity('autoscalers')
export class Autoscaler {
  @ForeignKey(() => ScalingGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Column('text') name!: string;
  @Column('jsonb') spec!: Omit<Spec, 'minReplicas' | 'maxReplicas'>;
  @Column('boolean') isPredictive!: boolean;
  @Column('jsonb') queries!: PrometheusQuery[];
  /** The group's `version` when the manifest was set. An older status is of another manifest. */
  @Column('integer') groupVersion!: number;
}
