import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Resource } from '#platform';
import { ElasticIp } from './elastic-ip.entity.js';

/**
 * The link from an elastic IP to one instance. The row holds a VPC address until its forwarder
 * container is gone.
 */
@Entity('elastic_ip_associations')
@Resource({ type: 'elastic IP association' })
export class Association {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => ElasticIp) @Column('uuid') elasticIpId!: string;
  @Index() @Column('uuid') instanceId!: string;
  @Column('uuid') vpcId!: string;
  /** The forwarder's host. Null until one has been chosen. */
  @Column('uuid', { nullable: true }) hostId!: string | null;
  /** The forwarder's address in the VPC. */
  @Column('inet') address!: string;
  @Column('inet') instanceAddress!: string;
  @Column('integer', { array: true }) ports!: number[];
  @Column('boolean', { default: false }) isEnded!: boolean;
}
