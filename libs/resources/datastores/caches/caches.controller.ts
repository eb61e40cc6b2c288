import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CACHE_ENGINE_NAME } from '#engines';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { answerRotation, answerStartOrStop } from '../change-answers.js';
import { ConnectionDto, RotateCredentialsDto } from '../connections/connection.dto.js';
import { DatastoreCreator } from '../datastore-creator.js';
import { DatastoresService } from '../datastores.service.js';
import { DatastoresStore } from '../datastores.store.js';
import {
  CacheDto,
  CacheStatsDto,
  CreateCacheDto,
  presentCache,
  UpdateCacheDto,
} from './cache.dto.js';
import { CachesService } from './caches.service.js';
import { DatastoreUpdates } from '../settings/datastore-updates.js';
import { Connections } from '../connections/connections.js';

const CHANGE = { access: 'cache:update', returns: MessageDto, waits: true } as const;

@ApiTags('Caches')
@CommandGroup('cache', { about: 'Managed Redis' })
@Controller()
export class CachesController {
  constructor(
    private readonly creator: DatastoreCreator,
    private readonly store: DatastoresStore,
    private readonly datastores: DatastoresService,
    private readonly updates: DatastoreUpdates,
    private readonly connections: Connections,
    private readonly caches: CachesService,
  ) {}

  @Route('POST /caches', {
    id: 'Caches_create',
    summary: 'Make a Redis cache',
    access: 'cache:create',
    status: 201,
    returns: CacheDto,
    waits: true,
    examples: { of: CreateCacheDto, bodies: { 'A cache': { name: 'sessions', memory_mb: 128 } } },
  })
  async create(@Body() request: CreateCacheDto) {
    return (await this.creator.create('cache', CACHE_ENGINE_NAME, request)).answer(presentCache);
  }

  @Route('GET /caches', {
    id: 'Caches_list',
    summary: 'List caches',
    access: 'cache:read',
    returns: [CacheDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.store.page('cache', query)).map(presentCache);
  }

  @Route('GET /caches/:id', {
    id: 'Caches_get',
    summary: 'Show a cache',
    access: 'cache:read',
    returns: CacheDto,
  })
  async get(@Param('id') ref: string) {
    return presentCache(await this.store.get('cache', ref));
  }

  @Route('GET /caches/:id/connection', {
    id: 'Caches_connection',
    summary: 'Show how to connect to a cache',
    description: 'The response contains the password, so it needs `cache:update`.',
    access: 'cache:update',
    returns: ConnectionDto,
  })
  async connection(@Param('id') ref: string) {
    return this.connections.of(await this.store.get('cache', ref));
  }

  @Route('GET /caches/:id/stats', {
    id: 'Caches_stats',
    summary: "Show a cache's memory, clients and keys",
    access: 'cache:read',
    returns: CacheStatsDto,
  })
  stats(@Param('id') ref: string) {
    return this.caches.stats(ref);
  }

  @Route('PATCH /caches/:id', {
    id: 'Caches_update',
    ...CHANGE,
    summary: 'Change a cache',
    description: 'The cache goes on running, and keeps the keys that still fit.',
    returns: CacheDto,
    examples: { of: UpdateCacheDto, bodies: { 'More memory': { memory_mb: 256 } } },
  })
  async update(@Param('id') ref: string, @Body() request: UpdateCacheDto) {
    return (await this.updates.update('cache', ref, request)).answer(presentCache);
  }

  @Route('POST /caches/:id/flush', {
    id: 'Caches_flush',
    isDestructive: true,
    ...CHANGE,
    summary: "Delete a cache's keys",
    waits: false,
  })
  flush(@Param('id') ref: string) {
    return this.caches.flush(ref);
  }

  @Route('POST /caches/:id/stop', {
    id: 'Caches_stop',
    ...CHANGE,
    summary: 'Stop a cache',
    description: 'A dedicated cache without `persistence` loses its keys.',
  })
  async stop(@Param('id') ref: string) {
    return answerStartOrStop(await this.datastores.setStopped('cache', ref, true));
  }

  @Route('POST /caches/:id/start', {
    id: 'Caches_start',
    ...CHANGE,
    summary: 'Start a stopped cache',
  })
  async start(@Param('id') ref: string) {
    return answerStartOrStop(await this.datastores.setStopped('cache', ref, false));
  }

  @Route('POST /caches/:id/rotate-credentials', {
    id: 'Caches_rotate',
    ...CHANGE,
    summary: "Change a cache's password",
    description:
      'The login that `connection` returns works at every moment. Open connections stay open. ' +
      'Groups that are bound to it replace their members, and the old login works until those have gone.',
  })
  async rotate(@Param('id') ref: string, @Body() { grace_seconds: grace }: RotateCredentialsDto) {
    return answerRotation(await this.datastores.rotateCredentials('cache', ref, grace));
  }

  @Route('DELETE /caches/:id', {
    id: 'Caches_delete',
    isDestructive: true,
    ...CHANGE,
    summary: 'Delete a cache, and its keys',
    description: 'Its snapshots are kept.',
    access: 'cache:delete',
  })
  async delete(@Param('id') ref: string) {
    return (await this.datastores.delete('cache', ref)).answerDeletion('cache');
  }
}
