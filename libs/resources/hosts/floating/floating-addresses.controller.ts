import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import {
  AddFloatingAddressDto,
  FloatingAddressDto,
  presentFloatingAddress,
} from './floating-address.dto.js';
import { FloatingAddressesService } from './floating-addresses.service.js';

@ApiTags('Operators')
@CommandGroup('floating-address', { about: 'For operators: addresses that move to a live host' })
@Controller()
export class FloatingAddressesController {
  constructor(private readonly addresses: FloatingAddressesService) {}

  @Route('POST /admin/floating-addresses', {
    id: 'FloatingAddresses_add',
    summary: 'Add an address that moves to a live host',
    description: 'Every published port answers on it, whichever host runs the resource.',
    status: 202,
    waits: true,
    access: 'operator',
    returns: FloatingAddressDto,
  })
  async add(@Body() request: AddFloatingAddressDto) {
    return (await this.addresses.add(request)).answer(presentFloatingAddress);
  }

  @Route('GET /admin/floating-addresses', {
    id: 'FloatingAddresses_list',
    summary: 'List floating addresses',
    access: 'operator',
    returns: [FloatingAddressDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.addresses.list(query)).map(presentFloatingAddress);
  }

  @Route('GET /admin/floating-addresses/:id', {
    id: 'FloatingAddresses_get',
    summary: 'Show a floating address, and the host that has it',
    access: 'operator',
    returns: FloatingAddressDto,
  })
  async get(@Param('id') ref: string) {
    return presentFloatingAddress(await this.addresses.get(ref));
  }

  @Route('DELETE /admin/floating-addresses/:id', {
    id: 'FloatingAddresses_remove',
    isDestructive: true,
    summary: 'Take a floating address off the hosts',
    waits: true,
    access: 'operator',
    returns: MessageDto,
  })
  async remove(@Param('id') ref: string) {
    return (await this.addresses.remove(ref)).answerDeletion('floating address');
  }
}
