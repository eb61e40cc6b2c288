import { Column, Entity } from 'typeorm';
import { Owned } from '#platform';
import { workKind } from '#reconcile';

export const ELASTIC_IP = workKind('eip', 'provision', { mayGiveUp: false });
export const ELASTIC_IP_STATUSES = ['allocated', 'associated', 'released'] as const;

@Entity('elastic_ips')
export class ElasticIp extends Owned {
  // What is wanted.
  @Column('inet', { unique: true }) publicIp!: string;
  @Column('uuid', { nullable: true, unique: true }) instanceId!: string | null;
  @Column('uuid', { nullable: true }) vpcId!: string | null;
  @Column('boolean', { default: false }) isReleased!: boolean;

  // What was last observed.
  /** The instance that it leads to. */
  @Column('uuid', { nullable: true }) reachedId!: string | null;
  @Column('integer', { array: true, default: '{}' }) openPorts!: number[];
  @Column('text', { nullable: true }) statusReason!: string | null;
}
