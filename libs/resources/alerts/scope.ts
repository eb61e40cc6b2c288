import { Column, ForeignKey, Index, IsNull } from 'typeorm';
import { Listed } from '#platform';

/** Whose alerts: a tenant's, by its id, or with null the installation's, which are for operators. */
export type Scope = string | null;

export const inScope = (scope: Scope) => ({ tenantId: scope ?? IsNull() });

@Index(['tenantId', 'position'])
@Index(['position'], { where: 'tenant_id IS NULL' })
export abstract class Scoped extends Listed {
  @ForeignKey('tenants', { onDelete: 'CASCADE' })
  @Column('uuid', { nullable: true })
  tenantId!: Scope;
}
