import type { Engine } from './engine.js';
import { decimal, duration, flag, integer, matching, oneOf, sizeIn } from './parameter-rules.js';
import { sqlDatabaseNameOf } from './sql-names.js';

const size = sizeIn('kB', 'MB', 'GB');
const onOff = flag('on', 'off');

/** The extensions that PostgreSQL itself marks as trusted. */
const TRUSTED =
  `btree_gin btree_gist citext cube dict_int fuzzystrmatch hstore intarray isn lo ltree
  pg_trgm pgcrypto plpgsql seg tablefunc tcn tsm_system_rows tsm_system_time unaccent uuid-ossp`.split(
    /\s+/,
  );

export const POSTGRES: Engine = {
  product: 'PostgreSQL',
  kind: 'database',
  port: 5432,
  tlsUrl: { query: '?sslmode=require' },
  images: [
    ['17', 'cloudyard/postgres17'],
    ['15', 'cloudyard/postgres'],
    ['14', 'postgres:14'],
    ['16', 'postgres:16'],
  ],

  tenantUser: 'cloud_user',
  hasAlternateUser: true,
  databaseNameOf: sqlDatabaseNameOf,
  restoreKeepsDatabaseName: false,

  urlSchemes: ['postgres', 'postgresql'],
  client: {
    program: 'psql',
    whereToGet: 'Debian has it in postgresql-client',
    arguments: ({ url }) => [url],
    launch: ({ host, port, username, password, database, authorityFile }) => ({
      args: [],
      env: {
        PGHOST: host,
        PGPORT: String(port),
        PGUSER: username,
        PGPASSWORD: password,
        PGDATABASE: database,
        ...(authorityFile && { PGSSLMODE: 'verify-full', PGSSLROOTCERT: authorityFile }),
        // Either of these would send psql to another server.
        PGHOSTADDR: undefined,
        PGSERVICE: undefined,
      },
    }),
  },
  // libpq reads these, and so do the drivers of Node.js, Go and Rust.
  bindingVariables: () => ({
    PGHOST: 'host',
    PGPORT: 'port',
    PGUSER: 'user',
    PGPASSWORD: 'password',
    PGDATABASE: 'name',
  }),
  tlsVariables: { PGSSLMODE: 'require' },
  composeImages: /^postgres(ql)?$/,

  parameters: {
    autovacuum_analyze_scale_factor: decimal(0, 100),
    autovacuum_naptime: duration,
    autovacuum_vacuum_scale_factor: decimal(0, 100),
    checkpoint_timeout: duration,
    deadlock_timeout: duration,
    default_statistics_target: integer(1, 10_000),
    effective_cache_size: size,
    effective_io_concurrency: integer(0, 1000),
    hot_standby_feedback: onOff,
    idle_in_transaction_session_timeout: duration,
    lock_timeout: duration,
    log_lock_waits: onOff,
    log_min_duration_statement: duration,
    log_statement: oneOf('none', 'ddl', 'mod', 'all'),
    maintenance_work_mem: size,
    max_connections: integer(10, 1000),
    max_locks_per_transaction: integer(10, 100_000),
    max_parallel_workers_per_gather: integer(0, 8),
    max_prepared_transactions: integer(0, 1000),
    max_standby_streaming_delay: duration,
    random_page_cost: decimal(0, 1000),
    shared_buffers: size,
    statement_timeout: duration,
    temp_file_limit: size,
    timezone: matching(/^[A-Za-z][\w+/-]{0,63}$/, 'a time zone such as Europe/Berlin'),
    work_mem: size,
  },

  electedBy: 'worker',
  needsCopyServer: false,
  hasPointInTimeRestore: true,
  hasPooler: true,
  hasAddedRoles: true,
  hasMajorUpgrade: true,
  buffer: { parameter: 'shared_buffers', unitBytes: 8192 },
  extensions: {
    'cloudyard/postgres17': [...TRUSTED, 'pg_stat_statements', 'postgis', 'vector'].sort(),
    'cloudyard/postgres': [...TRUSTED, 'pg_stat_statements'].sort(),
  },
  dumps: {
    signature:
      /^(PGDMP|toc\.dat\0)|(^|\n)(-- PostgreSQL database (cluster )?dump|SET standard_conforming_strings)/,
    sslModes: ['disable', 'prefer', 'require', 'verify-ca', 'verify-full'],
  },
  refusedFields: {},

  shared: {
    limitsConnections: true,
    howToFreeSpace: 'free space after SET default_transaction_read_only = off',
  },
};
