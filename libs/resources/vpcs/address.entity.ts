import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';
import { Subnet } from './subnet.entity.js';
import { Vpc } from './vpc.entity.js';

/**
 * An address that is allocated until its holder is gone. Its VPC and subnet cannot be deleted
 * meanwhile.
 */
@Entity('vpc_addresses')
@DeletedWith('holderId')
export class Address {
  @ForeignKey(() => Vpc) @PrimaryColumn('uuid') vpcId!: string;
  @PrimaryColumn('inet') address!: string;
  @Index() @ForeignKey(() => Subnet) @Column('uuid', { nullable: true }) subnetId!: string | null;
  @Index() @Column('uuid') holderId!: string;
}
