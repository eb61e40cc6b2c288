import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { presentQuota, QuotaDto, SetQuotaDto } from '../quotas/quota.dto.js';
import { Quotas } from '../quotas/quotas.js';
import { presentTenant, TenantDto, TransferTenantDto } from '../tenants/tenant.dto.js';
import type { Tenant } from '../tenants/tenant.entity.js';
import { GovernTenantDto } from './operator.dto.js';
import { OperatorsService } from './operators.service.js';
import { TenantsService } from '../tenants/tenants.service.js';
import { TenantDeletion } from '../tenants/tenant-deletion.js';

@ApiTags('Operators')
@CommandGroup('admin', { about: 'For operators: tenants, users, workers and their work' })
@Controller()
export class OperatorsController {
  constructor(
    private readonly operators: OperatorsService,
    private readonly tenantsService: TenantsService,
    private readonly deletion: TenantDeletion,
    private readonly quotas: Quotas,
  ) {}

  @Route('GET /admin/tenants', {
    id: 'Operators_tenants',
    summary: 'List all tenants',
    access: 'operator',
    returns: [TenantDto],
  })
  async tenants(@Query() query: PageQuery) {
    return (await this.operators.listTenants(query)).map(presentTenant);
  }

  @Route('PATCH /admin/tenants/:id', {
    id: 'Operators_govern',
    command: 'admin update-tenant',
    summary: "Set a tenant's plan, or suspend it",
    access: 'operator',
    returns: TenantDto,
  })
  async updateTenant(@Param('id') ref: string, @Body() request: GovernTenantDto) {
    return presentTenant(await this.operators.updateTenant(ref, request));
  }

  @Route('GET /admin/tenants/:id/quota', {
    id: 'Operators_quota',
    summary: "Show any tenant's limits and use",
    access: 'operator',
    returns: QuotaDto,
  })
  async quota(@Param('id') ref: string) {
    return this.quotaOf(await this.operators.getTenant(ref));
  }

  @Route('PUT /admin/tenants/:id/quota', {
    id: 'Operators_setQuota',
    summary: "Set a tenant's limits",
    description:
      'A limit that is left out stays as it is. A limit below the present use only stops growth.',
    access: 'operator',
    returns: QuotaDto,
  })
  async setQuota(@Param('id') ref: string, @Body() request: SetQuotaDto) {
    return this.quotaOf(await this.operators.setQuota(ref, request));
  }

  @Route('POST /admin/tenants/:id/transfer', {
    id: 'Operators_transferTenant',
    isDestructive: true,
    summary: 'Hand any tenant over to any user',
    description: 'The former owner stays as an admin.',
    access: 'operator',
    returns: TenantDto,
  })
  async transferTenant(@Param('id') ref: string, @Body() { to }: TransferTenantDto) {
    const { id } = await this.operators.getTenant(ref);
    return presentTenant(await this.tenantsService.transfer(id, to));
  }

  @Route('DELETE /admin/tenants/:id', {
    id: 'Operators_deleteTenant',
    isDestructive: true,
    summary: 'Delete any tenant that has no resources, with its keys and its history',
    access: 'operator',
    status: 204,
  })
  async deleteTenant(@Param('id') ref: string) {
    await this.deletion.delete((await this.operators.getTenant(ref)).id);
  }

  private async quotaOf(tenant: Tenant) {
    return presentQuota(tenant, await this.quotas.used(tenant.id));
  }
}
