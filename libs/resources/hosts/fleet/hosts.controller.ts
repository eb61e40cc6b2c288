import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { FleetService } from './fleet.service.js';
import { AddHostDto, UpdateHostDto } from './host-request.dto.js';
import {
  HostDto,
  HostPlacementDto,
  presentHost,
  presentPlacement,
  ResidentDto,
} from './host.dto.js';

@ApiTags('Operators')
@CommandGroup('host', { about: 'For operators: Docker hosts' })
@Controller()
export class HostsController {
  constructor(private readonly fleet: FleetService) {}

  @Route('POST /admin/hosts', {
    id: 'Hosts_add',
    summary: 'Add a Docker host',
    description: 'The host is given the system images, and joins the others in a Swarm.',
    status: 202,
    waits: true,
    access: 'operator',
    returns: HostDto,
  })
  async add(@Body() request: AddHostDto) {
    return (await this.fleet.add(request)).answer(presentHost);
  }

  @Route('GET /admin/hosts', {
    id: 'Hosts_list',
    summary: 'List hosts',
    access: 'operator',
    returns: [HostDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.fleet.list(query)).map(presentHost);
  }

  @Route('GET /admin/hosts/:id', {
    id: 'Hosts_get',
    summary: 'Show a host',
    access: 'operator',
    returns: HostDto,
  })
  async get(@Param('id') ref: string) {
    return presentHost(await this.fleet.get(ref));
  }

  @Route('PATCH /admin/hosts/:id', {
    id: 'Hosts_update',
    summary: 'Change a host, or its credentials',
    status: 202,
    waits: true,
    access: 'operator',
    returns: HostDto,
  })
  async update(@Param('id') ref: string, @Body() request: UpdateHostDto) {
    return (await this.fleet.update(ref, request)).answer(presentHost);
  }

  @Route('GET /admin/hosts/:id/placements', {
    id: 'Hosts_placements',
    summary: 'List the resources that are placed on a host',
    access: 'operator',
    returns: [HostPlacementDto],
  })
  async placements(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.fleet.placementsOn(ref, query)).map(presentPlacement);
  }

  @Route('GET /admin/hosts/:id/residents', {
    id: 'Hosts_residents',
    replacedBy: 'GET /admin/hosts/:id/placements',
    summary: 'List the resources that are placed on a host',
    access: 'operator',
    returns: [ResidentDto],
  })
  residents(@Param('id') ref: string, @Query() query: PageQuery) {
    return this.placements(ref, query);
  }

  @Route('POST /admin/hosts/:id/cordon', {
    id: 'Hosts_cordon',
    summary: 'Give a host no new work',
    access: 'operator',
    returns: HostDto,
  })
  async cordon(@Param('id') ref: string) {
    return presentHost(await this.fleet.setScheduling(ref, 'cordoned'));
  }

  @Route('POST /admin/hosts/:id/drain', {
    id: 'Hosts_drain',
    summary: 'Cordon a host, and move what can be moved',
    description:
      "A resource that would lose files by moving stays, and is listed among the host's placements.",
    access: 'operator',
    returns: HostDto,
  })
  async drain(@Param('id') ref: string) {
    return presentHost(await this.fleet.setScheduling(ref, 'draining'));
  }

  @Route('POST /admin/hosts/:id/uncordon', {
    id: 'Hosts_uncordon',
    summary: 'End a cordon or a drain',
    access: 'operator',
    returns: HostDto,
  })
  async uncordon(@Param('id') ref: string) {
    return presentHost(await this.fleet.setScheduling(ref, 'open'));
  }

  @Route('POST /admin/hosts/:id/accept-engine', {
    id: 'Hosts_acceptEngine',
    isDestructive: true,
    summary: "Take the engine at `DOCKER_HOST` as the first host's",
    description: "The host's resources are made anew on that engine, without their files.",
    status: 202,
    waits: true,
    access: 'operator',
    returns: HostDto,
  })
  async acceptEngine(@Param('id') ref: string) {
    return (await this.fleet.acceptEngine(ref)).answer(presentHost);
  }

  @Route('DELETE /admin/hosts/:id', {
    id: 'Hosts_remove',
    isDestructive: true,
    summary: 'Remove a host that has nothing on it',
    waits: true,
    access: 'operator',
    returns: MessageDto,
  })
  async remove(@Param('id') ref: string) {
    return (await this.fleet.remove(ref)).answerDeletion('host');
  }
}
