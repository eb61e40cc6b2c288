import { Column, Entity, Index, VirtualColumn } from 'typeorm';
import { Resealed, Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import type { HostSelector } from '#resources/hosts';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import { groupIdsOf } from '#resources/security-groups';
import type { Member } from '#resources/security-groups';

export const INSTANCE = workKind('instance', 'provision', { mayGiveUp: false });
export const INSTANCE_STATUSES = [
  'STARTING',
  'RUNNING',
  'STOPPED',
  'PAUSED',
  'ERROR',
  'DELETED',
] as const;
export const RESTART_POLICIES = ['always', 'on_failure', 'never'] as const;

export const CHECK_TYPES = ['http', 'tcp', 'command'] as const;

export interface ReadinessCheck {
  type: (typeof CHECK_TYPES)[number];
  cmd?: string[];
  port: number;
  path: string;
  interval_seconds: number;
}

export interface Endpoint {
  container_port: number;
  host: string;
  port: number;
}

export interface ObservedLimits {
  cpus: number;
  memoryBytes: number;
  networkMbps?: number;
  diskQuotaBytes?: number;
}

/** What a launch sets in place of the image's own. */
export interface ImageOverrides {
  entrypoint?: string[];
  workingDir?: string;
  user?: string;
}

export const LOGIN_PLACE = 'registry login';
export const ENV_PLACE = 'variables';

export interface SecretReference {
  env: string;
  secret_id: string;
  version?: number;
}

interface CommittedImage {
  image: string;
  isFlat?: boolean;
  config: object;
  volumes: { volume: string; path: string }[];
  mountPoints: string[];
}

@Entity('instances')
@UniqueName('instances')
@Index(['id'], { where: 'readiness_check IS NOT NULL' })
@Resealed('sealed_registry_auth')
@Resource({ type: 'instance', permission: 'instance:read' })
export class Instance extends Provisioned {
  // What is wanted.
  @Column('text') name!: string;
  /** `abandoned`: the instance could not be launched, and holds no quota, port or container. */
  @Column('text') wanted!: 'running' | 'paused' | 'stopped' | 'abandoned';
  /** Counts every change by a user, for `If-Match`. */
  @Column('integer', { default: 1 }) version!: number;
  @Column('text') image!: string;
  /** The credentials for the image's registry, sealed under the instance's data key. */
  @Column('bytea', { nullable: true }) sealedLogin!: Buffer | null;
  /** The credentials as earlier releases sealed them, until a worker moves them to `sealedLogin`. */
  @Column('bytea', { nullable: true }) sealedRegistryAuth!: Buffer | null;
  @Column('text', { array: true, nullable: true }) cmd!: string[] | null;
  @Column('text', { array: true, nullable: true }) env!: string[] | null;
  @Column('jsonb', { default: [] }) secrets!: SecretReference[];
  @Column('jsonb', { default: [] }) files!: { path: string; secret_id: string }[];
  @Column('jsonb', { default: {} }) overrides!: ImageOverrides;
  /** Variables whose values are credentials, sealed under the instance's data key, and their names. */
  @Column('bytea', { nullable: true }) sealedEnv!: Buffer | null;
  @Column('text', { array: true, default: '{}' }) sealedEnvNames!: string[];
  /** The command is never started a second time, whatever becomes of its container. */
  @Column('boolean', { default: false }) runsOnce!: boolean;
  @Column('boolean') init!: boolean;
  @Column('text') restartPolicy!: (typeof RESTART_POLICIES)[number];
  @Column('jsonb', { nullable: true }) readinessCheck!: ReadinessCheck | null;
  @Column('jsonb') metadata!: Record<string, string>;
  @Column('jsonb') labels!: Record<string, string>;
  /** If set, deletion drains the instance, signals it, and gives it this long to exit. */
  @Column('integer', { nullable: true }) graceSeconds!: number | null;

  // The size: the type and the overrides as given, and the limits that follow from them.
  @Column('text') instanceType!: string;
  @Column('double precision', { nullable: true }) cpuLimit!: number | null;
  @Column('bigint', { nullable: true }) memoryLimit!: number | null;
  @Column('double precision') cpus!: number;
  @Column('bigint') memoryBytes!: number;
  /**
   * False for an instance that was launched before `disk_gb` was enforced, until it is resized. Such
   * an instance may exceed its type's disk while its host has room.
   */
  @Column('boolean', { default: false }) hasStrictDiskSize!: boolean;
  @Column('boolean', { default: true }) holdsQuota!: boolean;

  // The host and the network.
  @Column('uuid') hostId!: string;
  /** No host has the capacity yet, and `hostId` is only the host that came closest. */
  @Column('boolean', { default: false }) awaitsCapacity!: boolean;
  @Column('jsonb', { nullable: true }) placement!: HostSelector | null;
  @Index() @Column('uuid') vpcId!: string;
  @Column('uuid', { nullable: true }) subnetId!: string | null;
  @Column('inet') privateIp!: string;
  /** A second DNS name, which it shares with the other members of its group. */
  @Column('text', { nullable: true }) sharedDnsName!: string | null;
  @Column('text', { nullable: true }) ports!: string | null;
  @VirtualColumn('uuid', { query: groupIdsOf }) groupIds!: string[] | null;

  // What was last observed.
  @Column('text', { default: 'STARTING' }) status!: (typeof INSTANCE_STATUSES)[number];
  @Column('text', { nullable: true }) containerId!: string | null;
  @Column('jsonb', { default: [] }) endpoints!: Endpoint[];
  @Column('jsonb', { nullable: true }) limits!: ObservedLimits | null;
  /** Why the instance was stopped for what it wrote to the disk, until it is started again. */
  @Column('text', { nullable: true }) diskStopReason!: string | null;
  @Column('boolean', { default: false }) isReady!: boolean;
  /** How the last readiness check failed. The leader compares each later check with this. */
  @Column('text', { nullable: true }) readinessFailure!: string | null;
  /** The container has just started, and has not passed its readiness check yet. */
  @Column('boolean', { default: false }) isWarmingUp!: boolean;
  @Column('integer', { default: 0 }) restarts!: number;
  @Column('jsonb', { nullable: true }) lastExit!: { code: number; outOfMemory: boolean } | null;
  /** Once the instance has run, its container may hold files, and a failure no longer abandons it. */
  @Column('boolean', { default: false }) hasRun!: boolean;
  /**
   * The start time of the container's last run whose exit has been handled, so that no job is run
   * twice.
   */
  @Column('text', { nullable: true }) endedRun!: string | null;
  /** The image of the next container, once an earlier container's files have been committed. */
  @Column('jsonb', { nullable: true }) committedImage!: CommittedImage | null;
  /** Someone removed the container, and its replacement has not run yet. */
  @Column('boolean', { default: false }) hasLostFiles!: boolean;
  /** The secret version that the container was given, for each variable of `secrets`. */
  @Column('jsonb', { default: {} }) secretVersions!: Record<string, number>;
  /** When the grace period began. */
  @Column('timestamptz', { nullable: true }) signalledAt!: Date | null;
  /**
   * Identifies the firewall rules that were last loaded, and their network namespace. Null for no
   * rules.
   */
  @Column('text', { nullable: true }) rulesDigest!: string | null;
  @FreshnessColumn(INSTANCE, ON_ITS_HOST) freshness?: Freshness | null;
}

/** The variables whose values only a holder of `secret:read` may see. */
export const secretVariablesOf = ({ secrets, sealedEnvNames }: Instance): string[] => [
  ...secrets.map(({ env }) => env),
  ...sealedEnvNames,
];

export const memberOf = ({ id, tenantId, vpcId, privateIp }: Instance): Member => ({
  id,
  tenantId,
  vpcId,
  kind: INSTANCE,
  address: privateIp,
});
