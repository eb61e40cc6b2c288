import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { CreateSubnetDto, presentSubnet, SubnetDto } from './subnet.dto.js';
import { SubnetsService } from './subnets.service.js';

@ApiTags('Subnets')
@CommandGroup('subnet', { about: "Ranges of a VPC's addresses" })
@Controller()
export class SubnetsController {
  constructor(private readonly subnets: SubnetsService) {}

  @Route('POST /vpcs/:id/subnets', {
    id: 'Subnets_create',
    summary: "Set aside a range of a VPC's addresses",
    description: 'Subnets of one VPC reach each other.',
    access: 'vpc:update',
    status: 201,
    returns: SubnetDto,
  })
  async create(@Param('id') vpc: string, @Body() request: CreateSubnetDto) {
    return presentSubnet(await this.subnets.create(vpc, request));
  }

  @Route('GET /vpcs/:id/subnets', {
    id: 'Subnets_list',
    summary: "List a VPC's subnets",
    access: 'vpc:read',
    returns: [SubnetDto],
  })
  async list(@Param('id') vpc: string, @Query() query: PageQuery) {
    return (await this.subnets.list(vpc, query)).map(presentSubnet);
  }

  @Route('GET /subnets/:id', {
    id: 'Subnets_get',
    summary: 'Show a subnet',
    access: 'vpc:read',
    returns: SubnetDto,
  })
  async get(@Param('id') ref: string) {
    return presentSubnet(await this.subnets.get(ref));
  }

  @Route('DELETE /subnets/:id', {
    id: 'Subnets_delete',
    isDestructive: true,
    summary: 'Delete a subnet that is not in use',
    access: 'vpc:update',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    await this.subnets.delete(ref);
    return { message: 'The subnet is deleted.' };
  }
}
