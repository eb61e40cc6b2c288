import { ENGINES } from '#engines';
import { BYTES_PER_GB, BYTES_PER_MB, invalidField } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';
import type { NewReplicaSet } from '../tiers/tier.js';
import { restrictionOf } from './restrictions.js';
import type { Restricted } from './restrictions.js';
import type { Share } from './share.entity.js';

const STORAGE_GB = { field: 'allocated_storage', default: 1, max: 100 };
const MEMORY_MB = { field: 'memory_mb', default: 128, max: 1024 };

/**
 * A PostgreSQL session can make itself writable again, as it must in order to delete data. So a
 * database that goes on growing to this multiple of its size is refused logins.
 */
const NO_LOGINS_AT_MULTIPLE = 2;

function checkedSize(limit: typeof STORAGE_GB, requested?: number | null): number {
  const size = requested ?? limit.default;
  if (size <= limit.max) return size;
  throw invalidField(limit.field, `must be at most ${limit.max} in the shared tier, not ${size}`);
}

export function shareSizeOf({ kind, storageGb, maxMemoryMb }: NewReplicaSet) {
  if (kind === 'database') return { storageGb: checkedSize(STORAGE_GB, storageGb), memoryMb: 0 };
  const memoryMb = checkedSize(MEMORY_MB, maxMemoryMb);
  return { storageGb: 0, memoryMb, maxMemoryMb: memoryMb };
}

type SizeAndUsage = Pick<
  ReplicaSet,
  'kind' | 'engine' | 'storageGb' | 'memoryMb' | 'usedBytes' | 'isStopped'
>;

export const limitBytesOf = ({ storageGb, memoryMb }: SizeAndUsage): number =>
  storageGb * BYTES_PER_GB + memoryMb * BYTES_PER_MB;

/** What the tenant may do with a share, and why that is restricted. */
interface AllowedAccess {
  access: Share['access'];
  reason: string | null;
}

export function allowedAccessOf(
  set: SizeAndUsage,
  share: Restricted,
  serverRefusesWrites = false,
): AllowedAccess {
  if (set.isStopped) return { access: 'closed', reason: null };
  const bySize = accessBySize(set);
  const reasons = [
    ...share.restrictions.map(({ reason }) => reason),
    bySize.reason,
    serverRefusesWrites && 'Its shared server is out of memory, and refuses writes.',
  ];
  const reason = reasons.filter(Boolean).join(' ') || null;
  if (restrictionOf(share, 'no-logins')) return { access: 'closed', reason };
  return { access: restrictionOf(share, 'no-writes') ? 'full' : bySize.access, reason };
}

function accessBySize(set: SizeAndUsage): AllowedAccess {
  const usedFraction = (set.usedBytes ?? 0) / limitBytesOf(set);
  if (usedFraction <= 1) return { access: 'open', reason: null };
  if (set.kind === 'cache') {
    const reason = `It holds more than its ${set.memoryMb} MB, and takes only reads and deletes. Delete keys, or raise memory_mb.`;
    return { access: 'full', reason };
  }
  if (usedFraction > NO_LOGINS_AT_MULTIPLE) {
    const reason = `It holds more than twice its ${set.storageGb} GB, and takes no logins. Raise allocated_storage.`;
    return { access: 'closed', reason };
  }
  const reason = `It holds more than its ${set.storageGb} GB, and is read-only. Raise allocated_storage, or ${ENGINES[set.engine].shared?.howToFreeSpace ?? 'delete data'}.`;
  return { access: 'full', reason };
}
