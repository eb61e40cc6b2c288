import { Column, Entity, Exclusion } from 'typeorm';
import { Owned, UniqueName } from '#platform';
import { workKind } from '#reconcile';

export const VPC = workKind('vpc', 'provision');
export const VPC_STATUSES = ['creating', 'active', 'deleting', 'failed'] as const;

@Entity('vpcs')
@UniqueName('vpcs')
@Exclusion('vpcs_cidr_block_excl', 'USING gist (cidr_block inet_ops WITH &&)')
export class Vpc extends Owned {
  @Column('text') name!: string;
  @Column('cidr') cidrBlock!: string;
  @Column('uuid') hostId!: string;

  /** Only a request sets `deleting`, and nothing follows it. */
  @Column('text', { default: 'creating' }) status!: (typeof VPC_STATUSES)[number];
  @Column('text', { nullable: true }) statusReason!: string | null;
  @Column('text', { nullable: true }) networkId!: string | null;
}
