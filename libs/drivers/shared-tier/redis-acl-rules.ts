import { sha256Of } from '../engines/password-hashes.js';
import type { Access, TenantAccount } from './server-admin.js';

const words = (text: string) => text.trim().split(/\s+/);

/**
 * Each of these commands names the keys or channels that it touches, or touches none. The list
 * leaves out commands that a prefix cannot confine (KEYS, SCAN, FLUSHDB, SORT, COPY, MOVE, INFO),
 * and those that can block the server (EVAL).
 */
const ALLOWED_COMMANDS = words(`
  +@string +@hash +@list +@set +@sortedset +@stream +@bitmap +@hyperloglog +@geo +@transaction
  +del +unlink +exists +type +touch +rename +renamenx +dump +memory|usage
  +expire +expireat +expiretime +pexpire +pexpireat +pexpiretime +persist +ttl +pttl
  +publish +subscribe +unsubscribe +psubscribe +punsubscribe
  +auth +hello +ping +echo +time +quit +reset +command +select|0
  +client|id +client|setname +client|getname
  -@dangerous -@admin`);

export const DENY_GROWTH = words(`
  -@write +del +unlink +getdel +expire +expireat +pexpire +pexpireat
  +hdel +lpop +rpop +lrem +ltrim +spop +srem +xdel +xtrim
  +zrem +zpopmin +zpopmax +zremrangebylex +zremrangebyrank +zremrangebyscore`);

/** Passwords are hashed, so that no command contains one. */
const passwordRules = (passwords: string[]) =>
  passwords.map((password) => `#${sha256Of(password)}`);

export function tenantRules(
  { keyPrefix }: TenantAccount,
  passwords: string[],
  access: Access,
): string[] {
  if (access === 'closed') return ['reset'];
  return [
    'reset',
    'resetchannels',
    'on',
    ...passwordRules(passwords),
    `~${keyPrefix}*`,
    `&${keyPrefix}*`,
    ...ALLOWED_COMMANDS,
    ...(access === 'full' ? DENY_GROWTH : []),
  ];
}

export const agentRules = ({ keyPrefix }: TenantAccount, password: string): string[] => [
  'reset',
  'resetchannels',
  'on',
  'sanitize-payload',
  ...passwordRules([password]),
  `~${keyPrefix}*`,
  '+restore',
  '+client|no-evict',
];
