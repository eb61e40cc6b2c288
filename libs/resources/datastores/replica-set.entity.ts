import { Column, Entity, ForeignKey, Index, VirtualColumn } from 'typeorm';
import type { EngineName } from '#engines';
import { Owned, Resource, SECOND_MS } from '#platform';
import { workKind } from '#reconcile';
import { groupIdsOf } from '#resources/security-groups';

/** One lease covers a primary and its replicas, so that one worker decides who may write. */
export const REPLICA_SET = workKind('replica-set', 'provision', { mayGiveUp: false });
export const BACKUPS = workKind('backups', 'wal', { mayGiveUp: false, isTransfer: true });
export const UPGRADE = workKind('database-upgrade', 'transfer', {
  mayGiveUp: false,
  isTransfer: true,
});
export const STORAGE_GROWTH = workKind('storage-growth', 'provision', { mayGiveUp: false });
export const LOGIN_EXPIRY = workKind('login-expiry', 'maintenance', { mayGiveUp: false });

/** The most writes, in time, that an automatic failover of an asynchronous set may lose. */
export const MAX_FAILOVER_LOSS_MS = 5 * SECOND_MS;

export const TIERS = ['dedicated', 'shared', 'hosted'] as const;
export type TierName = (typeof TIERS)[number];
export type { EngineName };
export type Kind = 'database' | 'cache';
export type EngineParameters = Record<string, string>;

/** Where a container listens: on its host's published port, and inside its VPC. */
export interface Socket {
  port: number;
  /** Set once the container has been seen to answer on the published port. */
  host?: string;
  privateIp?: string;
  privatePort?: number;
  /** The published port for TLS, of an engine that has one of its own for that. */
  tlsPort?: number;
  /** Of the configuration that the container was last given. */
  digest?: string;
  /** Of the rules in its sandbox container. It is set for as long as there may be one. */
  rulesDigest?: string;
}

/** What a set's servers and its pooler present to clients, and to each other. */
export interface SetCertificate {
  chain: string;
  /** The key, sealed with the set's data key, in base64. */
  sealedKey: string;
  hosts: string[];
  renewAtMs: number;
}

export const ADDITION_STATUSES = ['CREATING', 'READY', 'DELETING'] as const;

/** A database or a role that the tenant has added to a server. */
export interface Addition {
  name: string;
  status: (typeof ADDITION_STATUSES)[number];
}

export const ROLE_ACCESS = ['read', 'write', 'owner'] as const;

export interface RoleAddition extends Addition {
  id: string;
  /** The name of an added database, or null for the first one. */
  database: string | null;
  access: (typeof ROLE_ACCESS)[number];
  /** Sealed with the set's data key, in base64. */
  sealedPassword: string;
}

/** A major upgrade that is under way. See `dedicated/worker/upgrades`. */
export interface Upgrade {
  id: string;
  version: string;
  image: string;
  /** The backup that was taken first, on which the upgrade is rehearsed. */
  snapshotId: string;
  phase: 'rehearsing' | 'pausing' | 'copying' | 'switching' | 'finishing';
  /** When the phase began. */
  sinceMs: number;
  /** Why it has failed. It then only finishes, on the old version. */
  failure?: string;
}

/** An upgrade's work has the upgrade's own id, and so do the disk and the helpers of its rehearsal. */
export const workOnUpgrade = ({ id }: Upgrade, { tenantId }: ReplicaSet) => ({
  kind: UPGRADE,
  resource: { id, tenantId },
});

/** The version that a set is on its way to. Undefined once its upgrade has switched, or has failed. */
export const pendingVersionOf = ({ upgrade }: Pick<ReplicaSet, 'upgrade'>): string | undefined =>
  upgrade?.phase === 'finishing' ? undefined : upgrade?.version;

/** From when the primary is made read-only for an upgrade, until the new version is on record. */
export const isPausedForUpgrade = ({ upgrade }: Pick<ReplicaSet, 'upgrade'>): boolean =>
  upgrade !== null && upgrade.phase !== 'rehearsing' && upgrade.phase !== 'finishing';

/** Where a restored or cloned datastore gets its data. */
export interface RestoreSource {
  snapshotId: string;
  /** Archived WAL is replayed on the snapshot up to this time. */
  restoreTime?: string;
  /** The snapshot was taken only for this clone, and is deleted when the restore ends. */
  isClone?: boolean;
  /** Why the restore failed. The datastore can then only be deleted. */
  failure?: string;
}

