import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { PageQuery, Route } from '#platform';
import { CreateKeyDto, KeyDto, presentKey } from './api-key.dto.js';
import { KeysService } from './keys.service.js';

@ApiTags('API keys')
@Controller()
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Route('POST /auth/keys', {
    summary: 'Make an API key',
    description: 'It acts as you, with your role in each of your tenants.',
    access: 'self',
    status: 201,
    returns: KeyDto,
  })
  create(@Body() request: CreateKeyDto) {
    return this.keys.create(request);
  }

  @Route('GET /auth/keys', { summary: 'List your keys', access: 'self', returns: [KeyDto] })
  async list(@Query() query: PageQuery) {
    return (await this.keys.list(query)).map(presentKey);
  }

  @Route('DELETE /auth/keys/:id', { summary: 'Revoke a key', access: 'self', status: 204 })
  revoke(@Param('id') id: string) {
    return this.keys.revoke(id);
  }

  @Route('POST /auth/keys/:id/rotate', {
    summary: 'Replace a key with a new one',
    access: 'self',
    returns: KeyDto,
  })
  rotate(@Param('id') id: string) {
    return this.keys.rotate(id);
  }

  @Route('POST /auth/keys/:id/regenerate', {
    summary: 'The same as rotate',
    access: 'self',
    returns: KeyDto,
  })
  regenerate(@Param('id') id: string) {
    return this.keys.rotate(id);
  }
}
