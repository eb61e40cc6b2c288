import { Column, Entity, Index } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';
import type { Expander, ScaleDownDecision, UnplaceablePods } from '#scaling';

export const CLUSTER = workKind('cluster', 'cluster', { mayGiveUp: false });
export const ENGINES = ['kubernetes', 'swarm'] as const;
export const CLUSTER_STATUSES = [
  'pending',
  'provisioning',
  'running',
  'upgrading',
  'updating',
  'repairing',
  'failed',
  'deleting',
] as const;
export const POD_CIDR = '10.244.0.0/16';
export const SERVICE_CIDR = '10.96.0.0/12';
export const API_PORTS = { kubernetes: 6443, swarm: 2376 };
export const SECRETS_PLACE = 'cluster secrets';
export const CREDENTIALS_PLACE = 'cluster credentials';

export type EngineName = (typeof ENGINES)[number];
export type ClusterStatus = (typeof CLUSTER_STATUSES)[number];

/** A long-running operation, and the step that it has reached. A cluster runs one at a time. */
export type Operation =
  | { kind: 'upgrade'; version: string; step: 'fetch' | 'roll' }
  | { kind: 'restore'; backupId: string; step: 'verify' | 'rebuild' }
  | { kind: 'rotate'; step: 'issue' | 'revoke' };

export type OperationOf<Kind extends Operation['kind']> = Extract<Operation, { kind: Kind }>;

export interface AutoscalerSettings {
  enabled: boolean;
  expander: Expander;
  scale_down_threshold: number;
  scale_down_after_seconds: number;
}

/** What the node autoscaler found in its last run. */
export interface AutoscalerReport {
  /** The pending work for which no node can be added. */
  misfits: UnplaceablePods[];
  nodes: ScaleDownDecision[];
}

@Entity('clusters')
@UniqueName('clusters')
@Resource({ type: 'cluster', permission: 'cluster:read' })
export class Cluster extends Provisioned {
  @Column('text') name!: string;
  @Index() @Column('uuid') vpcId!: string;
  /** All of a cluster's nodes are on one host. */
  @Column('uuid') hostId!: string;
  @Column('text') engine!: EngineName;
  @Column('text') version!: string;
  @Column('boolean') isIsolated!: boolean;
  @Column('text') controlType!: string;
  /**
   * A replacement control node takes over the old one's address, so the API proxy stays as it is.
   */
  @Column('text', { array: true }) controlAddresses!: string[];
  @Column('text') proxyAddress!: string;
  @Column('jsonb') autoscaler!: AutoscalerSettings;
  @Column('text', { nullable: true }) backupSchedule!: string | null;
  @Column('integer') backupRetentionDays!: number;
  @Column('timestamptz', { nullable: true }) nextBackupAt!: Date | null;
  @Column('jsonb', { nullable: true }) operation!: Operation | null;
  @Column('boolean', { default: false }) isRepairRequested!: boolean;
  /** Goes up with each change that a user makes to the node groups. */
  @Column('integer', { default: 1 }) nodesRevision!: number;
  @Column('integer', { default: 0 }) lastNodeNumber!: number;

  // The worker writes the fields from here on.
  /** The last `nodesRevision` that was carried out. It is 0 until the cluster is first fully up. */
  @Column('integer', { default: 0 }) settledNodesRevision!: number;
  @Column('text', { default: 'pending' })
  condition!: 'pending' | 'provisioning' | 'running' | 'repairing' | 'failed';
  /** Why the last operation failed. */
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) observedAt!: Date | null;
  /** Since when the cluster's API has not answered. */
  @Column('timestamptz', { nullable: true }) apiDownSince!: Date | null;
  @Column('text', { nullable: true }) endpoint!: string | null;
  /** The secrets and the credentials are encrypted with the cluster's data key. */
  @Column('bytea', { nullable: true }) sealedSecrets!: Buffer | null;
  @Column('bytea', { nullable: true }) sealedCredentials!: Buffer | null;
  /** Goes up each time that credentials are issued. */
  @Column('integer', { default: 0 }) credentialsGeneration!: number;
  /** A digest of the files that the API proxy was started with. */
  @Column('text', { nullable: true }) proxyDigest!: string | null;
  @Column('jsonb', { nullable: true }) autoscalerReport!: AutoscalerReport | null;
  @FreshnessColumn(CLUSTER, ON_ITS_HOST) freshness?: Freshness | null;
}
