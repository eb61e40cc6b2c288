import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resource } from '#platform';
import { Cluster } from '../cluster/cluster.entity.js';
import { NodeGroup } from '../node-groups/node-group.entity.js';

/** `joining`: it is to be let in, for the first time or again. `cordoned`: it may yet stay. */
export const NODE_PHASES = ['joining', 'active', 'cordoned', 'draining', 'leaving'] as const;

/** The row is there from before the container until after it, and holds its quota and its address. */
@Entity('cluster_nodes')
@Resource({ type: 'cluster node' })
export class ClusterNode extends Owned {
  @Index() @ForeignKey(() => Cluster) @Column('uuid') clusterId!: string;
  /** Null for a control node. */
  @Index() @ForeignKey(() => NodeGroup) @Column('uuid', { nullable: true }) groupId!: string | null;
  /** Neither is ever used twice in a cluster. */
  @Column('integer') number!: number;
  @Column('text') name!: string;
  @Column('text') address!: string;
  @Column('integer') cpus!: number;
  @Column('integer') memoryMb!: number;
  @Column('text') version!: string;
  @Column('text') origin!: 'found' | 'restore' | 'join';
  @Column('text') phase!: (typeof NODE_PHASES)[number];
  /** What put it in that phase. */
  @Column('text') cause!: 'user' | 'autoscaler' | 'repair' | 'upgrade';
  /** Since when it has been in a passing phase, or not ready. */
  @Column('timestamptz', { nullable: true }) since!: Date | null;
  @Column('boolean', { default: false }) hasJoined!: boolean;
  /** As its cluster last said. */
  @Column('boolean', { default: false }) isReady!: boolean;
  @Column('timestamptz', { nullable: true }) unneededSince!: Date | null;
  /** Of the network rules that it has. */
  @Column('text', { nullable: true }) rulesDigest!: string | null;
}

export const isControl = ({ groupId }: ClusterNode): boolean => groupId === null;

/** Whether it counts towards its group's size. */
export const isStaying = ({ phase, cause }: ClusterNode): boolean =>
  phase !== 'leaving' && (phase !== 'draining' || cause === 'upgrade');

/** Starts the name of each of a cluster's nodes, which tells them from any that a tenant has joined. */
export const prefixOf = ({ id }: Cluster): string => `c${id.slice(0, 6)}-`;
