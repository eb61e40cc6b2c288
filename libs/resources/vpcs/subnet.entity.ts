import { Column, Entity, Exclusion, ForeignKey, Index } from 'typeorm';
import { Owned, Resource, UniqueName } from '#platform';
import { Vpc } from './vpc.entity.js';

/** A range of a VPC's addresses. A subnet has no network of its own, and so needs no reconciler. */
@Entity('subnets')
@UniqueName('subnets')
@Exclusion('subnets_cidr_block_excl', 'USING gist (cidr_block inet_ops WITH &&)')
@Resource({ type: 'subnet', permission: 'vpc:read' })
export class Subnet extends Owned {
  @Index() @ForeignKey(() => Vpc, { onDelete: 'CASCADE' }) @Column('uuid') vpcId!: string;
  @Column('text') name!: string;
  @Column('cidr') cidrBlock!: string;
  @Column('inet') gatewayIp!: string;
  @Column('text') availabilityZone!: string;
}
