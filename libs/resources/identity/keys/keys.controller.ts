import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { CreateKeyDto, KeyDto, presentKey } from './api-key.dto.js';
import { KeysService } from './keys.service.js';

@ApiTags('API keys')
@CommandGroup('key', { about: 'Your API keys' })
@Controller()
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Route('POST /auth/keys', {
    id: 'Keys_create',
    summary: 'Make an API key',
    description:
      'The key acts as you, with your role in each of your tenants, unless you limit it.',
    access: 'self',
    status: 201,
    returns: KeyDto,
  })
  create(@Body() request: CreateKeyDto) {
    return this.keys.create(request);
  }

  @Route('GET /auth/keys', {
    id: 'Keys_list',
    summary: 'List your keys',
    access: 'self',
    returns: [KeyDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.keys.list(query)).map(presentKey);
  }

  @Route('DELETE /auth/keys/:id', {
    id: 'Keys_revoke',
    isDestructive: true,
    summary: 'Revoke a key',
    access: 'self',
    status: 204,
  })
  revoke(@Param('id') id: string) {
    return this.keys.revoke(id);
  }

  @Route('POST /auth/keys/:id/rotate', {
    id: 'Keys_rotate',
    summary: 'Replace a key with a new one',
    access: 'self',
    returns: KeyDto,
  })
  rotate(@Param('id') id: string) {
    return this.keys.rotate(id);
  }

  @Route('POST /auth/keys/:id/regenerate', {
    id: 'Keys_regenerate',
    command: false,
    summary: 'The same as rotate',
    access: 'self',
    returns: KeyDto,
  })
  regenerate(@Param('id') id: string) {
    return this.keys.rotate(id);
  }
}
