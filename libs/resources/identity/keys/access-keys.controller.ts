import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { AccessKeyDto, CreateAccessKeyDto, presentAccessKey } from './access-key.dto.js';
import { AccessKeysService } from './access-keys.service.js';

@ApiTags('API keys')
@CommandGroup('access-key', { about: "Your keys for AWS's clients" })
@Controller()
export class AccessKeysController {
  constructor(private readonly keys: AccessKeysService) {}

  @Route('POST /auth/access-keys', {
    id: 'AccessKeys_create',
    summary: "Make an access key, for AWS's clients",
    description: 'The key acts as you, with your role, in the tenant that it is made in.',
    access: 'self',
    status: 201,
    returns: AccessKeyDto,
  })
  create(@Body() request: CreateAccessKeyDto) {
    return this.keys.create(request);
  }

  @Route('GET /auth/access-keys', {
    id: 'AccessKeys_list',
    summary: 'List your access keys',
    access: 'self',
    returns: [AccessKeyDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.keys.list(query)).map(presentAccessKey);
  }

  @Route('DELETE /auth/access-keys/:id', {
    id: 'AccessKeys_revoke',
    isDestructive: true,
    summary: 'Revoke an access key, by its `id` or its `access_key_id`',
    access: 'self',
    status: 204,
  })
  revoke(@Param('id') ref: string) {
    return this.keys.revoke(ref);
  }
}
