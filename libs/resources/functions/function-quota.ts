import { ApiError } from '#platform';
import { CloudFunction } from './function.entity.js';

/** A function uses quota only while it has containers, but one container must be able to fit. */
export function assertFitsQuota(
  { cpus, memoryMb }: Pick<CloudFunction, 'cpus' | 'memoryMb'>,
  { maxVcpus, maxMemoryMb }: { maxVcpus: number; maxMemoryMb: number },
): void {
  if (cpus <= maxVcpus && memoryMb <= maxMemoryMb) return;
  throw new ApiError(
    'QUOTA_EXCEEDED',
    `This tenant's quota is ${maxVcpus} vCPUs and ${maxMemoryMb} MB of memory, and one ` +
      `container of this function needs ${cpus} and ${memoryMb}. Ask an operator to raise it.`,
    { quota: cpus > maxVcpus ? 'max_vcpus' : 'max_memory_mb' },
  );
}
