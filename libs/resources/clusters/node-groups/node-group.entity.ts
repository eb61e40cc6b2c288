import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import type { Taint } from '#scaling';
import { Cluster } from '../cluster/cluster.entity.js';

export const DEFAULT_GROUP = 'default-pool';
export const DEFAULT_MAX_SIZE = 10;

@Entity('node_groups')
@Index('node_groups_name_key', ['clusterId', 'name'], { unique: true })
export class NodeGroup extends Owned {
  @ForeignKey(() => Cluster) @Column('uuid') clusterId!: string;
  @Column('text') name!: string;
  @Column('text') instanceType!: string;
  @Column('integer') minSize!: number;
  @Column('integer') maxSize!: number;
  @Column('integer') desiredSize!: number;
  @Column('jsonb') labels!: Record<string, string>;
  @Column('jsonb') taints!: Taint[];
  @Column('integer') priority!: number;
  @Column('timestamptz', { nullable: true }) deletedAt!: Date | null;
  /** Consecutive failures to add a node. The autoscaler skips the group until `backoffUntil`. */
  @Column('integer', { default: 0 }) failures!: number;
  @Column('timestamptz', { nullable: true }) backoffUntil!: Date | null;
  @Column('text', { nullable: true }) backoffReason!: string | null;
}

export const backoffOf = ({ backoffUntil, backoffReason }: NodeGroup): string | undefined =>
  backoffUntil && backoffUntil > new Date() ? (backoffReason ?? undefined) : undefined;
