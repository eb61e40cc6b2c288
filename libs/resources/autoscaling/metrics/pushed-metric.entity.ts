import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';
import type { Labels } from '#scaling';

export const QUEUE_METRIC = 'queue_messages';
export const REQUEST_METRIC = 'requests_per_second';

/** The latest value of one series. */
@Entity('pushed_metrics')
@Retained(0, 'forgotten_at')
export class PushedMetric {
  @PrimaryColumn('uuid') tenantId!: string;
  /** A digest of the metric's name, labels and object. */
  @PrimaryColumn('text') series!: string;
  @Column('text') metric!: string;
  @Column('jsonb') labels!: Labels;
  /** What an Object metric describes. */
  @Column('jsonb', { nullable: true }) object!: { kind: string; name: string } | null;
  /** A Kubernetes quantity, such as `500m`. */
  @Column('text') value!: string;
  @Column('timestamptz') staleAt!: Date;
  @Index() @Column('timestamptz') forgottenAt!: Date;
}
