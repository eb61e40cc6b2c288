import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { answerRotation, answerStartOrStop } from '../change-answers.js';
import { ConnectionDto, RotateCredentialsDto } from '../connections/connection.dto.js';
import { DatastoreCreator } from '../datastore-creator.js';
import { DatastoresService } from '../datastores.service.js';
import { DatastoresStore } from '../datastores.store.js';
import {
  CreateDatabaseDto,
  DatabaseDto,
  presentDatabase,
  UpdateDatabaseDto,
} from './database.dto.js';
import { DatastoreUpdates } from '../settings/datastore-updates.js';
import { AdditionsService } from '../additions/additions.service.js';
import { ConnectionQuery } from '../additions/addition.dto.js';
import { RestoreWindows } from '../backups/restore-windows.js';

const CHANGE = { access: 'db:update', returns: MessageDto, waits: true } as const;

@ApiTags('Databases')
@CommandGroup('db', { about: 'Managed PostgreSQL and MySQL', aliases: ['database', 'databases'] })
@Controller()
export class DatabasesController {
  constructor(
    private readonly creator: DatastoreCreator,
    private readonly store: DatastoresStore,
    private readonly datastores: DatastoresService,
    private readonly updates: DatastoreUpdates,
    private readonly additions: AdditionsService,
    private readonly windows: RestoreWindows,
  ) {}

  @Route('POST /databases', {
    id: 'Databases_create',
    summary: 'Make a database',
    access: 'db:create',
    status: 201,
    returns: DatabaseDto,
    waits: true,
    examples: {
      of: CreateDatabaseDto,
      bodies: {
        'A server of its own': { name: 'orders', engine: 'postgres', allocated_storage: 1 },
        'On a shared server, for an hour': {
          name: 'ci',
          engine: 'postgres',
          tier: 'shared',
          ttl_seconds: 3600,
        },
      },
    },
  })
  async create(@Body() request: CreateDatabaseDto) {
    const creation = await this.creator.create('database', request.engine, request);
    return this.windows.untilOpen(creation).answer(presentDatabase);
  }

  @Route('GET /databases', {
    id: 'Databases_list',
    summary: 'List databases',
    access: 'db:read',
    returns: [DatabaseDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.store.page('database', query)).map(presentDatabase);
  }

  @Route('GET /databases/:id', {
    id: 'Databases_get',
    summary: 'Show a database',
    access: 'db:read',
    returns: DatabaseDto,
  })
  async get(@Param('id') ref: string) {
    return presentDatabase(await this.store.get('database', ref));
  }

  @Route('GET /databases/:id/connection', {
    id: 'Databases_connection',
    summary: 'Show how to connect to a database',
    description: 'The response contains the password, so it needs `db:update`.',
    access: 'db:update',
    returns: ConnectionDto,
  })
  connection(@Param('id') ref: string, @Query() query: ConnectionQuery) {
    return this.additions.connection(ref, query);
  }

  @Route('PATCH /databases/:id', {
    id: 'Databases_update',
    ...CHANGE,
    summary: 'Change a database, and its replicas',
    description:
      'Some parameters restart the server. If it will not start with them, they are rolled back, ' +
      'and `parameters_error` says why. A later `version` is a major upgrade, which pauses writes.',
    returns: DatabaseDto,
    examples: {
      of: UpdateDatabaseDto,
      bodies: { 'A parameter': { parameters: { max_connections: '200' } } },
    },
  })
  async update(@Param('id') ref: string, @Body() request: UpdateDatabaseDto) {
    return (await this.updates.update('database', ref, request)).answer(presentDatabase);
  }

  @Route('POST /databases/:id/stop', {
    id: 'Databases_stop',
    ...CHANGE,
    summary: 'Stop a database, and its replicas',
  })
  async stop(@Param('id') ref: string) {
    return answerStartOrStop(await this.datastores.setStopped('database', ref, true));
  }

  @Route('POST /databases/:id/start', {
    id: 'Databases_start',
    ...CHANGE,
    summary: 'Start a stopped database',
  })
  async start(@Param('id') ref: string) {
    return answerStartOrStop(await this.datastores.setStopped('database', ref, false));
  }

  @Route('POST /databases/:id/rotate-credentials', {
    id: 'Databases_rotate',
    ...CHANGE,
    summary: "Change a database's password",
    description:
      'The login that `connection` returns works at every moment. Open connections stay open. ' +
      'Groups that are bound to it replace their members, and the old login works until those have gone.',
  })
  async rotate(@Param('id') ref: string, @Body() { grace_seconds: grace }: RotateCredentialsDto) {
    return answerRotation(await this.datastores.rotateCredentials('database', ref, grace));
  }

  @Route('DELETE /databases/:id', {
    id: 'Databases_delete',
    isDestructive: true,
    ...CHANGE,
    summary: 'Delete a database, and its data',
    description:
      'Its snapshots are kept. With replicas or `deletion_protection`, the answer is 409.',
    access: 'db:delete',
  })
  async delete(@Param('id') ref: string) {
    return (await this.datastores.delete('database', ref)).answerDeletion('database');
  }
}
