import { BYTES_PER_GB, BYTES_PER_MB, invalidField } from '#platform';
import { INSTANCE_TYPES } from '#resources/instances';
import type { Datastore, FormerSize } from '../datastore.entity.js';
import { ReplicaSet } from '../replica-set.entity.js';
import type { NewReplicaSet } from '../tiers/tier.js';
import { bytesOf, ENGINES } from '#engines';

const DEFAULTS = {
  instanceType: 'basic-2',
  storageGb: 10,
  maxMemoryMb: 128,
  evictionPolicy: 'allkeys-lru',
};
const CACHE_OVERHEAD_MB = 64;
/** Of a server's memory. Its connections need the rest. */
const MAX_BUFFER_SHARE = 0.75;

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

function typeOf({ instanceType }: NewReplicaSet) {
  const type = INSTANCE_TYPES.find(({ id }) => id === (instanceType ?? DEFAULTS.instanceType));
  if (!type) throw new Error(`There is no instance type ${instanceType}`);
  return type;
}

function withDatabaseSize(set: NewReplicaSet): SizedSet {
  const type = typeOf(set);
  const storageGb = set.storageGb ?? DEFAULTS.storageGb;
  return { ...set, instanceType: type.id, cpus: type.vcpus, memoryMb: type.memoryMb, storageGb };
}

/** Refuses a smaller type that cannot hold the database's data, or the buffer that its parameters ask for. */
export function assertFitsIn(next: SizedSet, current: ReplicaSet): void {
  if (next.memoryMb >= current.memoryMb) return;
  const { id, diskGb, memoryMb } = typeOf(next);
  const usedGb = (current.usedBytes ?? 0) / BYTES_PER_GB;
  if (usedGb > diskGb) {
    const fault = `cannot be ${id}, which is for up to ${diskGb} GB of data: it has ${usedGb.toFixed(1)} GB`;
    throw invalidField('instance_type', fault);
  }
  const { buffer } = ENGINES[next.engine];
  const size = buffer && next.parameters?.[buffer.parameter];
  if (size && bytesOf(size, buffer.unitBytes) > MAX_BUFFER_SHARE * memoryMb * BYTES_PER_MB) {
    const fault = `cannot be ${id}, whose ${memoryMb} MB are too few for a ${buffer.parameter} of ${size}. Lower that too`;
    throw invalidField('instance_type', fault);
  }
}

export function assertGrowthCapFits({ storageGb }: SizedSet, capGb?: number | null): void {
  if (!capGb || capGb >= storageGb) return;
  throw invalidField(
    'max_allocated_storage',
    `must be 0, or at least its ${storageGb} GB, not ${capGb}`,
  );
}

/** What a member's server runs with until it is restarted, or null if that is the size that is wanted. */
export function formerSizeOf(
  member: Datastore,
  set: ReplicaSet,
  next: SizedSet,
): FormerSize | null {
  const { instanceType, cpus, memoryMb } = member.formerSize ?? set;
  const isOver = member.status === 'STOPPED' || instanceType === next.instanceType;
  return isOver ? null : { instanceType, cpus, memoryMb };
}
