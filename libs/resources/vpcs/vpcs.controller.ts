import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { CreateVpcDto, DeleteVpcQuery, presentVpc, RenameVpcDto, VpcDto } from './vpc.dto.js';
import { VpcsService } from './vpcs.service.js';

@ApiTags('VPCs')
@CommandGroup('vpc', { about: 'Private networks' })
@Controller()
export class VpcsController {
  constructor(private readonly vpcs: VpcsService) {}

  @Route('POST /vpcs', {
    id: 'Vpcs_create',
    summary: 'Make a VPC',
    description: 'A block that overlaps one in use is a 409, which names a free one.',
    access: 'vpc:create',
    status: 201,
    returns: VpcDto,
    waits: true,
    examples: {
      of: CreateVpcDto,
      bodies: {
        'Any free block': { name: 'staging' },
        'A block of your choice': { name: 'staging', cidr_block: '10.20.0.0/16' },
      },
    },
  })
  async create(@Body() request: CreateVpcDto) {
    return (await this.vpcs.create(request)).answer(presentVpc);
  }

  @Route('GET /vpcs', {
    id: 'Vpcs_list',
    summary: 'List VPCs',
    access: 'vpc:read',
    returns: [VpcDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.vpcs.list(query)).map(presentVpc);
  }

  @Route('GET /vpcs/:id', {
    id: 'Vpcs_get',
    summary: 'Show a VPC',
    access: 'vpc:read',
    returns: VpcDto,
  })
  async get(@Param('id') ref: string) {
    return presentVpc(await this.vpcs.get(ref));
  }

  @Route('PATCH /vpcs/:id', {
    id: 'Vpcs_rename',
    summary: 'Rename a VPC',
    access: 'vpc:update',
    returns: VpcDto,
  })
  async rename(@Param('id') ref: string, @Body() { name }: RenameVpcDto) {
    return presentVpc(await this.vpcs.rename(ref, name));
  }

  @Route('DELETE /vpcs/:id', {
    id: 'Vpcs_delete',
    isDestructive: true,
    summary: 'Delete a VPC and its subnets',
    description: 'A VPC in use is a 409 whose `details.used_by` lists what uses it.',
    access: 'vpc:delete',
    returns: MessageDto,
    waits: true,
  })
  async delete(@Param('id') ref: string, @Query() { force }: DeleteVpcQuery) {
    return (await this.vpcs.delete(ref, force)).answerDeletion('VPC');
  }
}
