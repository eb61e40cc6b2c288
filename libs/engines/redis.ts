import type { Engine } from './engine.js';
import { flag, integer, matching, oneOf } from './parameter-rules.js';

export const REDIS: Engine = {
  product: 'Redis',
  kind: 'cache',
  port: 6379,
  tlsPort: 6380,
  tlsUrl: { scheme: 'rediss' },
  images: [
    ['7.0', 'cloudyard/redis'],
    ['7.2', 'redis:7.2'],
    ['7.4', 'redis:7.4'],
  ],

  tenantUser: 'default',
  hasAlternateUser: false,
  databaseNameOf: () => '',
  restoreKeepsDatabaseName: false,

  urlSchemes: ['redis', 'rediss'],
  impliedUser: 'default',
  client: {
    program: 'redis-cli',
    whereToGet: 'Debian has it in redis-tools',
    // A pasted command has no file to verify with. It encrypts, as psql's `sslmode=require` does.
    arguments: ({ url, requiresTls }) => ['-u', url, ...(requiresTls ? ['--insecure'] : [])],
    launch: ({ host, port, username, password, url, authorityFile }) => ({
      args: [
        '-h',
        host,
        '-p',
        String(port),
        '--user',
        username,
        ...(authorityFile && url.startsWith('rediss:') ? ['--tls', '--cacert', authorityFile] : []),
      ],
      env: { REDISCLI_AUTH: password },
    }),
  },
  bindingVariables: (keyPrefix) => ({ ...(keyPrefix && { REDIS_KEY_PREFIX: 'name' }) }),
  composeImages: /^(redis|valkey)$/,

  parameters: {
    appendfsync: oneOf('always', 'everysec', 'no'),
    'lazyfree-lazy-eviction': flag('yes', 'no'),
    maxclients: integer(10, 10_000),
    'maxmemory-samples': integer(1, 64),
    'notify-keyspace-events': matching(/^[KEg$lshzxetmdnA]{1,16}$/, 'letters such as Ex'),
    'tcp-keepalive': integer(0, 86_400),
    timeout: integer(0, 31_536_000),
  },

  electedBy: null,
  needsCopyServer: false,
  hasPointInTimeRestore: false,
  hasPooler: false,
  hasAddedRoles: false,
  hasMajorUpgrade: false,
  refusedFields: {},

  shared: { limitsConnections: true, howToFreeSpace: 'delete keys' },
};
