import { Controller, Query, Req } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  assertPermitted,
  CommandGroup,
  currentActor,
  Database,
  headerOf,
  Hooks,
  Route,
} from '#platform';
import { AuditEntry } from './audit-entry.entity.js';
import { EventFeed } from './event-feed.js';
import { Event } from './event.entity.js';
import {
  AuditEntryDto,
  AuditQuery,
  EventDto,
  EventQuery,
  presentAuditEntry,
  presentEvent,
} from './history.dto.js';
import { ACTOR_NAMES } from './actor-names.js';

@ApiTags('Events and audit')
@CommandGroup('event', { about: 'What has happened, and who did it' })
@Controller()
export class HistoryController {
  constructor(
    private readonly db: Database,
    private readonly feed: EventFeed,
    private readonly hooks: Hooks,
  ) {}

  @Route('GET /events', {
    id: 'History_events',
    command: 'event list',
    summary: "List the tenant's events, newest first",
    access: 'audit:read',
    returns: [EventDto],
  })
  async events(@Query() query: EventQuery) {
    const where = query.resource_id ? { resourceId: query.resource_id.toLowerCase() } : {};
    const page = await this.db.owned(Event, 'event').page(query, { where, newestFirst: true });
    return page.map(presentEvent);
  }

  @Route('GET /events/stream', {
    id: 'History_stream',
    command: 'event watch',
    summary: "Follow the tenant's events",
    description: 'Server-sent events, each with one event as JSON. The answer does not end.',
    access: 'audit:read',
    returns: 'text/event-stream',
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Go on after this event.' })
  stream(@Req() request: FastifyRequest) {
    return this.feed.open(headerOf(request, 'last-event-id'));
  }

  @Route('GET /audit', {
    id: 'History_audit',
    summary: 'List audit entries, newest first',
    access: 'audit:read',
    returns: [AuditEntryDto],
  })
  async audit(@Query() query: AuditQuery) {
    if (query.scope === 'tenant') assertPermitted('*');
    const where = query.scope === 'own' ? { userId: currentActor().userId } : {};
    const entries = this.db.owned(AuditEntry, 'audit entry');
    const page = await entries.page(query, { where, newestFirst: true });
    const ids = new Set(page.items.flatMap(({ userId }) => userId ?? []));
    const actors = (await this.hooks.call(ACTOR_NAMES, [...ids])).flat();
    const names = new Map(actors.map(({ id, name }) => [id, name]));
    return page.map((entry) => presentAuditEntry(entry, names));
  }
}
