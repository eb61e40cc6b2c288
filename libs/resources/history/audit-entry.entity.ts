import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Retained, TenantScoped } from '#platform';

/** Who asked for what, and from where. */
@Entity('audit_entries')
@Index(['createdAt'])
@Index(['tenantId', 'userId', 'position'])
// A change cannot commit without its entry, so none commits in a tenant that has been deleted.
@ForeignKey('tenants', ['tenantId'], ['id'])
@Retained(365)
export class AuditEntry extends TenantScoped {
  /** Null for an action of the system. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('text') action!: string;
  @Column('text') resourceType!: string;
  @Column('text') resourceId!: string;
  @Column('jsonb') details!: Record<string, unknown>;
  @Column('text') ipAddress!: string;
  @Column('text') userAgent!: string;
}