/** A failover or a switchover that is under way. See `dedicated/worker/failover`. */
export interface PrimaryChange {
  cause: 'failover' | 'switchover';
  phase: 'fencing' | 'electing' | 'promoting' | 'rerouting' | 'rejoining';
  /** The replica to promote. Without a target, the most advanced replica is chosen. */
  targetId?: string;
  /** When the change began. From `promoting` on, when the new primary was chosen. */
  sinceMs: number;
}

/** Until a new primary is on record, nothing else may be done to the set. */
export const isChoosingPrimary = ({ primaryChange }: Pick<ReplicaSet, 'primaryChange'>): boolean =>
  primaryChange?.phase === 'fencing' || primaryChange?.phase === 'electing';

/** Where a primary began to take writes anew. See `backups/log-history.ts`. */
export interface LogFork {
  branch: number;
  /** How much of the earlier log it had, unless it had all. */
  position?: number;
  atMs: number;
}

/** The automatic snapshots that have failed since the last good one. */
export interface SnapshotFailures {
  count: number;
  lastId: string;
  description: string | null;
  retakeAtMs: number;
}

/** The first and the last time at which the primary's log was seen to end at `position`. */
export interface LagSample {
  position: number;
  firstMs: number;
  lastMs: number;
}

/** The placement of a set's proxy and pooler. Its `kind` is stored, and shown to operators. */
export const proxyPlacementOf = (id: string, { tenantId }: { tenantId: string }) => ({
  id,
  tenantId,
  kind: 'database front',
});

/** What a primary and its replicas share. A database or cache without replicas has a set too. */
@Entity('replica_sets')
@Index(['id'], { where: 'restore_source IS NOT NULL' })
@Index(['tenantId'], { where: 'has_metrics' })
@Index(['primaryId'], { where: 'upgrade IS NOT NULL' })
@Resource({ type: 'replica set' })
export class ReplicaSet extends Owned {
  // What is wanted.
  @Column('text') kind!: Kind;
  @Column('text') tier!: TierName;
  @Column('text') engine!: EngineName;
  @Column('text') version!: string;
  /** The name of the database inside the server, or the key prefix of a shared cache. */
  @Column('text') databaseName!: string;
  @Column('text') username!: string;
  @Column('bytea') credentials!: Buffer;
  /** True while the servers must be seen to accept other logins than they did. */
  @Column('boolean', { default: false }) isRotating!: boolean;
  /** Counts the logins that the set has had. */
  @Column('integer', { default: 1 }) loginVersion!: number;
  /** For how long the latest rotation is to leave the old login working. */
  @Column('integer', { default: 0 }) loginGraceSeconds!: number;
  /** Set while the previous login works. It works for longer than this if it is still lent. */
  @Column('timestamptz', { nullable: true }) previousLoginUntil!: Date | null;
  @Column('text', { nullable: true }) kmsKeyId!: string | null;
  @Column('integer') storageGb!: number;
  @Column('jsonb', { default: {} }) parameters!: EngineParameters;
  @Column('boolean', { default: false }) isStopped!: boolean;
  /** Why the set was stopped, if that was for what it wrote to a host's disk. */
  @Column('text', { nullable: true }) diskStopReason!: string | null;
  @Column('boolean', { default: false }) isProtected!: boolean;
  @Column('boolean', { default: false }) isPooled!: boolean;
  @Column('boolean', { default: false }) hasMetrics!: boolean;
  @Column('boolean', { default: false }) isSynchronous!: boolean;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('text', { nullable: true }) backupSchedule!: string | null;
  @Column('integer', { default: 7 }) retentionDays!: number;
  /** Null once the data is in place. */
  @Column('jsonb', { nullable: true }) restoreSource!: RestoreSource | null;

