import { Flag, OneOf } from '#platform';
import { PLANS, TENANT_STATUSES } from '../tenants/tenant.entity.js';
import type { Tenant } from '../tenants/tenant.entity.js';

export class GovernTenantDto {
  @OneOf('Only a label. It sets no limit.', PLANS, { optional: true }) plan?: Tenant['plan'];
  @OneOf('A suspended tenant is read-only, and its workloads keep running.', TENANT_STATUSES, {
    optional: true,
  })
  status?: Tenant['status'];
}

export class GovernUserDto {
  @Flag('Whether the user may use the routes under /admin.') is_operator!: boolean;
}
