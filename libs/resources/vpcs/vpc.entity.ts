import { Column, Entity, Exclusion } from 'typeorm';
import { Owned, UniqueName } from '#platform';
import { workKind } from '#reconcile';

export const VPC = workKind('vpc', 'provision', { mayGiveUp: false });
export const VPC_STATUSES = ['creating', 'active', 'deleting', 'failed'] as const;

interface Spanning {
  /** The host of its bridge. */
  hostId: string;
  /** When a worker first saw the request. */
  sinceMs?: number;
  /** What was on the bridge, recorded before any is detached. */
  guests?: { containerId: string; address?: string; alias?: string }[];
}

@Entity('vpcs')
@UniqueName('vpcs')
@Exclusion('vpcs_cidr_block_excl', 'USING gist (cidr_block inet_ops WITH &&)')
export class Vpc extends Owned {
  @Column('text') name!: string;
  @Column('cidr') cidrBlock!: string;
  /** The host whose bridge it is. Null for one that spans the hosts, as an overlay. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** From when it is asked to span the hosts until its containers are on the overlay. */
  @Column('jsonb', { nullable: true }) spanning!: Spanning | null;

  /** Only a request sets `deleting`, and nothing follows it. */
  @Column('text', { default: 'creating' }) status!: (typeof VPC_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('text', { nullable: true }) networkId!: string | null;
}
