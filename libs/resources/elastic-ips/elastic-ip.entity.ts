import { Column, Entity } from 'typeorm';
import { Resource } from '#platform';
import { workKind } from '#reconcile';
import { FreshnessColumn, Provisioned } from '#resources/model';
import type { Freshness } from '#resources/model';

export const ELASTIC_IP = workKind('eip', 'provision', { mayGiveUp: false });
export const ELASTIC_IP_STATUSES = ['allocated', 'associated', 'released'] as const;

const forwarderHostOf = (alias: string) =>
  `(SELECT host_id FROM elastic_ip_associations WHERE elastic_ip_id = ${alias}.id AND NOT is_ended LIMIT 1)`;

@Entity('elastic_ips')
@Resource({ type: 'elastic IP', permission: 'eip:read' })
export class ElasticIp extends Provisioned {
  // What is wanted.
  @Column('inet', { unique: true }) publicIp!: string;
  @Column('uuid', { nullable: true, unique: true }) instanceId!: string | null;
  @Column('uuid', { nullable: true }) vpcId!: string | null;

  // What was last observed.
  /** The instance that the address was last seen to forward to. */
  @Column('uuid', { nullable: true }) observedInstanceId!: string | null;
  @Column('integer', { array: true, default: '{}' }) openPorts!: number[];
  @FreshnessColumn(ELASTIC_IP, { hostId: forwarderHostOf }) freshness?: Freshness | null;
}
