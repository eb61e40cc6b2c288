import { Body, Controller, Header, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, MessageDto, PageQuery, Route } from '#platform';
import type { ExpectedVersion } from '#platform';
import {
  CreateSecretDto,
  NewVersionDto,
  OpenSecretDto,
  OpenSecretVersionDto,
  presentSecret,
  presentVersion,
  SecretDto,
  SecretVersionDto,
} from './secret.dto.js';
import { SecretsService } from './secrets.service.js';

const NotCached = () => Header('Cache-Control', 'no-store');

@ApiTags('Secrets')
@CommandGroup('secret', { about: 'Encrypted values' })
@Controller()
export class SecretsController {
  constructor(private readonly secrets: SecretsService) {}

  @Route('POST /secrets', {
    id: 'Secrets_create',
    summary: 'Store a secret',
    access: 'secret:create',
    status: 201,
    returns: SecretDto,
  })
  async create(@Body() request: CreateSecretDto) {
    return presentSecret(await this.secrets.create(request));
  }

  @Route('GET /secrets', {
    id: 'Secrets_list',
    summary: 'List secrets, without their values',
    access: 'secret:read',
    returns: [SecretDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.secrets.list(query)).map(presentSecret);
  }

  @Route('GET /secrets/:id', {
    id: 'Secrets_get',
    summary: "Read a secret's latest value",
    description: 'Each reading is in the audit log.',
    access: 'secret:read',
    returns: OpenSecretDto,
  })
  @NotCached()
  async get(@Param('id') ref: string): Promise<OpenSecretDto> {
    const { secret, value } = await this.secrets.read(ref);
    return { ...presentSecret(secret), value, encrypted_value: value };
  }

  @Route('DELETE /secrets/:id', {
    id: 'Secrets_delete',
    isDestructive: true,
    summary: 'Delete a secret that nothing uses, with all its versions',
    access: 'secret:delete',
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    await this.secrets.delete(ref);
    return { message: 'The secret is deleted.' };
  }

  @Route('POST /secrets/:id/versions', {
    id: 'Secrets_addVersion',
    summary: 'Give a secret a new value',
    description: 'An instance that follows the latest version gets it when it is next started.',
    access: 'secret:create',
    status: 201,
    returns: SecretVersionDto,
  })
  async addVersion(
    @Param('id') ref: string,
    @Body() { value }: NewVersionDto,
    @IfMatch() expected: ExpectedVersion,
  ) {
    return presentVersion(await this.secrets.addVersion(ref, value, expected));
  }

  @Route('GET /secrets/:id/versions', {
    id: 'Secrets_listVersions',
    summary: "List a secret's versions, newest first and without their values",
    access: 'secret:read',
    returns: [SecretVersionDto],
  })
  async listVersions(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.secrets.listVersions(ref, query)).map(presentVersion);
  }

  @Route('GET /secrets/:id/versions/:version', {
    id: 'Secrets_getVersion',
    summary: 'Read one version of a secret',
    access: 'secret:read',
    returns: OpenSecretVersionDto,
  })
  @NotCached()
  async getVersion(@Param('id') ref: string, @Param('version') version: string) {
    const { row, value } = await this.secrets.read(ref, version);
    return { ...presentVersion(row), value };
  }

  @Route('DELETE /secrets/:id/versions/:version', {
    id: 'Secrets_deleteVersion',
    isDestructive: true,
    summary: 'Delete an earlier version that nothing names',
    access: 'secret:delete',
    returns: MessageDto,
  })
  async deleteVersion(@Param('id') ref: string, @Param('version') version: string) {
    await this.secrets.deleteVersion(ref, version);
    return { message: 'The version is deleted.' };
  }
}
