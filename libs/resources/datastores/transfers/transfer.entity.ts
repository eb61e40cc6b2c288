import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { HOUR_MS, Owned } from '#platform';
import type { StoredBlob } from '#platform';
import { workKind } from '#reconcile';
import { ReplicaSet } from '../replica-set.entity.js';

export const TRANSFER = workKind('database-transfer', 'transfer', {
  mayGiveUp: false,
  isTransfer: true,
});

/** For a dump as it is uploaded, and for the gzipped SQL that a worker stores. */
export const MAX_DUMP_GB = 20;
/** From the request to the end, with the upload. */
export const TIME_LIMIT_HOURS = 12;
export const KEPT_HOURS = 24;

export const DIRECTIONS = ['import', 'export'] as const;
export const TRANSFER_STATUSES = [
  'AWAITING_DUMP',
  'RUNNING',
  'SUCCEEDED',
  'FAILED',
  'CANCELED',
] as const;
export const STEPS = [
  'dumping',
  'unpacking',
  'checking',
  'loading',
  'undoing',
  'finishing',
] as const;

export interface Ending {
  status: 'SUCCEEDED' | 'FAILED' | 'CANCELED';
  reason: string | null;
}

/** An import into a database, or an export of one. */
@Entity('database_transfers')
export class Transfer extends Owned {
  @Index() @ForeignKey(() => ReplicaSet) @Column('uuid') setId!: string;
  /** The member that the request named. */
  @Column('uuid') datastoreId!: string;
  @Column('text') direction!: (typeof DIRECTIONS)[number];
  /** The database's name inside the server. */
  @Column('text') databaseName!: string;
  /** The server that is copied from, without its login. */
  @Column('text', { nullable: true }) source!: string | null;
  /** Its URL, sealed with the set's data key. It is kept only until the dump is stored. */
  @Column('text', { nullable: true }) sealedUrl!: string | null;
  /** The dump, under the set's data key. An import's is kept only until the import ends. */
  @Column('jsonb', { nullable: true }) blob!: StoredBlob | null;
  @Column('bigint', { nullable: true }) sizeBytes!: number | null;

  @Column('text') status!: (typeof TRANSFER_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('text', { nullable: true }) step!: (typeof STEPS)[number] | null;
  @Column('bigint', { default: 0 }) stepBytes!: number;
  @Column('jsonb', { default: [] }) notes!: string[];
  /** Recorded before the first statement is sent. From then on, the database may hold a part of the dump. */
  @Column('boolean', { default: false }) hasBegunLoading!: boolean;
  /** It can be long, so it is not selected by default. */
  @Column('text', { default: '', select: false }) undoSql?: string;
  @Column('boolean', { default: false }) isLoaded!: boolean;
  /** How it is to end, once the database is as it was. A load that has committed succeeds in spite of this. */
  @Column('jsonb', { nullable: true }) ending!: Ending | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}

export const urlPlaceOf = (id: string): string => `source of the import ${id}`;

export const deadlineMsOf = ({ createdAt }: Transfer): number =>
  createdAt.getTime() + TIME_LIMIT_HOURS * HOUR_MS;

export const expiryOf = (finishedAt: Date): Date =>
  new Date(finishedAt.getTime() + KEPT_HOURS * HOUR_MS);
