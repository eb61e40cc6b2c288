import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Listed } from '#platform';
import { User } from '../users/user.entity.js';

export const PLANS = ['free', 'pro', 'enterprise'] as const;
export const TENANT_STATUSES = ['active', 'suspended'] as const;

@Entity('tenants')
@Index(['position'])
// On lower(slug), which TypeORM cannot describe.
@Index('tenants_slug_key', { synchronize: false })
export class Tenant extends Listed {
  @Column('text') name!: string;
  @Column('text') slug!: string;
  @Index() @ForeignKey(() => User) @Column('uuid') ownerId!: string;
  /** A label for the operator. Limits come from the quota. */
  @Column('text', { default: 'free' }) plan!: (typeof PLANS)[number];
  @Column('text', { default: 'active' }) status!: (typeof TENANT_STATUSES)[number];

  @Column('integer', { default: 10 }) maxInstances!: number;
  @Column('integer', { default: 20 }) maxVcpus!: number;
  @Column('integer', { default: 40_960 }) maxMemoryMb!: number;
  @Column('integer', { default: 500 }) maxStorageGb!: number;
  /** A cluster's nodes can reach the host, so this is only for tenants that the operator trusts. */
  @Column('boolean', { default: false }) areClustersAllowed!: boolean;
}
