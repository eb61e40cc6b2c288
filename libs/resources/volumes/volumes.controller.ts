import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import {
  CreateVolumeDto,
  newVolumeOf,
  presentVolume,
  ResizeVolumeDto,
  UpdateVolumeDto,
  VolumeDto,
} from './volume.dto.js';
import { VolumesService } from './volumes.service.js';

@ApiTags('Volumes')
@CommandGroup('volume', { about: 'Disks' })
@Controller()
export class VolumesController {
  constructor(private readonly volumes: VolumesService) {}

  @Route('POST /volumes', {
    id: 'Volumes_create',
    summary: 'Make a volume',
    description: "Its whole size counts against the quota, and against the host's free space.",
    access: 'volume:create',
    status: 201,
    returns: VolumeDto,
    waits: true,
    examples: { of: CreateVolumeDto, bodies: { 'A disk': { name: 'data', size_gb: 1 } } },
  })
  async create(@Body() request: CreateVolumeDto) {
    return (await this.volumes.create(newVolumeOf(request))).answer(presentVolume);
  }

  @Route('GET /volumes', {
    id: 'Volumes_list',
    summary: 'List volumes',
    access: 'volume:read',
    returns: [VolumeDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.volumes.list(query)).map(presentVolume);
  }

  @Route('GET /volumes/:id', {
    id: 'Volumes_get',
    summary: 'Show a volume',
    access: 'volume:read',
    returns: VolumeDto,
  })
  async get(@Param('id') ref: string) {
    return presentVolume(await this.volumes.get(ref));
  }

  @Route('PATCH /volumes/:id', {
    id: 'Volumes_update',
    summary: "Change a volume's schedule of snapshots",
    description: 'Setting a schedule also needs `snapshot:create`.',
    access: 'volume:update',
    returns: VolumeDto,
  })
  async update(@Param('id') ref: string, @Body() request: UpdateVolumeDto) {
    return presentVolume(await this.volumes.setBackups(ref, request));
  }

  @Route('POST /volumes/:id/resize', {
    id: 'Volumes_resize',
    summary: 'Grow a volume',
    description:
      'Its instance goes on running, unless the volume is encrypted: then it is restarted.',
    access: 'volume:update',
    returns: VolumeDto,
    waits: true,
  })
  async resize(@Param('id') ref: string, @Body() { size_gb }: ResizeVolumeDto) {
    return (await this.volumes.resize(ref, size_gb)).answer(presentVolume);
  }

  @Route('DELETE /volumes/:id', {
    id: 'Volumes_delete',
    isDestructive: true,
    summary: 'Delete a volume, and its data',
    description: 'Its snapshots stay. A volume that is attached or being copied is a 400.',
    access: 'volume:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.volumes.delete(ref)).answerDeletion('volume');
  }
}
