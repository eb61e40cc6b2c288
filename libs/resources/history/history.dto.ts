import { IntersectionType, OmitType } from '@nestjs/swagger';
import {
  EXAMPLE_ID,
  Int,
  MAX_PAGE_ROWS,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  Text,
} from '#platform';
import type { AuditEntry } from './audit-entry.entity.js';
import type { Event } from './event.entity.js';

class HistoryLimit {
  @Int('How many to return.', 50, { min: 1, max: MAX_PAGE_ROWS, default: 50 })
  limit!: number;
}

class HistoryQuery extends IntersectionType(HistoryLimit, OmitType(PageQuery, ['limit'])) {}

export class EventQuery extends HistoryQuery {
  @Text('Only those of the resource with this id.', '', { max: 255, optional: true })
  resource_id?: string;
}

export class AuditQuery extends HistoryQuery {
  @OneOf("The caller's entries, or every member's, which needs `*`.", ['own', 'tenant'], {
    default: 'own',
  })
  scope!: 'own' | 'tenant';
}

export class EventDto extends OwnedDto {
  @Out('What happened.', 'INSTANCE_LAUNCH') action!: string;
  @Out('To what kind of resource.', 'INSTANCE') resource_type!: string;
  @Out('To which one.', EXAMPLE_ID) resource_id!: string;
  @Out('Particulars.', { name: 'web' }, { freeform: true }) metadata!: Record<string, unknown>;
}

export const presentEvent = (event: Event): EventDto =>
  presentOwned(event, {
    action: event.action,
    resource_type: event.resourceType,
    resource_id: event.resourceId,
    metadata: event.metadata,
  });

export class AuditEntryDto extends OwnedDto {
  @Out('What was done.', 'instance.launch') action!: string;
  @Out('To what kind of resource.', 'instance') resource_type!: string;
  @Out('To which one.', EXAMPLE_ID) resource_id!: string;
  @Out('Particulars.', { name: 'web' }, { freeform: true }) details!: Record<string, unknown>;
  @Out("The caller's address.", '192.0.2.7') ip_address!: string;
  @Out("The caller's `User-Agent`.", 'curl/8.5.0') user_agent!: string;
}

export const presentAuditEntry = (entry: AuditEntry): AuditEntryDto =>
  presentOwned(entry, {
    action: entry.action,
    resource_type: entry.resourceType,
    resource_id: entry.resourceId,
    details: entry.details,
    ip_address: entry.ipAddress,
    user_agent: entry.userAgent,
  });
