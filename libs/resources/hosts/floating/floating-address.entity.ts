import { Column, Entity } from 'typeorm';
import { Listed } from '#platform';

/** An address that keepalived keeps on one live host. */
@Entity('floating_addresses')
export class FloatingAddress extends Listed {
  @Column('inet', { unique: true }) address!: string;
  /** Tells this address from the others in VRRP's messages. */
  @Column('smallint', { unique: true }) routerId!: number;
  /** It leads to every published port. Otherwise it is in the pool of elastic IPs, and is one tenant's. */
  @Column('boolean') forwardsPorts!: boolean;
}
