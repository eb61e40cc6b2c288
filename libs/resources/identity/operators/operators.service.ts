import { Injectable } from '@nestjs/common';
import { changedFields, notFound } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import type { SetQuotaDto } from '../quotas/quota.dto.js';
import { Tenant } from '../tenants/tenant.entity.js';
import { TenantsStore } from '../tenants/tenants.store.js';
import type { GovernTenantDto } from './operator.dto.js';

const limitsOf = (tenant: Tenant): Required<SetQuotaDto> => ({
  max_instances: tenant.maxInstances,
  max_vcpus: tenant.maxVcpus,
  max_memory_mb: tenant.maxMemoryMb,
  max_storage_gb: tenant.maxStorageGb,
  clusters_allowed: tenant.areClustersAllowed,
});

/** What a platform operator does to tenants. Each change is in that tenant's audit log. */
@Injectable()
export class OperatorsService {
  constructor(
    private readonly tenants: TenantsStore,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  listTenants(query: PageQuery): Promise<Page<Tenant>> {
    return this.tenants.pageAll(query);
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
}
