import { Column, Entity, Index } from 'typeorm';
import { Owned, Retained } from '#platform';

/** Who asked for what, and from where. */
@Entity('audit_entries')
@Index(['createdAt'])
@Index(['tenantId', 'userId', 'position'])
@Retained(365)
export class AuditEntry extends Owned {
  @Column('text') action!: string;
  @Column('text') resourceType!: string;
  @Column('text') resourceId!: string;
  @Column('jsonb') details!: Record<string, unknown>;
  @Column('text') ipAddress!: string;
  @Column('text') userAgent!: string;
}
