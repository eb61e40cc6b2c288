import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { ReplicaSet } from './replica-set.entity.js';
import type { Kind, Socket } from './replica-set.entity.js';

/** Hears of changes to its containers, and passes them on to its replica set. */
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
export class Datastore extends Owned {
  // What is wanted.
  @Column('text') kind!: Kind;
  @Column('text') name!: string;
  @Index() @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  /** The set that a promoted replica is to be the primary of. */
  @Column('uuid', { nullable: true }) leavingFor!: string | null;
  @Column('boolean', { default: false }) isDeleted!: boolean;
  /** It is or has been the primary, so its connection string is the one that follows. */
  @Column('boolean', { default: false }) followsPrimary!: boolean;
  /** Raised to have its data thrown away, and copied from the primary again. */
  @Column('integer', { default: 1 }) dataGeneration!: number;
  /** Of a dedicated server, and its volume. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** It fits on no host yet, and `hostId` is only where it came closest. */
  @Column('boolean', { default: false }) awaitsRoom!: boolean;
  @Column('jsonb', { nullable: true }) server!: Socket | null;
  @Column('jsonb', { nullable: true }) exporter!: Socket | null;

  // What was last observed.
  @Column('text', { default: 'CREATING' }) status!: Exclude<(typeof STATUSES)[number], 'DELETING'>;
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** Since when it has not been as it should. */
  @Column('timestamptz', { nullable: true }) unwellSince!: Date | null;
  /** The dataGeneration at which it last served as a primary, or streamed as a replica. */
  @Column('integer', { nullable: true }) servedDataGeneration!: number | null;
  /** False from a planned restart until it serves again, so that none is taken for a failure. */
  @Column('boolean', { default: false }) isExpectedUp!: boolean;
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('text', { nullable: true }) serverVersion!: string | null;
  @Column('boolean', { default: false }) isEncrypted!: boolean;
  @Column('integer', { nullable: true }) madeStorageGb!: number | null;
  /** How far a replica has applied the primary's log, and how long ago that was the end of it. */
  @Column('bigint', { nullable: true }) appliedPosition!: number | null;
  @Column('integer', { nullable: true }) lagMs!: number | null;
  @Column('boolean', { default: false }) isStreaming!: boolean;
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
