import type { Engine } from './engine.js';
import { integer, matching, oneOf, sizeIn } from './parameter-rules.js';
import { sqlDatabaseNameOf } from './sql-names.js';

const size = sizeIn('K', 'M', 'G');

/** The `mysql` program takes no URL. */
const optionsOf = (options: Record<string, string | number>) => [
  '--protocol=tcp',
  '--default-character-set=utf8mb4',
  ...Object.entries(options).map(([name, value]) => `--${name}=${value}`),
];

export const MYSQL: Engine = {
  product: 'MariaDB',
  kind: 'database',
  port: 3306,
  // Its drivers agree on no parameter for this.
  tlsUrl: {},
  images: [
    ['10.11', 'cloudyard/mariadb'],
    ['11.4', 'mariadb:11.4'],
  ],

  tenantUser: 'cloud_user',
  hasAlternateUser: false,
  databaseNameOf: sqlDatabaseNameOf,
  // It writes the name into defaults, triggers and routines.
  restoreKeepsDatabaseName: true,

  urlSchemes: ['mysql'],
  client: {
    program: 'mysql',
    whereToGet: 'Debian has it in mariadb-client',
    arguments: ({ host, port, username: user, password, database }) =>
      optionsOf({ host, port, user, password, database }),
    launch: ({ host, port, username: user, password, database, authorityFile }) => ({
      args: optionsOf({
        host,
        port,
        user,
        database,
        ...(authorityFile && { 'ssl-ca': authorityFile }),
      }),
      env: { MYSQL_PWD: password },
    }),
  },
  bindingVariables: () => ({}),
  composeImages: /^(mysql|mariadb)$/,

  parameters: {
    character_set_server: matching(/^[a-z\d]{1,32}$/, 'a character set such as utf8mb4'),
    collation_server: matching(/^\w{1,64}$/, 'a collation such as utf8mb4_bin'),
    default_time_zone: matching(/^[+-]\d\d:\d\d$/, 'an offset such as +01:00'),
    innodb_buffer_pool_size: size,
    innodb_lock_wait_timeout: integer(1, 100_000),
    interactive_timeout: integer(1, 31_536_000),
    join_buffer_size: size,
    max_allowed_packet: size,
    max_connections: integer(10, 900),
    max_heap_table_size: size,
    sort_buffer_size: size,
    sql_mode: matching(/^[A-Za-z_,]{1,500}$/, 'modes separated by commas'),
    table_open_cache: integer(10, 100_000),
    tmp_table_size: size,
    transaction_isolation: oneOf('READ-COMMITTED', 'REPEATABLE-READ', 'SERIALIZABLE'),
    wait_timeout: integer(1, 31_536_000),
  },

  electedBy: 'worker',
  needsCopyServer: true,
  hasPointInTimeRestore: true,
  restoreResolutionMs: 1000,
  hasPooler: false,
  hasAddedRoles: true,
  hasMajorUpgrade: false,
  buffer: { parameter: 'innodb_buffer_pool_size', unitBytes: 1 },
  dumps: {
    signature: /(^|\n)(-- ((MySQL|MariaDB) dump|phpMyAdmin)|\/\*M?!\d{5})/,
    // Its client cannot insist on TLS without verifying the server.
    sslModes: ['disable', 'prefer', 'verify-full'],
  },
  refusedFields: {},
};
