import { Injectable } from '@nestjs/common';
import { ApiError, changedFields, Database, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import type { SetQuotaDto } from '../quotas/quota.dto.js';
import { Tenant } from '../tenants/tenant.entity.js';
import { TenantsStore } from '../tenants/tenants.store.js';
import { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import type { GovernTenantDto } from './operator.dto.js';

const limitsOf = (tenant: Tenant): Required<SetQuotaDto> => ({
  max_instances: tenant.maxInstances,
  max_vcpus: tenant.maxVcpus,
  max_memory_mb: tenant.maxMemoryMb,
  max_storage_gb: tenant.maxStorageGb,
  clusters_allowed: tenant.areClustersAllowed,
});

/** What a platform operator does to tenants and users. Each change is in that tenant's audit log. */
@Injectable()
export class OperatorsService {
  constructor(
    private readonly db: Database,
    private readonly tenants: TenantsStore,
    private readonly users: UsersStore,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  listTenants(query: PageQuery): Promise<Page<Tenant>> {
    return this.tenants.pageAll(query);
  }

  listUsers(query: PageQuery): Promise<Page<User>> {
    return this.users.pageAll(query);
  }

  /** @param given an id or a slug. */
  async getTenant(given: string): Promise<Tenant> {
    const ref = given.trim();
    const tenant = await this.tenants.findByIdOrSlug(ref);
    if (!tenant) throw notFound('tenant', ref);
    return tenant;
  }

  async setQuota(ref: string, quota: SetQuotaDto): Promise<Tenant> {
    const tenant = await this.getTenant(ref);
    const { id } = tenant;
    await this.tenants.update(id, {
      maxInstances: quota.max_instances,
      maxVcpus: quota.max_vcpus,
      maxMemoryMb: quota.max_memory_mb,
      maxStorageGb: quota.max_storage_gb,
      areClustersAllowed: quota.clusters_allowed,
    });
    const updated = await this.getTenant(id);
    const changes = changedFields(limitsOf(tenant), limitsOf(updated));
    await this.history.record('tenant.set_quota', { id, tenantId: id }, { ...quota, changes });
    return updated;
  }

  async updateTenant(ref: string, request: GovernTenantDto): Promise<Tenant> {
    this.callers.clearCache();
    const { id, plan, status } = await this.getTenant(ref);
    await this.tenants.update(id, request);
    const updated = await this.getTenant(id);
    const changes = changedFields({ plan, status }, { plan: updated.plan, status: updated.status });
    await this.history.record('tenant.update', { id, tenantId: id }, { ...request, changes });
    return updated;
  }

  /** @param ref the user's id or email. */
  async setOperator(ref: string, isOperator: boolean): Promise<User> {
    await this.db.lock('operators');
    const user = await this.users.findByIdOrEmail(ref);
    if (!user) throw notFound('user', ref);
    await this.users.setOperator(user.id, isOperator);
    if (!(await this.users.hasOperator())) {
      throw new ApiError('CONFLICT', 'This is the last operator. Appoint another first.');
    }

    const subject = { id: user.id, tenantId: user.homeTenantId };
    const after = { is_operator: isOperator };
    const changes = changedFields({ is_operator: user.isOperator }, after);
    await this.history.record('user.set_operator', subject, { ...after, changes });
    this.callers.clearCache();
    return this.users.get(user.id);
  }
}
