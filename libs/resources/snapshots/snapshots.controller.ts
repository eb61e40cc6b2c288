import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { presentVolume, VolumeDto } from '#resources/volumes';
import {
  CreateSnapshotDto,
  presentSnapshot,
  RestoreSnapshotDto,
  SnapshotDto,
} from './snapshot.dto.js';
import { SnapshotsService } from './snapshots.service.js';

@ApiTags('Snapshots')
@CommandGroup('snapshot', { about: 'Copies of volumes, databases and caches' })
@Controller()
export class SnapshotsController {
  constructor(private readonly snapshots: SnapshotsService) {}

  @Route('POST /snapshots', {
    id: 'Snapshots_create',
    summary: 'Take a snapshot of a volume',
    description: 'Writes to the volume wait while its disk is copied on the host.',
    access: 'snapshot:create',
    status: 201,
    returns: SnapshotDto,
    waits: true,
  })
  async create(@Body() request: CreateSnapshotDto) {
    return (await this.snapshots.create(request)).answer(presentSnapshot);
  }

  @Route('GET /snapshots', {
    id: 'Snapshots_list',
    summary: 'List snapshots',
    access: 'snapshot:read',
    returns: [SnapshotDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.snapshots.list(query)).map(presentSnapshot);
  }

  @Route('GET /snapshots/:id', {
    id: 'Snapshots_get',
    summary: 'Show a snapshot',
    access: 'snapshot:read',
    returns: SnapshotDto,
  })
  async get(@Param('id') id: string) {
    return presentSnapshot(await this.snapshots.get(id));
  }

  @Route('POST /snapshots/:id/restore', {
    id: 'Snapshots_restore',
    summary: 'Restore a snapshot into a new volume',
    description:
      'The volume is CREATING until the checksum has been checked, and ERROR if that fails. ' +
      'A snapshot that is not AVAILABLE is a 400.',
    access: 'snapshot:restore',
    status: 201,
    returns: VolumeDto,
    waits: true,
    examples: {
      of: RestoreSnapshotDto,
      bodies: { 'At its size': { new_volume_name: 'restored' } },
    },
  })
  async restore(@Param('id') id: string, @Body() request: RestoreSnapshotDto) {
    return (await this.snapshots.restore(id, request)).answer(presentVolume);
  }

  @Route('POST /snapshots/:id/verify', {
    id: 'Backups_verify',
    command: 'snapshot verify',
    summary: 'Verify a snapshot',
    description:
      'The snapshot is restored to a temporary disk or server. `verification` records the result.',
    access: 'snapshot:restore',
    returns: SnapshotDto,
    waits: true,
  })
  async verify(@Param('id') id: string) {
    return (await this.snapshots.verify(id)).answer(presentSnapshot);
  }

  @Route('DELETE /snapshots/:id', {
    id: 'Snapshots_delete',
    isDestructive: true,
    summary: 'Delete a snapshot',
    description: 'A snapshot that is being restored is a 409.',
    access: 'snapshot:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') id: string) {
    return (await this.snapshots.delete(id)).answerDeletion('snapshot');
  }
}
