import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import { presentQuota, QuotaDto } from '../quotas/quota.dto.js';
import { Quotas } from '../quotas/quotas.js';
import {
  CreateTenantDto,
  presentTenant,
  RenameTenantDto,
  TenantDto,
  TransferTenantDto,
} from './tenant.dto.js';
import { TenantsService } from './tenants.service.js';
import { TenantDeletion } from './tenant-deletion.js';

@ApiTags('Tenants')
@CommandGroup('tenant', { about: 'Your tenants, and their quotas' })
@Controller()
export class TenantsController {
  constructor(
    private readonly tenants: TenantsService,
    private readonly deletion: TenantDeletion,
    private readonly quotas: Quotas,
  ) {}

  @Route('POST /tenants', {
    id: 'Tenants_create',
    summary: 'Make a tenant, with you as its owner',
    access: 'tenant:create',
    status: 201,
    returns: TenantDto,
  })
  async create(@Body() request: CreateTenantDto) {
    return presentTenant(await this.tenants.create(request));
  }

  @Route('GET /tenants', {
    id: 'Tenants_list',
    summary: 'List your tenants',
    access: 'self',
    returns: [TenantDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.tenants.listOwn(query)).map(presentTenant);
  }

  @Route('GET /tenants/:id', {
    id: 'Tenants_get',
    summary: 'Show a tenant',
    access: 'tenant:read',
    tenantParam: 'id',
    returns: TenantDto,
  })
  async get() {
    return presentTenant(await this.tenants.current());
  }

  @Route('PATCH /tenants/:id', {
    id: 'Tenants_rename',
    summary: 'Rename a tenant',
    access: 'tenant:update',
    tenantParam: 'id',
    returns: TenantDto,
  })
  async rename(@Body() request: RenameTenantDto) {
    return presentTenant(await this.tenants.rename(request));
  }

  @Route('POST /tenants/:id/transfer', {
    id: 'Tenants_transfer',
    isDestructive: true,
    summary: 'Hand a tenant over to one of its members',
    description: 'Only its owner can, who then stays as an admin.',
    access: 'tenant:update',
    tenantParam: 'id',
    returns: TenantDto,
  })
  async transfer(@Body() { to }: TransferTenantDto) {
    return presentTenant(await this.tenants.handOver(to));
  }

  @Route('DELETE /tenants/:id', {
    id: 'Tenants_delete',
    isDestructive: true,
    summary: 'Delete a tenant, with its keys and its history',
    description:
      'Only its owner can. While it has resources, a 409 lists them in `details.resources`.',
    access: 'tenant:delete',
    tenantParam: 'id',
    status: 204,
  })
  delete() {
    return this.deletion.deleteOwn();
  }

  @Route('POST /tenants/:id/switch', {
    id: 'Tenants_makeDefault',
    summary: 'Make a tenant your default',
    description: 'Later logins get a key in it. A key keeps the tenant that it was made in.',
    access: 'self',
    tenantParam: 'id',
    returns: MessageDto,
  })
  async makeDefault() {
    await this.tenants.makeDefault();
    return { message: 'Your next login starts in this tenant. Until then, send X-Tenant-ID.' };
  }

  @Route('GET /tenants/:id/quota', {
    id: 'Tenants_quota',
    summary: "Show a tenant's limits and use",
    access: 'tenant:read',
    tenantParam: 'id',
    returns: QuotaDto,
  })
  async quota() {
    const tenant = await this.tenants.current();
    return presentQuota(tenant, await this.quotas.used(tenant.id));
  }
}
