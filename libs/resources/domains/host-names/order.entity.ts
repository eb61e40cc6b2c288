import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import { OutlivesTenant, Retained } from '#platform';

/**
 * An order from the ACME authority. It is recorded before it is placed, and outlives its host's
 * domains, since the authority counts it whatever happens here.
 */
@Entity('certificate_orders')
@OutlivesTenant()
@Retained(7, 'placed_at')
export class CertificateOrder {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Index() @Column('text') host!: string;
  @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Index() @Column('timestamptz') placedAt!: Date;
  /** An order stays `open` if its worker is lost. */
  @Column('text', { default: 'open' }) outcome!: 'open' | 'issued' | 'failed';
  /** Set if the authority refused the order for a rate limit. */
  @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
}
