import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Retained } from '#platform';
import { Cluster } from '../cluster/cluster.entity.js';

export const NODE_ACTIONS = ['scale_up', 'scale_down', 'keep', 'no_fit', 'back_off'] as const;

@Entity('cluster_decisions')
@Retained(7)
@Index(['clusterId', 'position'])
@Index(['createdAt'])
export class NodeDecision extends Owned {
  @ForeignKey(() => Cluster, { onDelete: 'CASCADE' }) @Column('uuid') clusterId!: string;
  @Column('text') action!: (typeof NODE_ACTIONS)[number];
  @Column('text', { nullable: true }) groupName!: string | null;
  @Column('text', { array: true }) nodes!: string[];
  @Column('text') reason!: string;
}
