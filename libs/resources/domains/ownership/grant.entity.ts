import { Column, Entity, Index } from 'typeorm';
import { Listed } from '#platform';

/** An operator's word that a host, and every name under it, is one tenant's to use. */
@Entity('domain_grants')
@Index(['position'])
export class DomainGrant extends Listed {
  @Column('text', { unique: true }) host!: string;
  @Column('uuid') tenantId!: string;
}
