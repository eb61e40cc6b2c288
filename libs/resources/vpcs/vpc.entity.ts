import { Column, Entity, Exclusion } from 'typeorm';
import { Resource, UniqueName } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, ON_ITS_HOST, Provisioned } from '#resources/model';
import type { Assessment, Freshness } from '#resources/model';

export const VPC = workKind('vpc', 'provision', { mayGiveUp: false });
export const VPC_STATUSES = ['creating', 'active', 'deleting', 'failed'] as const;

export const SPANNING_REASON = 'It is being made to span the hosts.';

interface Spanning {
  /** The host of the VPC's bridge. */
  hostId: string;
  /** When a worker first saw the request. */
  sinceMs?: number;
  /** The containers on the bridge, recorded before any is detached. */
  guests?: { containerId: string; address?: string; alias?: string; sharedAlias?: string }[];
}

@Entity('vpcs')
@UniqueName('vpcs')
@Exclusion('vpcs_cidr_block_excl', 'USING gist (cidr_block inet_ops WITH &&)')
@Resource({ type: 'VPC', permission: 'vpc:read' })
export class Vpc extends Provisioned {
  @Column('text') name!: string;
  @Column('cidr') cidrBlock!: string;
  /** The host of the VPC's bridge. Null for a VPC that spans the hosts as an overlay. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** Set from the request to span the hosts until the VPC's containers are on the overlay. */
  @Column('jsonb', { nullable: true }) spanning!: Spanning | null;

  @Column('text', { default: 'creating' }) status!: 'creating' | 'active' | 'failed';
  @Column('text', { nullable: true }) networkId!: string | null;
  @FreshnessColumn(VPC, ON_ITS_HOST) freshness?: Freshness | null;
}

export const statusOf = ({ deletedAt, status }: Vpc): (typeof VPC_STATUSES)[number] =>
  deletedAt ? 'deleting' : status;

const HEALTH_BY_STATUS = { creating: 'progressing', active: 'healthy', failed: 'failed' } as const;

export const healthOf = ({ status, statusReason }: Vpc): Assessment => ({
  health: HEALTH_BY_STATUS[status],
  reason: statusReason,
});
