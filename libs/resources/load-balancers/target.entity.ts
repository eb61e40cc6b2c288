import { Column, Entity, ForeignKey, Index, Unique } from 'typeorm';
import { Owned } from '#platform';
import { LoadBalancer } from './load-balancer.entity.js';
import type { TargetHealth } from './load-balancer.entity.js';

export const MAX_TARGETS = 100;

@Entity('lb_targets')
@Unique(['lbId', 'slot'])
export class Target extends Owned {
  @ForeignKey(() => LoadBalancer, { onDelete: 'CASCADE' }) @Column('uuid') lbId!: string;
  @Index() @Column('uuid') instanceId!: string;
  @Column('inet') address!: string;
  @Column('integer') port!: number;
  @Column('integer') weight!: number;
  /** The target's server slot in HAProxy, which it keeps until it has been drained. */
  @Column('integer') slot!: number;
  @Column('timestamptz', { nullable: true }) removedAt!: Date | null;

  /** When the balancer began to check the target. */
  @Column('timestamptz', { nullable: true }) joinedAt!: Date | null;
  /** The target is being drained, and all that it has left are upgraded connections. */
  @Column('boolean', { default: false }) hasOnlyUpgraded!: boolean;
  @Column('text', { default: 'unknown' }) health!: TargetHealth;
  @Column('text', { default: '' }) healthReason!: string;
}
