import { BYTES_PER_GB, BYTES_PER_MB, invalidField } from '#platform';
import type { ReplicaSet } from '../replica-set.entity.js';
import type { Draft } from '../tier.js';
import { restrictionOf } from './restrictions.js';
import type { Restricted } from './restrictions.js';
import type { Share } from './share.entity.js';

const STORAGE_GB = { field: 'allocated_storage', usual: 1, most: 100 };
const MEMORY_MB = { field: 'memory_mb', usual: 128, most: 1024 };
/** A PostgreSQL session can make itself writable again, as it must in order to delete. */
const LOCKED_OUT_AT_TIMES = 2;

function within({ field, usual, most }: typeof STORAGE_GB, asked?: number | null): number {
  if ((asked ?? usual) <= most) return asked ?? usual;
  throw invalidField(field, `must be at most ${most} in the shared tier, not ${asked ?? usual}`);
}

export function sizeOf({ kind, storageGb, maxMemoryMb }: Draft['set']) {
  if (kind === 'database') return { storageGb: within(STORAGE_GB, storageGb), memoryMb: 0 };
  const memoryMb = within(MEMORY_MB, maxMemoryMb);
  return { storageGb: 0, memoryMb, maxMemoryMb: memoryMb };
}

type Measured = Pick<ReplicaSet, 'kind' | 'storageGb' | 'memoryMb' | 'usedBytes' | 'isStopped'>;

export const limitBytesOf = ({ storageGb, memoryMb }: Measured): number =>
  storageGb * BYTES_PER_GB + memoryMb * BYTES_PER_MB;

/** What its tenant may do, and why that is not everything. */
interface Allowance {
  access: Share['access'];
  reason: string | null;
}

export function allowanceOf(
  set: Measured,
  share: Restricted,
  serverRefusesWrites = false,
): Allowance {
  if (set.isStopped) return { access: 'closed', reason: null };
  const bySize = allowanceBySize(set);
  const reasons = [
    ...share.restrictions.map(({ reason }) => reason),
    bySize.reason,
    serverRefusesWrites && 'Its shared server is out of memory, and refuses writes.',
  ];
  const reason = reasons.filter(Boolean).join(' ') || null;
  if (restrictionOf(share, 'no-logins')) return { access: 'closed', reason };
  return { access: restrictionOf(share, 'no-writes') ? 'full' : bySize.access, reason };
}

function allowanceBySize(set: Measured): Allowance {
  const fullness = (set.usedBytes ?? 0) / limitBytesOf(set);
  if (fullness <= 1) return { access: 'open', reason: null };
  if (set.kind === 'cache') {
    const reason = `It holds more than its ${set.memoryMb} MB, and takes only reads and deletes. Delete keys, or raise memory_mb.`;
    return { access: 'full', reason };
  }
  if (fullness > LOCKED_OUT_AT_TIMES) {
    const reason = `It holds more than twice its ${set.storageGb} GB, and takes no logins. Raise allocated_storage.`;
    return { access: 'closed', reason };
  }
  const reason = `It holds more than its ${set.storageGb} GB, and is read-only. Raise allocated_storage, or free space after SET default_transaction_read_only = off.`;
  return { access: 'full', reason };
}
