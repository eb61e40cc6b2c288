import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { EXAMPLE_ID, PageQuery, Route } from '#platform';
import { presentSnapshot, SnapshotDto } from '#resources/snapshots';
import { CacheDto, presentCache, RestoreCacheDto } from '../caches/cache.dto.js';
import {
  CloneDatabaseDto,
  DatabaseDto,
  presentDatabase,
  RestoreDatabaseDto,
} from '../databases/database.dto.js';
import { BackupsService } from './backups.service.js';
import { RestoresService } from './restores.service.js';
import { SnapshotNoteDto } from './snapshot-note.dto.js';
import { RestoreWindowDto } from './restore-window.dto.js';

const TAKES_SNAPSHOT = {
  access: 'snapshot:create',
  status: 201,
  returns: SnapshotDto,
  waits: true,
} as const;
const CREATES_DATASTORE = { status: 201, waits: true } as const;

@ApiTags('Backups')
@Controller()
export class BackupsController {
  constructor(
    private readonly backups: BackupsService,
    private readonly restores: RestoresService,
  ) {}

  @Route('POST /databases/:id/snapshots', {
    id: 'Backups_snapshotDatabase',
    command: 'db snapshot',
    ...TAKES_SNAPSHOT,
    summary: 'Take a snapshot of a database',
    description: 'The snapshot is taken of the primary. While that is stopped, the answer is 409.',
  })
  async snapshotDatabase(@Param('id') ref: string, @Body() { description }: SnapshotNoteDto) {
    return (await this.backups.snapshot('database', ref, description)).answer(presentSnapshot);
  }

  @Route('GET /databases/:id/snapshots', {
    id: 'Backups_listOfDatabase',
    command: 'db snapshots',
    summary: "List a database's snapshots",
    access: 'snapshot:read',
    returns: [SnapshotDto],
  })
  async listOfDatabase(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.backups.list('database', ref, query)).map(presentSnapshot);
  }

  @Route('GET /databases/:id/restore-window', {
    id: 'Backups_restoreWindow',
    command: 'db restore-window',
    summary: 'Show the times that a database can be restored to',
    access: 'db:read',
    returns: RestoreWindowDto,
  })
  restoreWindow(@Param('id') ref: string) {
    return this.backups.restoreWindow(ref);
  }

  @Route('POST /databases/restore', {
    id: 'Backups_restoreDatabase',
    command: 'db restore',
    ...CREATES_DATASTORE,
    summary: 'Restore a snapshot, or a point in time, to a new database',
    description:
      'This also needs `snapshot:restore`. If the snapshot is damaged, the new database is FAILED.',
    access: 'db:create',
    returns: DatabaseDto,
    examples: {
      of: RestoreDatabaseDto,
      bodies: {
        'A snapshot': { name: 'restored', snapshot_id: EXAMPLE_ID },
        'A time': {
          name: 'restored',
          source_database_id: 'orders',
          restore_time: '2026-01-15T09:30:00Z',
        },
      },
    },
  })
  async restoreDatabase(@Body() request: RestoreDatabaseDto) {
    return (await this.restores.restore('database', request)).answer(presentDatabase);
  }

  @Route('POST /databases/:id/clone', {
    id: 'Backups_clone',
    command: 'db clone',
    ...CREATES_DATASTORE,
    summary: 'Copy a database to a new one',
    description:
      'Copies the database as it is now, or as it was at `restore_time`. This also needs `snapshot:restore`.',
    access: 'db:create',
    returns: DatabaseDto,
    examples: { of: CloneDatabaseDto, bodies: { 'As it is now': { name: 'staging' } } },
  })
  async clone(@Param('id') ref: string, @Body() request: CloneDatabaseDto) {
    return (await this.restores.clone(ref, request)).answer(presentDatabase);
  }

  @Route('POST /caches/:id/snapshots', {
    id: 'Backups_snapshotCache',
    command: 'cache snapshot',
    ...TAKES_SNAPSHOT,
    summary: 'Take a snapshot of a cache',
  })
  async snapshotCache(@Param('id') ref: string, @Body() { description }: SnapshotNoteDto) {
    return (await this.backups.snapshot('cache', ref, description)).answer(presentSnapshot);
  }

  @Route('GET /caches/:id/snapshots', {
    id: 'Backups_listOfCache',
    command: 'cache snapshots',
    summary: "List a cache's snapshots",
    access: 'snapshot:read',
    returns: [SnapshotDto],
  })
  async listOfCache(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.backups.list('cache', ref, query)).map(presentSnapshot);
  }

  @Route('POST /caches/restore', {
    id: 'Backups_restoreCache',
    command: 'cache restore',
    ...CREATES_DATASTORE,
    summary: 'Restore a snapshot to a new cache',
    description: 'It also needs `snapshot:restore`.',
    access: 'cache:create',
    returns: CacheDto,
  })
  async restoreCache(@Body() request: RestoreCacheDto) {
    return (await this.restores.restore('cache', request)).answer(presentCache);
  }
}
