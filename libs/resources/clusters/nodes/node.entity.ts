import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, Resource } from '#platform';
import { Cluster } from '../cluster/cluster.entity.js';
import { NodeGroup } from '../node-groups/node-group.entity.js';

/** The most that one cluster may have. */
export const MAX_NODES = 100;

/**
 * A `joining` node is being admitted, for the first time or again. A `cordoned` node takes no new
 * work, and the autoscaler may still decide to keep it. A `leaving` node is being removed.
 */
export const NODE_PHASES = ['joining', 'active', 'cordoned', 'draining', 'leaving'] as const;

/**
 * The row exists from before the container until after it, and holds the node's quota and address.
 */
@Entity('cluster_nodes')
@Resource({ type: 'cluster node' })
export class ClusterNode extends Owned {
  @Index() @ForeignKey(() => Cluster) @Column('uuid') clusterId!: string;
  /** Null for a control node. */
  @Index() @ForeignKey(() => NodeGroup) @Column('uuid', { nullable: true }) groupId!: string | null;
  /** A cluster never reuses a node's number or name. */
  @Column('integer') number!: number;
  @Column('text') name!: string;
  @Column('text') address!: string;
  @Column('integer') cpus!: number;
  @Column('integer') memoryMb!: number;
  @Column('text') version!: string;
  /**
   * How the node gets the cluster's state. The stored value `found` means that it starts a new
   * cluster.
   */
  @Column('text') origin!: 'found' | 'restore' | 'join';
  @Column('text') phase!: (typeof NODE_PHASES)[number];
  /** What put the node in its phase. */
  @Column('text') cause!: 'user' | 'autoscaler' | 'repair' | 'upgrade';
  /**
   * Since when the node has been in a transitional phase, or not ready. Timeouts count from here.
   */
  @Column('timestamptz', { nullable: true }) since!: Date | null;
  @Column('boolean', { default: false }) hasJoined!: boolean;
  /** As the cluster's API last reported. */
  @Column('boolean', { default: false }) isReady!: boolean;
  @Column('timestamptz', { nullable: true }) unneededSince!: Date | null;
  /** Why the node was stopped for what it wrote to the host's disk, until it is started again. */
  @Column('text', { nullable: true }) diskStopReason!: string | null;
  /** A digest of the network isolation rules that the node has loaded. */
  @Column('text', { nullable: true }) rulesDigest!: string | null;
}

export const isControl = ({ groupId }: ClusterNode): boolean => groupId === null;

/** Whether the node counts towards its group's size. */
export const isStaying = ({ phase, cause }: ClusterNode): boolean =>
  phase !== 'leaving' && (phase !== 'draining' || cause === 'upgrade');

/**
 * Every managed node's name starts with this, which sets it apart from nodes that a tenant has
 * joined.
 */
export const nodeNamePrefixOf = ({ id }: Cluster): string => `c${id.slice(0, 6)}-`;
