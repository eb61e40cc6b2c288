import { Column, Entity, Index } from 'typeorm';
import { Owned, Resource, Retained } from '#platform';
import type { Hook } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';

/** The ledger sets no deadline, since a build has its own time limit. */
export const BUILD = workKind('build', 'pipeline', { mayGiveUp: true, deadlineMs: Infinity });

/** A worker calls this once a build's end has committed. A crash just then loses the call. */
export const BUILD_ENDED: Hook<[tenantId: string]> = { name: 'build ended' };

export const BUILD_STATUSES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELED'] as const;
const HISTORY_DAYS = 30;

/** Published when a build has more log output, or has ended. */
export const logTopic = (buildId: string): string => `build-log:${buildId}`;

/** No secret's `id` has a space. */
export const passwordKeyOf = ({ host }: { host: string }): string => `password of ${host}`;

/** What was asked for. Secrets are named by id. */
export interface BuildSpec {
  context: string;
  /** A clean path, which is empty for the root of the context. */
  path: string;
  dockerfile?: string;
  target?: string;
  args: Record<string, string>;
  secrets: { id: string; secret_id: string }[];
  /** Each password is held as a secret, under `passwordKeyOf`. */
  registries: { host: string; username: string }[];
  noCache: boolean;
  noStoredImages?: boolean;
  instanceType: string;
  timeoutSeconds: number;
}

/** What a worker has read from the context. */
export interface BuildPlan {
  dockerfile: string;
  isGenerated: boolean;
  dockerignore: string;
  /** The images that the Dockerfile needs. */
  images: string[];
}

/** What a build's container was given, besides its context. */
export interface BuildInputs {
  /** The id of the unpacked base of each of the plan's `images`. */
  baseIds: Record<string, string>;
  /** The stored layers that the image may have, and that the container therefore does not output. */
  knownLayers: string[];
}

export interface BuildEnd {
  status: 'SUCCEEDED' | 'FAILED' | 'CANCELED';
  reason: string | null;
}

@Entity('builds')
@Retained(HISTORY_DAYS, 'finished_at')
@Index(['tenantId', 'name', 'position'])
@Index(['tenantId'], { where: 'finished_at IS NULL' })
@Resource({ type: 'build', permission: 'build:read' })
export class Build extends Owned {
  /** The name of its image. Many builds have the same one. */
  @Column('text') name!: string;
  @Column('jsonb') spec!: BuildSpec;
  @Column('uuid') vpcId!: string;
  @Column('text') cacheScope!: string;
  @Column('text', { nullable: true }) commit!: string | null;
  @Column('integer') cpus!: number;
  @Column('integer') memoryMb!: number;

  /** Dropped when the build ends. */
  @Column('jsonb', { nullable: true }) plan!: BuildPlan | null;
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** While the build has an address in the VPC, it also counts against the quota. */
  @Column('inet', { nullable: true }) address!: string | null;
  /** Recorded before the container is made. */
  @Column('jsonb', { nullable: true }) inputs!: BuildInputs | null;
  /** Recorded once the container has its files, and before it starts. A build never gets another. */
  @Column('text', { nullable: true }) containerId!: string | null;
  /** How the build ends, once its container is gone. The first end that is recorded stays. */
  @Column('jsonb', { nullable: true }) end!: BuildEnd | null;

  /** How far the container's log has been read. The cursor commits together with what was read. */
  @Column('jsonb', { nullable: true }) logCursor!: { at: string; lines: number } | null;
  /** The end of what was read, if that may be the start of a secret. Encrypted for the workers. */
  @Column('bytea', { nullable: true }) sealedLogTail!: Buffer | null;
  @Column('integer', { default: 0 }) logBytes!: number;

  @Column('text') status!: (typeof BUILD_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  /** The stored image, by its digest. Set only together with an `end` that is a success. */
  @Column('text', { nullable: true }) image!: string | null;
  @Column('integer', { array: true, nullable: true }) exposedPorts!: number[] | null;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @FreshnessColumn(BUILD, ON_ITS_HOST) freshness?: Freshness | null;
}

export function healthOf({ status, statusReason: reason, finishedAt }: Build): Assessment {
  if (!finishedAt) return { health: 'progressing', reason };
  if (status === 'SUCCEEDED') return { health: 'healthy', reason };
  const error = reason ?? `The build is ${status}.`;
  return { health: status === 'CANCELED' ? 'stopped' : 'failed', reason, error };
}
