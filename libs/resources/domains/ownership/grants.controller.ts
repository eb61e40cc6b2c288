import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { CreateGrantDto, DomainGrantDto, presentGrant } from './grant.dto.js';
import { GrantsService } from './grants.service.js';

@ApiTags('Operators')
@CommandGroup('domain-grant', { about: 'For operators: host names that need no DNS proof' })
@Controller()
export class GrantsController {
  constructor(private readonly grants: GrantsService) {}

  @Route('POST /admin/domain-grants', {
    id: 'DomainGrants_create',
    summary: 'Let one tenant use a host name, and the names under it',
    access: 'operator',
    status: 201,
    returns: DomainGrantDto,
  })
  async create(@Body() request: CreateGrantDto) {
    return presentGrant(await this.grants.create(request));
  }

  @Route('GET /admin/domain-grants', {
    id: 'DomainGrants_list',
    summary: 'List the grants of host names',
    access: 'operator',
    returns: [DomainGrantDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.grants.list(query)).map(presentGrant);
  }

  @Route('DELETE /admin/domain-grants/:id', {
    id: 'DomainGrants_delete',
    isDestructive: false,
    summary: 'Withdraw a grant',
    description: 'The domains that the tenant has made stay.',
    access: 'operator',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    await this.grants.delete(ref);
    return { message: 'The grant is deleted.' };
  }
}
