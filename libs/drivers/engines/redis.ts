import { sha256Of } from './password-hashes.js';
import { linesOf, MONITOR_USER, SYSTEM_USER } from './server-plan.js';
import type { Dialect, ServerPlan } from './server-plan.js';
import { CERTIFICATE_FILE } from './tls-files.js';
import { ENGINES } from '#engines';

const DATA_PATH = '/data';
/** The rest of each gigabyte goes to the filesystem. */
const USABLE_MB_PER_GB = 900;

/** Redis's own defaults, so that a removed parameter is reset without a restart. */
const DEFAULTS = {
  appendfsync: 'everysec',
  'lazyfree-lazy-eviction': 'no',
  maxclients: 10_000,
  'maxmemory-samples': 5,
  'notify-keyspace-events': '',
  'tcp-keepalive': 300,
  timeout: 0,
};
const TENANT = '~* &* +@all -@admin -migrate +config|get +client|list +slowlog|get';
const MONITOR = '+@connection +info +config|get +slowlog +latency';

/**
 * There are two tenant users, because `redis-cli` reads `redis://:password@` as a user with an
 * empty name, and libraries read it as `default`.
 */
function usersOf({ logins, systemPassword, monitorPassword }: ServerPlan) {
  const user = (passwords: string[], rules: string) =>
    `reset on ${passwords.map((it) => `#${sha256Of(it)}`).join(' ')} ${rules}`;
  const passwords = logins.map(({ password }) => password);
  return {
    default: user(passwords, TENANT),
    '""': user(passwords, TENANT),
    [SYSTEM_USER]: user([systemPassword], '~* &* +@all'),
    [MONITOR_USER]: user([monitorPassword], MONITOR),
  };
}

/**
 * By how much the append-only file may grow before it is rewritten. The volume must then hold the
 * grown file, the new file, and whatever is written during the rewrite. Half of the free space is
 * set aside for those writes.
 */
function rewritePercentOf({ storageGb, cache }: ServerPlan): number {
  const fullMb = cache?.maxMemoryMb ?? 1;
  const roomMb = storageGb * USABLE_MB_PER_GB - 2 * fullMb;
  return Math.min(Math.max(Math.floor((100 * roomMb) / 2 / fullMb), 10), 100);
}

/** Redis has a port for each. The script's own client uses the Unix socket, which is there in any case. */
function listenersOf({ tls }: ServerPlan) {
  const { port, tlsPort = 0 } = ENGINES.redis;
  return {
    ...(tls && {
      'tls-cert-file': CERTIFICATE_FILE,
      'tls-key-file': CERTIFICATE_FILE,
      'tls-auth-clients': 'no',
    }),
    'tls-port': tls ? tlsPort : 0,
    port: tls?.isRequired ? 0 : port,
  };
}

export const REDIS: Dialect = {
  scripts: ['redis.sh'],
  port: 6379,
  dataPathOf: () => DATA_PATH,
  stopSignal: 'SIGTERM',
  files(plan) {
    const { maxMemoryMb = 0, evictionPolicy = 'noeviction', isPersistent } = plan.cache ?? {};
    const settings = {
      ...DEFAULTS,
      ...plan.parameters,
      maxmemory: `${maxMemoryMb}mb`,
      'maxmemory-policy': evictionPolicy,
      appendonly: isPersistent ? 'yes' : 'no',
      'auto-aof-rewrite-percentage': rewritePercentOf(plan),
      ...listenersOf(plan),
    };
    const fixed = {
      dir: `${DATA_PATH}/live`,
      unixsocket: `${DATA_PATH}/redis.sock`,
      save: '',
      'repl-diskless-sync-delay': 0,
    };
    return {
      'server.conf':
        linesOf({ ...fixed, ...settings }, (name, value) => `${name} "${value}"`) +
        linesOf(usersOf(plan), (name, rules) => `user ${name} ${rules}`),
      commands:
        linesOf(settings, (name, value) => `config set ${name} "${value}"`) +
        linesOf(usersOf(plan), (name, rules) => `acl setuser ${name} ${rules}`),
    };
  },
};
