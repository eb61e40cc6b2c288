import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { PageQuery, Route } from '#platform';
import { HostDto, presentHost } from './host.dto.js';
import { HostsService } from './hosts.service.js';

@ApiTags('Operators')
@Controller()
export class HostsController {
  constructor(private readonly hosts: HostsService) {}

  @Route('GET /admin/hosts', { summary: 'List hosts', access: 'operator', returns: [HostDto] })
  async list(@Query() query: PageQuery) {
    return (await this.hosts.list(query)).map(presentHost);
  }
}
