import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { ApiError, Database, namedLike, notFound, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import type { SetQuotaDto } from '../quotas/quota.dto.js';
import { Tenant } from '../tenants/tenant.entity.js';
import { userNamed } from '../users/user-ref.js';
import { User } from '../users/user.entity.js';
import type { GovernTenantDto } from './operator.dto.js';

/** What a platform operator does to tenants and users. It shows in that tenant's audit log. */
@Injectable()
export class OperatorsService {
  constructor(
    private readonly db: Database,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  tenants(query: PageQuery): Promise<Page<Tenant>> {
    return pageOf(this.db.unscoped(Tenant), query);
  }

  users(query: PageQuery): Promise<Page<User>> {
    return pageOf(this.db.unscoped(User), query);
  }

  /** By id or slug. */
  async tenant(given: string): Promise<Tenant> {
    const ref = given.trim();
    const which = isUUID(ref, 'loose') ? { id: ref } : { slug: namedLike(ref) };
    const tenant = await this.db.unscoped(Tenant).findOneBy(which);
    if (!tenant) throw notFound('tenant', ref);
    return tenant;
  }

  setQuota(ref: string, quota: SetQuotaDto): Promise<Tenant> {
    return this.change(ref, 'tenant.set_quota', quota, {
      maxInstances: quota.max_instances,
      maxVcpus: quota.max_vcpus,
      maxMemoryMb: quota.max_memory_mb,
      maxStorageGb: quota.max_storage_gb,
      areClustersAllowed: quota.clusters_allowed,
    });
  }

  govern(ref: string, request: GovernTenantDto): Promise<Tenant> {
    this.callers.forgetAll();
    return this.change(ref, 'tenant.update', request, request);
  }

  /** By id or email. */
  async setOperator(ref: string, isOperator: boolean): Promise<User> {
    await this.db.lock('operators');
    const users = this.db.unscoped(User);
    const user = await users.findOneBy(userNamed(ref));
    if (!user) throw notFound('user', ref);
    await users.update(user.id, { isOperator });
    if (!(await users.existsBy({ isOperator: true }))) {
      throw new ApiError('CONFLICT', 'This is the last operator. Appoint another first.');
    }
    const subject = { id: user.id, tenantId: user.homeTenantId };
    await this.history.record('user.set_operator', subject, { is_operator: isOperator });
    this.callers.forgetAll();
    return users.findOneByOrFail({ id: user.id });
  }

  private async change(
    ref: string,
    action: `tenant.${string}`,
    request: object,
    fields: Partial<Tenant>,
  ): Promise<Tenant> {
    const { id } = await this.tenant(ref);
    await this.db.unscoped(Tenant).update(id, { ...fields, updatedAt: new Date() });
    await this.history.record(action, { id, tenantId: id }, { ...request });
    return this.tenant(id);
  }
}
