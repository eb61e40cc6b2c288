import { Injectable } from '@nestjs/common';
import { ApiError, currentActor, Hooks } from '#platform';
import type { Hook } from '#platform';
import { Tenant } from '../tenants/tenant.entity.js';
import { TenantsStore } from '../tenants/tenants.store.js';

export interface Amounts {
  instances: number;
  vcpus: number;
  memoryMb: number;
  storageGb: number;
}

/** Each handler answers how much of a tenant's quota its own kind of resource holds. */
export const QUOTA_USAGE: Hook<[tenantId: string], Partial<Amounts>> = { name: 'quota usage' };

const LIMITS = [
  { amount: 'instances', column: 'maxInstances', field: 'max_instances', unit: 'instances' },
  { amount: 'vcpus', column: 'maxVcpus', field: 'max_vcpus', unit: 'vCPUs' },
  { amount: 'memoryMb', column: 'maxMemoryMb', field: 'max_memory_mb', unit: 'MB of memory' },
  { amount: 'storageGb', column: 'maxStorageGb', field: 'max_storage_gb', unit: 'GB of storage' },
] as const;

/** Sums of fractions of a core are not exact. */
const rounded = (amount: number) => Math.round(amount * 1000) / 1000;

/** Use is summed from the resources' own rows each time, so there is no counter to go wrong. */
@Injectable()
export class Quotas {
  constructor(
    private readonly tenants: TenantsStore,
    private readonly hooks: Hooks,
  ) {}

  async used(tenantId: string): Promise<Amounts> {
    const total: Amounts = { instances: 0, vcpus: 0, memoryMb: 0, storageGb: 0 };
    for (const part of await this.hooks.call(QUOTA_USAGE, tenantId)) {
      for (const { amount } of LIMITS) total[amount] = rounded(total[amount] + (part[amount] ?? 0));
    }
    return total;
  }

  /**
   * Makes the tenant's other requests for quota wait. Take this lock before any resource's lock.
   */
  lock(): Promise<Tenant> {
    return this.tenants.lock(currentActor().tenantId);
  }

  /**
   * Throws unless `more` fits in the quota. The rows that use it must be written in this transaction.
   */
  async assertAvailable(more: Partial<Amounts>): Promise<void> {
    const tenant = await this.lock();
    const inUse = await this.used(tenant.id);
    for (const { amount, column, field, unit } of LIMITS) {
      const limit = tenant[column];
      const used = inUse[amount];
      const requested = rounded(more[amount] ?? 0);
      if (requested <= 0 || rounded(used + requested) <= limit) continue;
      throw new ApiError(
        'QUOTA_EXCEEDED',
        `This tenant's quota is ${limit} ${unit}; it uses ${used}, and this needs ${requested} ` +
          `more. Delete something, or ask an operator to raise ${field}.`,
        { quota: field, limit, used, requested },
      );
    }
  }
}