  // What is wanted of a dedicated set.
  @Column('boolean', { default: false }) hasTls!: boolean;
  @Column('boolean', { default: false }) requiresTls!: boolean;
  @Column('boolean', { default: true }) isPublished!: boolean;
  /** The size up to which its storage grows by itself. */
  @Column('integer', { nullable: true }) maxStorageGb!: number | null;
  /** Null after a restore, until the server has said which it has. */
  @Column('jsonb', { nullable: true, default: [] }) addedDatabases!: Addition[] | null;
  @Column('jsonb', { default: [] }) addedRoles!: RoleAddition[];
  @Column('jsonb', { nullable: true }) upgrade!: Upgrade | null;
  /** The set whose address this one is yet to take over. */
  @Column('uuid', { nullable: true }) takesOverFromId!: string | null;
  /** Null if it is in no security group. */
  @VirtualColumn('uuid', { query: groupIdsOf }) groupIds?: string[] | null;

  // What is wanted of a cache.
  @Column('integer', { nullable: true }) maxMemoryMb!: number | null;
  @Column('text', { nullable: true }) evictionPolicy!: string | null;
  @Column('boolean', { default: false }) isPersistent!: boolean;

  // Where a dedicated set runs, and the limits of each of its servers.
  /** The host of the set's proxy and pooler. Each member has a host of its own. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  @Index() @Column('uuid', { nullable: true }) vpcId!: string | null;
  /** The name that leads to its primary inside its VPC. */
  @Column('text', { nullable: true }) dnsName!: string | null;
  @Column('text', { nullable: true }) image!: string | null;
  @Column('text', { nullable: true }) instanceType!: string | null;
  @Column('integer', { default: 0 }) cpus!: number;
  @Column('integer', { default: 0 }) memoryMb!: number;

  // What was last decided or observed.
  @Column('uuid') primaryId!: string;
  /** The control database has gone back in time, so the servers must be asked which is primary. */
  @Column('boolean', { default: false }) isPrimaryUnknown!: boolean;
  /** An HAProxy that leads to the primary, whichever member that is. */
  @Column('jsonb', { nullable: true }) proxy!: Socket | null;
  @Column('jsonb', { nullable: true }) pooler!: Socket | null;
  /** The last parameters that the primary ran with, and why later ones were rolled back. */
  @Column('jsonb', { default: {} }) lastGoodParameters!: EngineParameters;
  @Column('text', { nullable: true }) parametersError!: string | null;
  @Column('text', { nullable: true }) upgradeError!: string | null;
  /** Why its storage is nearly full, and has not grown by itself. */
  @Column('text', { nullable: true }) growthError!: string | null;
  /** Why the added databases and roles are not as they should be. */
  @Column('text', { nullable: true }) additionsError!: string | null;
  @Column('jsonb', { nullable: true }) certificate!: SetCertificate | null;
  /** The set that has taken over its address. */
  @Index({ where: 'successor_id IS NOT NULL' })
  @ForeignKey(() => ReplicaSet, { onDelete: 'SET NULL' })
  @Column('uuid', { nullable: true })
  successorId!: string | null;
  @Column('jsonb', { nullable: true }) primaryChange!: PrimaryChange | null;
  @Column('jsonb', { default: [] }) lagSamples!: LagSample[];
  /** When the primary was first seen not to serve. */
  @Column('timestamptz', { nullable: true }) primaryMissedAt!: Date | null;
  /** `held`: every commit waits for a replica. `stalled`: commits wait, and no replica streams. */
  @Column('text', { default: 'off' }) syncState!: 'off' | 'held' | 'stalled';
  /** Together, the replicas hold every acknowledged commit. False again when a replica leaves. */
  @Column('boolean', { default: false }) isFailoverLossless!: boolean;
  @Column('bigint', { nullable: true }) usedBytes!: number | null;
  @Column('integer', { nullable: true }) connectionLimit!: number | null;

  // Backups.
  @Column('timestamptz', { nullable: true }) nextBackupAt!: Date | null;
  @Column('timestamptz', { nullable: true }) lastBackupAt!: Date | null;
  /** Why the scheduled snapshots or the WAL are not reaching the blob store. */
  @Column('text', { nullable: true }) backupError!: string | null;
  @Column('jsonb', { nullable: true }) snapshotFailures!: SnapshotFailures | null;
  /** Counts the breaks in the archived log: a major upgrade, or log that was gone before it was archived. */
  @Column('integer', { default: 1 }) archiveGeneration!: number;
  /** Oldest first. */
  @Column('jsonb', { default: [] }) logForks!: LogFork[];
  /** A snapshot from before this time has lost log that follows it. */
  @Column('timestamptz', { nullable: true }) logPrunedThrough!: Date | null;
}
