import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { AccountKeys } from './account-keys.js';
import {
  AccountKeyDto,
  CreateAccountKeyDto,
  CreateServiceAccountDto,
  presentAccount,
  presentAccountKey,
  ServiceAccountDto,
  UpdateServiceAccountDto,
} from './service-account.dto.js';
import { ServiceAccountsService } from './service-accounts.service.js';

@ApiTags('Service accounts')
@CommandGroup('service-account', { about: 'Identities for programs' })
@Controller()
export class ServiceAccountsController {
  constructor(
    private readonly accounts: ServiceAccountsService,
    private readonly keys: AccountKeys,
  ) {}

  @Route('POST /service-accounts', {
    id: 'ServiceAccounts_create',
    summary: 'Make a service account, with an API key',
    description: 'The account belongs to the tenant, and works on when you have left it.',
    access: 'account:create',
    status: 201,
    returns: ServiceAccountDto,
    examples: {
      of: CreateServiceAccountDto,
      bodies: {
        'Reads instances': { name: 'monitor', grants: [{ permission: 'instance:read' }] },
        'Uses one queue': {
          name: 'order-worker',
          grants: [{ permission: 'queue:write', resource: 'jobs' }],
        },
      },
    },
  })
  async create(@Body() request: CreateServiceAccountDto) {
    const account = await this.accounts.create(request);
    return presentAccount(account, (await this.keys.issue(account, { type: 'api' })).secret);
  }

  @Route('GET /service-accounts', {
    id: 'ServiceAccounts_list',
    summary: 'List service accounts',
    access: 'account:read',
    returns: [ServiceAccountDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.accounts.list(query)).map((account) => presentAccount(account));
  }

  @Route('GET /service-accounts/:id', {
    id: 'ServiceAccounts_get',
    summary: 'Read a service account',
    access: 'account:read',
    returns: ServiceAccountDto,
  })
  async get(@Param('id') ref: string) {
    return presentAccount(await this.accounts.get(ref));
  }

  @Route('PATCH /service-accounts/:id', {
    id: 'ServiceAccounts_update',
    summary: "Replace a service account's grants",
    access: 'account:update',
    returns: ServiceAccountDto,
    examples: {
      of: UpdateServiceAccountDto,
      bodies: { 'Reads instances': { grants: [{ permission: 'instance:read' }] } },
    },
  })
  async update(@Param('id') ref: string, @Body() { grants }: UpdateServiceAccountDto) {
    return presentAccount(await this.accounts.update(ref, grants));
  }

  @Route('DELETE /service-accounts/:id', {
    id: 'ServiceAccounts_delete',
    isDestructive: true,
    summary: 'Delete a service account, and revoke its keys',
    access: 'account:delete',
    status: 204,
  })
  delete(@Param('id') ref: string) {
    return this.accounts.delete(ref);
  }

  @Route('POST /service-accounts/:id/keys', {
    id: 'ServiceAccounts_createKey',
    summary: 'Give a service account another key',
    description: 'You must hold each permission that the account has.',
    access: 'account:update',
    status: 201,
    returns: AccountKeyDto,
  })
  async createKey(@Param('id') ref: string, @Body() request: CreateAccountKeyDto) {
    const { row, secret } = await this.keys.issue(await this.accounts.lockForNewKey(ref), request);
    return presentAccountKey(row, secret);
  }

  @Route('GET /service-accounts/:id/keys', {
    id: 'ServiceAccounts_listKeys',
    summary: "List a service account's keys",
    access: 'account:read',
    returns: [AccountKeyDto],
  })
  async listKeys(@Param('id') ref: string, @Query() query: PageQuery) {
    const keys = await this.keys.page(await this.accounts.get(ref), query);
    return keys.map((key) => presentAccountKey(key));
  }

  @Route('DELETE /service-accounts/:id/keys/:key_id', {
    id: 'ServiceAccounts_revokeKey',
    isDestructive: true,
    summary: "Revoke a service account's key",
    access: 'account:update',
    status: 204,
  })
  async revokeKey(@Param('id') ref: string, @Param('key_id') keyId: string) {
    await this.keys.revoke(await this.accounts.get(ref), keyId);
  }
}
