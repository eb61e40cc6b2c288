import { IntersectionType, OmitType } from '@nestjs/swagger';
import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Int,
  MAX_PAGE_ROWS,
  OneOf,
  Out,
  PageQuery,
  Text,
} from '#platform';
import type { AuditEntry } from './audit-entry.entity.js';
import type { Event } from './event.entity.js';

class HistoryLimit {
  @Int('The most items to return.', 50, { min: 1, max: MAX_PAGE_ROWS, default: 50 })
  limit!: number;
}

class HistoryQuery extends IntersectionType(HistoryLimit, OmitType(PageQuery, ['limit'])) {}

export class EventQuery extends HistoryQuery {
  @Text('List only the events of the resource with this id.', '', { max: 255, optional: true })
  resource_id?: string;
}

export class AuditQuery extends HistoryQuery {
  @OneOf("The caller's entries, or every member's, which needs `*`.", ['own', 'tenant'], {
    default: 'own',
  })
  scope!: 'own' | 'tenant';
}

class HistoryEntryDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The person who did it. Null for what the system did or observed.', EXAMPLE_ID, {
    nullable: true,
  })
  user_id!: string | null;
  @Out('The tenant that it happened in.', EXAMPLE_ID) tenant_id!: string;
  @Out('When it happened.', EXAMPLE_TIME) created_at!: Date;
}

export class EventDto extends HistoryEntryDto {
  @Out('What happened.', 'INSTANCE_LAUNCH') action!: string;
  @Out('The kind of resource that it happened to.', 'INSTANCE') resource_type!: string;
  @Out('The id of that resource.', EXAMPLE_ID) resource_id!: string;
  @Out(
    'What changed. `reason` says why, and `caused_by` names the resource for which the system acted.',
    { name: 'web' },
    { freeform: true },
  )
  metadata!: Record<string, unknown>;
}

export const presentEvent = (event: Event): EventDto => ({
  id: event.id,
  user_id: event.userId,
  tenant_id: event.tenantId,
  created_at: event.createdAt,
  action: event.action,
  resource_type: event.resourceType,
  resource_id: event.resourceId,
  metadata: event.metadata,
});

export class AuditEntryDto extends HistoryEntryDto {
  @Out(
    "Who did it: a user's email, a service account's name, or `system`. An id if the name is unknown.",
    'you@example.com',
  )
  actor!: string;
  @Out('What was done.', 'instance.launch') action!: string;
  @Out('The kind of resource that it was done to.', 'instance') resource_type!: string;
  @Out('The id of that resource.', EXAMPLE_ID) resource_id!: string;
  @Out('What changed.', { name: 'web' }, { freeform: true }) details!: Record<string, unknown>;
  @Out("The caller's address.", '192.0.2.7') ip_address!: string;
  @Out("The caller's `User-Agent`.", 'curl/8.5.0') user_agent!: string;
}

export const presentAuditEntry = (
  entry: AuditEntry,
  names: Map<string, string>,
): AuditEntryDto => ({
  id: entry.id,
  actor: entry.userId ? (names.get(entry.userId) ?? entry.userId) : 'system',
  user_id: entry.userId,
  tenant_id: entry.tenantId,
  created_at: entry.createdAt,
  action: entry.action,
  resource_type: entry.resourceType,
  resource_id: entry.resourceId,
  details: entry.details,
  ip_address: entry.ipAddress,
  user_agent: entry.userAgent,
});
