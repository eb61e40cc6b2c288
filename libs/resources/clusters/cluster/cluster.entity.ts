import { Column, Entity, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';
import type { Expander, UnplaceablePods, ScaleDownDecision } from '#scaling';

export const CLUSTER = workKind('cluster', 'cluster', { mayGiveUp: false });
export const ENGINES = ['kubernetes', 'swarm'] as const;
export const CLUSTER_STATUSES = [
  ...(['pending', 'provisioning', 'running', 'upgrading', 'updating'] as const),
  ...(['repairing', 'failed', 'deleting'] as const),
];
export const POD_CIDR = '10.244.0.0/16';
export const SERVICE_CIDR = '10.96.0.0/12';
export const API_PORTS = { kubernetes: 6443, swarm: 2376 };
export const SECRETS_PLACE = 'cluster secrets';
export const CREDENTIALS_PLACE = 'cluster credentials';

export type EngineName = (typeof ENGINES)[number];
export type ClusterStatus = (typeof CLUSTER_STATUSES)[number];

/** What was asked for, and the step that it has reached. A cluster does one at a time. */
export type Operation =
  | { kind: 'upgrade'; version: string; step: 'fetch' | 'roll' }
  | { kind: 'restore'; backupId: string; step: 'verify' | 'rebuild' }
  | { kind: 'rotate'; step: 'issue' | 'revoke' };

export interface AutoscalerSettings {
  enabled: boolean;
  expander: Expander;
  scale_down_threshold: number;
  scale_down_after_seconds: number;
}

export interface Findings {
  misfits: UnplaceablePods[];
  nodes: ScaleDownDecision[];
}

@Entity('clusters')
@UniqueName('clusters')
@Resource({ type: 'cluster', permission: 'cluster:read' })
export class Cluster extends Provisioned {
  @Column('text') name!: string;
  @Index() @Column('uuid') vpcId!: string;
  /** All its nodes are on one host. */
  @Column('uuid') hostId!: string;
  @Column('text') engine!: EngineName;
  @Column('text') version!: string;
  @Column('boolean') isIsolated!: boolean;
  @Column('text') controlType!: string;
  /** Each is a control node's, and then its successor's, so that the front need not change. */
  @Column('text', { array: true }) controlAddresses!: string[];
  @Column('text') frontAddress!: string;
  @Column('jsonb') autoscaler!: AutoscalerSettings;
  @Column('text', { nullable: true }) backupSchedule!: string | null;
  @Column('integer') backupRetentionDays!: number;
  @Column('timestamptz', { nullable: true }) nextBackupAt!: Date | null;
  @Column('jsonb', { nullable: true }) operation!: Operation | null;
  @Column('boolean', { default: false }) isRepairAsked!: boolean;
  /** Counts users' changes to its nodes. */
  @Column('integer', { default: 1 }) revision!: number;
  @Column('integer', { default: 0 }) lastNodeNumber!: number;

  // The rest is the worker's.
  /** 0 until the cluster has first been whole. */
  @Column('integer', { default: 0 }) settledRevision!: number;
  @Column('text', { default: 'pending' })
  condition!: 'pending' | 'provisioning' | 'running' | 'repairing' | 'failed';
  /** Why its last operation was given up. */
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) observedAt!: Date | null;
  /** Since when its API has not answered. */
  @Column('timestamptz', { nullable: true }) silentSince!: Date | null;
  @Column('text', { nullable: true }) endpoint!: string | null;
  /** Both under its data key. */
  @Column('bytea', { nullable: true }) sealedSecrets!: Buffer | null;
  @Column('bytea', { nullable: true }) sealedCredentials!: Buffer | null;
  /** Counts its credentials. */
  @Column('integer', { default: 0 }) credentialsGeneration!: number;
  /** Of the files that its front was started with. */
  @Column('text', { nullable: true }) frontDigest!: string | null;
  @Column('jsonb', { nullable: true }) findings!: Findings | null;
  @FreshnessColumn(CLUSTER, ON_ITS_HOST) freshness?: Freshness | null;
}

export function statusOf(cluster: Cluster): ClusterStatus {
  const { deletedAt, condition, operation, settledRevision } = cluster;
  if (deletedAt) return 'deleting';
  if (cluster.isRepairAsked && (settledRevision > 0 || condition === 'failed')) return 'repairing';
  if (condition === 'failed' || settledRevision === 0) return condition;
  if (operation) return operation.kind === 'upgrade' ? 'upgrading' : 'updating';
  return condition === 'running' && settledRevision < cluster.revision ? 'updating' : condition;
}

export function healthOf(cluster: Cluster): Assessment {
  const { statusReason: reason, isRepairAsked, generation, settledGeneration } = cluster;
  switch (statusOf(cluster)) {
    case 'running':
      return { health: 'healthy', reason };
    case 'failed':
      return { health: 'failed', reason };
    case 'repairing':
      // A repair that a user has asked for is waited for. One that began by itself is a fault.
      if (!isRepairAsked && settledGeneration >= generation) return { health: 'degraded', reason };
      return { health: 'progressing', reason };
    default:
      return { health: 'progressing', reason };
  }
}
