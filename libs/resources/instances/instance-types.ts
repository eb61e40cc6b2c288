import { BYTES_PER_GB, BYTES_PER_MB, invalidField, quote } from '#platform';

const type = (id: string, vcpus: number, memoryMb: number, diskGb: number, price: number) => ({
  id,
  vcpus,
  memoryMb,
  diskGb,
  price,
});

export type InstanceType = ReturnType<typeof type>;

/** Smallest first. */
export const INSTANCE_TYPES = [
  type('basic-1', 1, 512, 8, 0.005),
  type('basic-2', 1, 1024, 10, 0.01),
  type('standard-1', 2, 2048, 20, 0.02),
  type('standard-2', 2, 4096, 40, 0.04),
  type('standard-4', 4, 8192, 80, 0.08),
  type('performance-1', 4, 16_384, 160, 0.16),
  type('performance-2', 8, 32_768, 320, 0.32),
];

/** The limits of a type, unless the request gave its own. */
export function sizeOf(typeId: string, cpuLimit?: number, memoryLimit?: number) {
  const found = INSTANCE_TYPES.find(({ id }) => id === typeId);
  if (!found) throw invalidField('instance_type', `cannot be ${quote(typeId)}`);
  return {
    instanceType: typeId,
    cpuLimit: cpuLimit ?? null,
    memoryLimit: memoryLimit ?? null,
    cpus: cpuLimit ?? found.vcpus,
    memoryBytes: memoryLimit ?? found.memoryMb * BYTES_PER_MB,
  };
}

export function diskBytesOf({ instanceType }: { instanceType: string }): number {
  const found = INSTANCE_TYPES.find(({ id }) => id === instanceType);
  if (!found) throw new Error(`There is no instance type ${instanceType}`);
  return found.diskGb * BYTES_PER_GB;
}

/** What an instance of this size takes of the quota. */
export const amountsOf = ({ cpus, memoryBytes }: { cpus: number; memoryBytes: number }) => ({
  instances: 1,
  vcpus: cpus,
  memoryMb: Math.ceil(memoryBytes / BYTES_PER_MB),
});
