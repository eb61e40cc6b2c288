import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { AssociateDto, ElasticIpDto, presentElasticIp } from './elastic-ip.dto.js';
import { ElasticIpsService } from './elastic-ips.service.js';

const MOVE = { access: 'eip:associate', returns: ElasticIpDto, waits: true } as const;

@ApiTags('Elastic IPs')
@CommandGroup('elastic-ip', { about: 'Addresses that move between instances' })
@Controller()
export class ElasticIpsController {
  constructor(private readonly ips: ElasticIpsService) {}

  @Route('POST /elastic-ips', {
    id: 'ElasticIps_allocate',
    summary: "Take an address from the operator's pool",
    access: 'eip:allocate',
    status: 201,
    returns: ElasticIpDto,
  })
  async allocate() {
    return presentElasticIp(await this.ips.allocate());
  }

  @Route('GET /elastic-ips', {
    id: 'ElasticIps_list',
    summary: 'List elastic IPs',
    access: 'eip:read',
    returns: [ElasticIpDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.ips.list(query)).map(presentElasticIp);
  }

  @Route('GET /elastic-ips/:id', {
    id: 'ElasticIps_get',
    summary: 'Show an elastic IP',
    access: 'eip:read',
    returns: ElasticIpDto,
  })
  async get(@Param('id') id: string) {
    return presentElasticIp(await this.ips.get(id));
  }

  @Route('POST /elastic-ips/:id/associate', {
    id: 'ElasticIps_associate',
    summary: 'Forward an elastic IP to an instance',
    description:
      "Each container port of the instance's `ports` is opened on the address, under the same " +
      'number. An address or an instance that is associated already is a 409.',
    ...MOVE,
  })
  async associate(@Param('id') id: string, @Body() { instance_id }: AssociateDto) {
    return (await this.ips.associate(id, instance_id)).answer(presentElasticIp);
  }

  @Route('POST /elastic-ips/:id/disassociate', {
    id: 'ElasticIps_disassociate',
    summary: 'Take an elastic IP from its instance',
    description: 'Its connections are cut. An address that is not associated is a 400.',
    ...MOVE,
  })
  async disassociate(@Param('id') id: string) {
    return (await this.ips.disassociate(id)).answer(presentElasticIp);
  }

  @Route('DELETE /elastic-ips/:id', {
    id: 'ElasticIps_release',
    isDestructive: true,
    summary: 'Give an elastic IP back to the pool',
    description: 'An address that is associated is a 409.',
    access: 'eip:release',
    returns: MessageDto,
    waits: true,
  })
  async release(@Param('id') id: string) {
    return (await this.ips.release(id)).answerDeletion('elastic IP');
  }
}
