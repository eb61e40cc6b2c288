import { EXAMPLE_ID, Flag, Int, Out } from '#platform';
import type { Tenant } from '../tenants/tenant.entity.js';
import type { Amounts } from './quotas.js';

const LIMIT = { min: 0, max: 1_000_000_000, optional: true };

export class SetQuotaDto {
  @Int('The most instances that the tenant may have.', 50, LIMIT) max_instances?: number;
  @Int('The most vCPUs that the tenant may use in all.', 100, LIMIT) max_vcpus?: number;
  @Int('The most memory that the tenant may use in all.', 204_800, LIMIT) max_memory_mb?: number;
  @Int('The most storage that the tenant may use in all.', 2000, LIMIT) max_storage_gb?: number;
  @Flag('Lets the tenant create clusters, whose nodes can reach the host.', { optional: true })
  clusters_allowed?: boolean;
}

export class QuotaDto {
  @Out('Whose quota it is.', EXAMPLE_ID) tenant_id!: string;
  @Out('The limit on instances.', 10) max_instances!: number;
  @Out('Instances, running or not.', 2) used_instances!: number;
  @Out('The limit on vCPUs.', 20) max_vcpus!: number;
  @Out('The vCPUs in use.', 2.5) used_vcpus!: number;
  @Out('The limit on memory.', 40_960) max_memory_mb!: number;
  @Out('The memory in use.', 2048) used_memory_mb!: number;
  @Out('The limit on storage.', 500) max_storage_gb!: number;
  @Out('The storage in use, rounded up.', 0) used_storage_gb!: number;
  @Out('Whether the tenant may create clusters.', false) clusters_allowed!: boolean;
}

export const presentQuota = (tenant: Tenant, used: Amounts): QuotaDto => ({
  tenant_id: tenant.id,
  max_instances: tenant.maxInstances,
  used_instances: used.instances,
  max_vcpus: tenant.maxVcpus,
  used_vcpus: used.vcpus,
  max_memory_mb: tenant.maxMemoryMb,
  used_memory_mb: used.memoryMb,
  max_storage_gb: tenant.maxStorageGb,
  used_storage_gb: Math.ceil(used.storageGb),
  clusters_allowed: tenant.areClustersAllowed,
});
