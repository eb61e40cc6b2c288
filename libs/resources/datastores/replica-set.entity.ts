import { Column, Entity, Index } from 'typeorm';
import { Owned, Resource } from '#platform';
import { workKind } from '#reconcile';

/** One lease covers a primary and its replicas, so that one worker decides who may write. */
export const REPLICA_SET = workKind('replica-set', 'provision', { mayGiveUp: false });
export const BACKUPS = workKind('backups', 'wal', { mayGiveUp: false, isTransfer: true });

export const TIERS = ['dedicated', 'shared'] as const;
export type TierName = (typeof TIERS)[number];
export type EngineName = 'postgres' | 'mysql' | 'redis';
export type Kind = 'database' | 'cache';
export type Parameters = Record<string, string>;

/** Where something listens: published on a host, and inside its VPC. */
export interface Socket {
  port: number;
  /** Set once it has been seen to be published. */
  host?: string;
  privateIp?: string;
  privatePort?: number;
}

/** Where its first data comes from. */
export interface RestoreSource {
  snapshotId: string;
  /** Archived WAL is replayed on the snapshot up to this time. */
  restoreTime?: string;
  /** The snapshot was taken for this alone, and goes with it. */
  isClone?: boolean;
  /** Why it could not be loaded, after which all that can be done is to delete it. */
  failure?: string;
}

/** A failover or a switchover that is under way. `dedicated/worker/failover` takes it through. */
export interface PrimaryChange {
  cause: 'failover' | 'switchover';
  phase: 'fencing' | 'electing' | 'promoting' | 'rerouting' | 'rejoining';
  /** Without one, the most advanced replica is chosen. */
  targetId?: string;
  /** When it began, and from `promoting` on, when the new primary was chosen. */
  sinceMs: number;
}

/** Until a new primary is on record, nothing else may be done to the set. */
export const isChoosingPrimary = ({ primaryChange }: Pick<ReplicaSet, 'primaryChange'>): boolean =>
  primaryChange?.phase === 'fencing' || primaryChange?.phase === 'electing';

/** The automatic snapshots that have failed since the last good one. */
export interface SnapshotFailures {
  count: number;
  lastId: string;
  description: string | null;
  retakeAtMs: number;
}

/** The last time at which the primary's log was seen to end at `position`, and the first. */
export interface LagSample {
  position: number;
  firstMs: number;
  lastMs: number;
}

/** The placement of a set's proxy and pooler. Operators are shown its kind, which is released. */
export const proxyPlacementOf = (id: string, { tenantId }: { tenantId: string }) => ({
  id,
  tenantId,
  kind: 'database front',
});

/** What a primary and its replicas share. A database or cache that stands alone has one too. */
@Entity('replica_sets')
@Index(['id'], { where: 'restore_source IS NOT NULL' })
@Index(['tenantId'], { where: 'is_measured' })
@Resource({ type: 'replica set' })
export class ReplicaSet extends Owned {
  // What is wanted.
  @Column('text') kind!: Kind;
  @Column('text') tier!: TierName;
  @Column('text') engine!: EngineName;
  @Column('text') version!: string;
  /** Its name inside the server. */
  @Column('text') databaseName!: string;
  @Column('text') username!: string;
  @Column('bytea') credentials!: Buffer;
  /** From the request for a rotation until the old password has stopped working. */
  @Column('boolean', { default: false }) isRotating!: boolean;
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  @Column('integer') storageGb!: number;
  @Column('jsonb', { default: {} }) parameters!: Parameters;
  @Column('boolean', { default: false }) isStopped!: boolean;
  @Column('boolean', { default: false }) isProtected!: boolean;
  @Column('boolean', { default: false }) isPooled!: boolean;
  @Column('boolean', { default: false }) isMeasured!: boolean;
  @Column('boolean', { default: false }) isSynchronous!: boolean;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('text', { nullable: true }) backupSchedule!: string | null;
  @Column('integer', { default: 7 }) retentionDays!: number;
  /** Null once the data is in place. */
  @Column('jsonb', { nullable: true }) restoreSource!: RestoreSource | null;

  // What is wanted of a cache.
  @Column('integer', { nullable: true }) maxMemoryMb!: number | null;
  @Column('text', { nullable: true }) evictionPolicy!: string | null;
  @Column('boolean', { default: false }) isPersistent!: boolean;

  // Where a dedicated one runs, and the limits of each of its servers.
  /** The host of its proxy and its pooler. Each server has its own. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  @Index() @Column('uuid', { nullable: true }) vpcId!: string | null;
  @Column('text', { nullable: true }) image!: string | null;
  @Column('text', { nullable: true }) instanceType!: string | null;
  @Column('integer', { default: 0 }) cpus!: number;
  @Column('integer', { default: 0 }) memoryMb!: number;

  // What was last decided or observed.
  @Column('uuid') primaryId!: string;
  /** The control database has gone back in time, and the servers must be asked which leads. */
  @Column('boolean', { default: false }) isPrimaryUnknown!: boolean;
  /** An HAProxy that leads to the primary, whichever member that is. */
  @Column('jsonb', { nullable: true }) proxy!: Socket | null;
  @Column('jsonb', { nullable: true }) pooler!: (Socket & { digest?: string }) | null;
  /** The last parameters that the primary has run with, and why the next ones were taken back. */
  @Column('jsonb', { default: {} }) provenParameters!: Parameters;
  @Column('text', { nullable: true }) parametersError!: string | null;
  @Column('jsonb', { nullable: true }) primaryChange!: PrimaryChange | null;
  @Column('jsonb', { default: [] }) lagSamples!: LagSample[];
  /** When the primary was first missed. */
  @Column('timestamptz', { nullable: true }) primaryMissedAt!: Date | null;
  /** `held`: every commit waits for a replica. `stalled`: commits wait, and no replica streams. */
  @Column('text', { default: 'off' }) syncState!: 'off' | 'held' | 'stalled';
  /** Between them, its replicas hold every acknowledged commit. False again when one leaves. */
  @Column('boolean', { default: false }) isFailoverLossless!: boolean;
  @Column('bigint', { nullable: true }) usedBytes!: number | null;
  @Column('integer', { nullable: true }) connectionLimit!: number | null;

  // Backups.
  @Column('timestamptz', { nullable: true }) nextBackupAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastBackupAt!: Date | null;
  /** Why its scheduled snapshot or its WAL is not reaching the blob store. */
  @Column('text', { nullable: true }) backupError!: string | null;
  @Column('jsonb', { nullable: true }) snapshotFailures!: SnapshotFailures | null;
  /** Counts the breaks in its archived WAL: a new primary, or segments that had to be dropped. */
  @Column('integer', { default: 1 }) archiveGeneration!: number;
}
