import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import { REPLICA_SET, ReplicaSet } from './replica-set.entity.js';
import type { Kind, Socket } from './replica-set.entity.js';

/** Gets the engine's events about a dedicated server, and wakes its replica set's work. */
export const DATASTORE = workKind('database', 'failover', { mayGiveUp: false });
export const LOAD = workKind('database-restore', 'transfer', { mayGiveUp: true, isTransfer: true });
export const VERIFY = workKind('snapshot-verify', 'transfer', {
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

/** A database, a replica of one, or a cache. Its name is unique among those of its kind. */
@Entity('datastores')
@UniqueName('datastores')
@Resource({ type: 'database', permission: 'db:read' }, { type: 'cache', permission: 'cache:read' })
export class Datastore extends Provisioned {
  // What is wanted.
  @Column('text') kind!: Kind;
  @Column('text') name!: string;
  @Index() @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  /** Set while a replica is being promoted to a database of its own: the set that it will lead. */
  @Column('uuid', { nullable: true }) promotedToSetId!: string | null;
  /** It is or has been the primary, so its connection string leads to whichever is the primary. */
  @Column('boolean', { default: false }) followsPrimary!: boolean;
  /** Raised to have its data thrown away, and copied from the primary again. */
  @Column('integer', { default: 1 }) dataGeneration!: number;
  /** The host of a dedicated server and its volume. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** No host has the capacity for it yet, and `hostId` is only where it came closest. */
  @Column('boolean', { default: false }) awaitsRoom!: boolean;
  @Column('jsonb', { nullable: true }) server!: Socket | null;
  @Column('jsonb', { nullable: true }) exporter!: Socket | null;

  // What its replica set's reconciler last observed.
  @Column('text', { default: 'CREATING' }) status!: Exclude<(typeof STATUSES)[number], 'DELETING'>;
  /** Since when it has been starting or failed. Its deadlines count from this. */
  @Column('timestamptz', { nullable: true }) notReadySince!: Date | null;
  /** The data generation with which it last served as a primary, or streamed as a replica. */
  @Column('integer', { nullable: true }) servedDataGeneration!: number | null;
  /** A replica is copying its primary's data, and the time that this takes is no fault. */
  @Column('boolean', { default: false }) isCopying!: boolean;
  /** False from a planned restart until it serves again, so that the restart starts no failover. */
  @Column('boolean', { default: false }) isExpectedUp!: boolean;
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('text', { nullable: true }) serverVersion!: string | null;
  @Column('boolean', { default: false }) isEncrypted!: boolean;
  @Column('integer', { nullable: true }) madeStorageGb!: number | null;
  @Column('boolean', { default: false }) isDiskFull!: boolean;
  /** How far a replica has applied the primary's log, and how long ago that was the log's end. */
  @Column('bigint', { nullable: true }) appliedPosition!: number | null;
  @Column('integer', { nullable: true }) lagMs!: number | null;
  @Column('boolean', { default: false }) isStreaming!: boolean;

  // What the engine's events have told, which needs no free slot for the replica set's work.
  /** Its status is still RUNNING, and its container is not running. */
  @Column('boolean', { default: false }) isServerDown!: boolean;
  /** When the kernel last killed one of its processes for want of memory. */
  @Column('timestamptz', { nullable: true }) outOfMemoryAt!: Date | null;

  @FreshnessColumn(REPLICA_SET, { ...ON_ITS_HOST, workId: 'set_id' })
  freshness?: Freshness | null;
}

/** All that the API shows of one. */
export interface DatastoreWithSet {
  datastore: Datastore;
  set: ReplicaSet;
}

export const isPrimary = ({ datastore, set }: DatastoreWithSet): boolean =>
  datastore.id === set.primaryId;

export const hasCurrentData = ({ dataGeneration, servedDataGeneration }: Datastore): boolean =>
  servedDataGeneration === dataGeneration;
