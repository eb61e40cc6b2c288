import { Controller, Param, Query, Req } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { CommandGroup, headerOf, invalidField, Route } from '#platform';
import { LogFollowQuery, LogPageDto, LogSearchQuery } from './log.dto.js';
import { LogFeed } from './search/log-feed.js';
import { LogScopes } from './search/log-scope.js';
import { LogSearch } from './search/log-search.js';

function lastEventIdOf(request: FastifyRequest): number | undefined {
  const id = headerOf(request, 'last-event-id');
  if (id === undefined) return undefined;
  if (!/^\d{1,15}$/.test(id)) throw invalidField('Last-Event-ID', 'must be the id of an event');
  return Number(id);
}

@ApiTags('Logs')
@CommandGroup('log', { about: 'The output of resources, past and present' })
@Controller()
export class LogsController {
  constructor(
    private readonly scopes: LogScopes,
    private readonly search: LogSearch,
    private readonly feed: LogFeed,
  ) {}

  @Route('GET /logs', {
    id: 'Logs_search',
    command: false,
    summary: "Search all of the tenant's logs",
    description: 'It covers the types of resource whose logs the caller may read.',
    access: 'log:read',
    returns: LogPageDto,
  })
  all(@Query() query: LogSearchQuery) {
    return this.search.page(this.scopes.ofTenant(query.resource_type), query);
  }

  @Route('GET /logs/:resource_id', {
    id: 'Logs_get',
    command: false,
    summary: "Read or search one resource's log",
    description:
      "The resource is given by its id or its name, and may be gone. A group's log has all its members, past and present. `resource_type` says which resource a name stands for.",
    access: 'log:read',
    returns: LogPageDto,
  })
  async one(@Param('resource_id') ref: string, @Query() query: LogSearchQuery) {
    return this.search.page(await this.scopes.ofResource(ref, query.resource_type), query);
  }

  @Route('GET /logs/:resource_id/stream', {
    id: 'Logs_follow',
    command: false,
    summary: "Follow one resource's log",
    description: 'Server-sent events, each with one entry as JSON. The answer does not end.',
    access: 'log:read',
    returns: 'text/event-stream',
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Overrides `position`.' })
  async follow(
    @Param('resource_id') ref: string,
    @Query() query: LogFollowQuery,
    @Req() request: FastifyRequest,
  ) {
    query.position = lastEventIdOf(request) ?? query.position;
    return this.feed.open(await this.scopes.ofResource(ref, query.resource_type), query);
  }
}
