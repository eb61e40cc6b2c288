import { BYTES_PER_GB, BYTES_PER_MB } from '#platform';
import { INSTANCE_TYPES } from '#resources/instances';
import { ReplicaSet } from '../replica-set.entity.js';
import type { NewReplicaSet } from '../tiers/tier.js';

const DEFAULTS = {
  instanceType: 'basic-2',
  storageGb: 10,
  maxMemoryMb: 128,
  evictionPolicy: 'allkeys-lru',
};
const CACHE_OVERHEAD_MB = 64;

export type SizedSet = NewReplicaSet & Pick<ReplicaSet, 'storageGb' | 'cpus' | 'memoryMb'>;

/** The set with its defaults, and with the CPUs, memory and storage that each of its servers gets. */
export const withServerSize = (set: NewReplicaSet): SizedSet =>
  set.kind === 'cache' ? withCacheSize(set) : withDatabaseSize(set);

/** Redis forks to save its data, and keeps the old file on disk while it writes the new one. */
function withCacheSize(set: NewReplicaSet): SizedSet {
  const maxMemoryMb = set.maxMemoryMb ?? DEFAULTS.maxMemoryMb;
  const neededGb = Math.ceil((3 * maxMemoryMb * BYTES_PER_MB) / BYTES_PER_GB);
  return {
    ...set,
    maxMemoryMb,
    evictionPolicy: set.evictionPolicy ?? DEFAULTS.evictionPolicy,
    cpus: 1,
    memoryMb: 2 * maxMemoryMb + CACHE_OVERHEAD_MB,
    storageGb: Math.max(set.storageGb ?? neededGb, neededGb),
  };
}

function withDatabaseSize(set: NewReplicaSet): SizedSet {
  const instanceType = set.instanceType ?? DEFAULTS.instanceType;
  const type = INSTANCE_TYPES.find(({ id }) => id === instanceType);
  if (!type) throw new Error(`There is no instance type ${instanceType}`);
  const storageGb = set.storageGb ?? DEFAULTS.storageGb;
  return { ...set, instanceType, cpus: type.vcpus, memoryMb: type.memoryMb, storageGb };
}
