import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';
import { Host } from '../fleet/host.entity.js';

/** A TCP port of a host, reserved for one resource whether or not that resource is running. */
@Entity('host_ports')
@DeletedWith('holderId')
export class HostPort {
  @ForeignKey(() => Host) @PrimaryColumn('uuid') hostId!: string;
  @Index() @PrimaryColumn('integer') hostPort!: number;
  @Index() @Column('uuid') holderId!: string;
  @Column('integer') containerPort!: number;
  /**
   * The holder asked for any port. The port is then reserved on every host, so that the holder can
   * move.
   */
  @Column('boolean') isPicked!: boolean;
}
