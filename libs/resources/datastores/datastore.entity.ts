import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import { REPLICA_SET, ReplicaSet } from './replica-set.entity.js';
import type { Kind, Socket } from './replica-set.entity.js';
import { CopyStateColumn } from './vault/credential-copy.entity.js';
import type { CopyState } from './vault/credential-copy.entity.js';

/** Receives Docker's events about a dedicated server, and wakes its replica set's work. */
export const DATASTORE = workKind('database', 'failover', { mayGiveUp: false });
export const RESTORE = workKind('database-restore', 'transfer', {
  mayGiveUp: true,
  isTransfer: true,
});

export const STATUSES = [
  'CREATING',
  'STARTING',
  'RUNNING',
  'STOPPED',
  'DELETING',
  'FAILED',
] as const;

/** The size with which a server still runs, after its set has been given another. */
export interface FormerSize extends Pick<ReplicaSet, 'instanceType' | 'cpus' | 'memoryMb'> {
  hasTriedSwitchover?: boolean;
}

/** A database, a replica of one, or a cache. Its name is unique among those of its kind. */
@Entity('datastores')
@UniqueName('datastores')
@Index(['position'], { where: 'exporter IS NOT NULL' })
@Resource({ type: 'database', permission: 'db:read' }, { type: 'cache', permission: 'cache:read' })
export class Datastore extends Provisioned {
  // What is wanted.
  @Column('text') kind!: Kind;
  @Column('text') name!: string;
  @Index() @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  /** Set while a replica is being promoted to a database of its own: the set that it will lead. */
  @Column('uuid', { nullable: true }) promotedToSetId!: string | null;
  /** True if this member is or was the primary. Its connection string then follows failovers. */
  @Column('boolean', { default: false }) followsPrimary!: boolean;
  /** Raised to discard this member's data, and to copy it from the primary again. */
  @Column('integer', { default: 1 }) dataGeneration!: number;
  /** The host of a dedicated server and its volume. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** No host has the capacity for this member yet. `hostId` is only the host that came closest. */
  @Column('boolean', { default: false }) awaitsCapacity!: boolean;
  @Column('jsonb', { nullable: true }) server!: Socket | null;
  @Column('jsonb', { nullable: true }) exporter!: Socket | null;

  // What its replica set's reconciler last observed.
  @Column('text', { default: 'CREATING' }) status!: Exclude<(typeof STATUSES)[number], 'DELETING'>;
  /** When the server began to start, or failed. Its deadlines count from this time. */
  @Column('timestamptz', { nullable: true }) notReadySince!: Date | null;
  /**
   * The data generation with which the server last served as a primary, or streamed as a replica.
   */
  @Column('integer', { nullable: true }) servedDataGeneration!: number | null;
  /**
   * A replica is copying its primary's data. The time that this takes does not count as a fault.
   */
  @Column('boolean', { default: false }) isCopying!: boolean;
  /** When a new copy first streamed. It is set while that waits for the archive of the log. */
  @Column('timestamptz', { nullable: true }) copiedAt!: Date | null;
  /** False during a planned restart, so that the restart does not start a failover. */
  @Column('boolean', { default: false }) isExpectedUp!: boolean;
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('text', { nullable: true }) serverVersion!: string | null;
  @Column('boolean', { default: false }) isEncrypted!: boolean;
  @Column('integer', { nullable: true }) provisionedStorageGb!: number | null;
  @Column('boolean', { default: false }) isDiskFull!: boolean;
  /** Its disk is nearly full at this size, and the set may grow by itself. */
  @Column('integer', { nullable: true }) nearlyFullAtGb!: number | null;
  @Column('jsonb', { nullable: true }) formerSize!: FormerSize | null;
  /** How far a replica has applied the primary's log, and how long ago that was the log's end. */
  @Column('bigint', { nullable: true }) appliedPosition!: number | null;
  @Column('integer', { nullable: true }) lagMs!: number | null;
  @Column('boolean', { default: false }) isStreaming!: boolean;

  // What Docker's events have shown. These are written even while the replica set's work waits.
  /** The status is still RUNNING, but the container is not running. */
  @Column('boolean', { default: false }) isServerDown!: boolean;
  /** When the kernel last killed one of the server's processes for lack of memory. */
  @Column('timestamptz', { nullable: true }) outOfMemoryAt!: Date | null;

  @FreshnessColumn(REPLICA_SET, { ...ON_ITS_HOST, workId: 'set_id' })
  freshness?: Freshness | null;
  @CopyStateColumn() credentialCopy?: CopyState | null;
}

/** The two rows from which the API presents a database or a cache. */
export interface DatastoreWithSet {
  datastore: Datastore;
  set: ReplicaSet;
}

export const isPrimary = ({ datastore, set }: DatastoreWithSet): boolean =>
  datastore.id === set.primaryId;

export const hasCurrentData = ({ dataGeneration, servedDataGeneration }: Datastore): boolean =>
  servedDataGeneration === dataGeneration;
