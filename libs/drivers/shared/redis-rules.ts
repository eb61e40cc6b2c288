import { sha256Of } from '../engines/password-hashes.js';
import type { Access, Tenancy } from './server-admin.js';

const words = (text: string) => text.trim().split(/\s+/);

/**
 * Each of these names the keys or channels that it touches, or touches none. Left out is what no
 * prefix confines (KEYS, SCAN, FLUSHDB, SORT, COPY, MOVE, INFO), and what holds the server (EVAL).
 */
const SAFE = words(`
  +@string +@hash +@list +@set +@sortedset +@stream +@bitmap +@hyperloglog +@geo +@transaction
  +del +unlink +exists +type +touch +rename +renamenx +dump +memory|usage
  +expire +expireat +expiretime +pexpire +pexpireat +pexpiretime +persist +ttl +pttl
  +publish +subscribe +unsubscribe +psubscribe +punsubscribe
  +auth +hello +ping +echo +time +quit +reset +command +select|0
  +client|id +client|setname +client|getname
  -@dangerous -@admin`);

export const ONLY_SHRINKING = words(`
  -@write +del +unlink +getdel +expire +expireat +pexpire +pexpireat
  +hdel +lpop +rpop +lrem +ltrim +spop +srem +xdel +xtrim
  +zrem +zpopmin +zpopmax +zremrangebylex +zremrangebyrank +zremrangebyscore`);

/** Hashed, so that no command holds a password. */
const accepting = (passwords: string[]) => passwords.map((password) => `#${sha256Of(password)}`);

export function tenantRules({ keyPrefix }: Tenancy, passwords: string[], access: Access): string[] {
  if (access === 'closed') return ['reset'];
  return [
    ...[
      'reset',
      'resetchannels',
      'on',
      ...accepting(passwords),
      `~${keyPrefix}*`,
      `&${keyPrefix}*`,
    ],
    ...SAFE,
    ...(access === 'full' ? ONLY_SHRINKING : []),
  ];
}

export const agentRules = ({ keyPrefix }: Tenancy, password: string): string[] => [
  ...['reset', 'resetchannels', 'on', 'sanitize-payload', ...accepting([password])],
  ...[`~${keyPrefix}*`, '+restore', '+client|no-evict'],
];
