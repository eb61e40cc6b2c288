import { Column, Entity, Index } from 'typeorm';
import { Retained, TenantScoped } from '#platform';

/** What happened to a resource, whether someone asked for it or a worker observed it. */
@Entity('events')
@Index(['createdAt'])
@Index(['tenantId', 'resourceId', 'position'])
@Index(['tenantId', 'transactionId', 'position'])
@Retained(30)
export class Event extends TenantScoped {
  /** Null unless a person caused the event. */
  @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('text') action!: string;
  @Column('text') resourceType!: string;
  @Column('text') resourceId!: string;
  @Column('jsonb') metadata!: Record<string, unknown>;
  /**
   * The Postgres transaction that wrote the event. `HistoryStore.eventsAfter` says why the feed
   * follows this.
   */
  @Column('bigint') transactionId!: number;
}
