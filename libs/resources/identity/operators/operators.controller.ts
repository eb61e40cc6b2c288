import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, PageQuery, Route } from '#platform';
import { presentQuota, QuotaDto, SetQuotaDto } from '../quotas/quota.dto.js';
import { Quotas } from '../quotas/quotas.js';
import { presentTenant, TenantDto } from '../tenants/tenant.dto.js';
import type { Tenant } from '../tenants/tenant.entity.js';
import { presentUser, UserDto } from '../users/user.dto.js';
import type { User } from '../users/user.entity.js';
import { GovernTenantDto, GovernUserDto } from './operator.dto.js';
import { OperatorsService } from './operators.service.js';

const presentInPersonalTenant = (user: User) => presentUser(user, user.homeTenantId, 'owner');

@ApiTags('Operators')
@CommandGroup('admin', { about: 'For operators: tenants, users, workers and their work' })
@Controller()
export class OperatorsController {
  constructor(
    private readonly operators: OperatorsService,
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

  @Route('GET /admin/users', {
    id: 'Operators_users',
    summary: 'List all users, each in their personal tenant',
    access: 'operator',
    returns: [UserDto],
  })
  async users(@Query() query: PageQuery) {
    return (await this.operators.listUsers(query)).map(presentInPersonalTenant);
  }

  @Route('PATCH /admin/users/:id', {
    id: 'Operators_setOperator',
    summary: "Grant or revoke the role of platform operator, by the user's id or email",
    access: 'operator',
    returns: UserDto,
  })
  async setOperator(@Param('id') ref: string, @Body() { is_operator }: GovernUserDto) {
    return presentInPersonalTenant(await this.operators.setOperator(ref, is_operator));
  }

  private async quotaOf(tenant: Tenant) {
    return presentQuota(tenant, await this.quotas.used(tenant.id));
  }
}
