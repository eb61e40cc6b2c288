import { Column, Entity, Index } from 'typeorm';
import { DeletedWith, Owned, UniqueName } from '#platform';
import type { Grant } from './grants.js';

/** An identity for a program. It belongs to its tenant, so it outlasts the user who made it. */
@Entity('service_accounts')
@UniqueName('service_accounts')
@DeletedWith('ownerId')
export class ServiceAccount extends Owned {
  @Column('text') name!: string;
  @Column('jsonb') grants!: Grant[];
  /** The resource that keeps the account for itself, such as a scaling group with bindings. */
  @Index() @Column('uuid', { nullable: true }) ownerId!: string | null;
}
