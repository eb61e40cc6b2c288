import { ApiError, invalidField, quote } from '#platform';
import type { EngineName, EngineParameters } from '../replica-set.entity.js';
import { decimal, duration, flag, integer, matching, oneOf, sizeIn } from './parameter-rules.js';
import type { ParameterRule } from './parameter-rules.js';

const postgresSize = sizeIn('kB', 'MB', 'GB');
const mysqlSize = sizeIn('K', 'M', 'G');
const onOff = flag('on', 'off');

/**
 * None of these names a file or a program, or affects replication, durability or who may log in.
 */
const RULES: Record<EngineName, Record<string, ParameterRule>> = {
  postgres: {
    autovacuum_analyze_scale_factor: decimal(0, 100),
    autovacuum_naptime: duration,
    autovacuum_vacuum_scale_factor: decimal(0, 100),
    checkpoint_timeout: duration,
    deadlock_timeout: duration,
    default_statistics_target: integer(1, 10_000),
    effective_cache_size: postgresSize,
    effective_io_concurrency: integer(0, 1000),
    hot_standby_feedback: onOff,
    idle_in_transaction_session_timeout: duration,
    lock_timeout: duration,
    log_lock_waits: onOff,
    log_min_duration_statement: duration,
    log_statement: oneOf('none', 'ddl', 'mod', 'all'),
    maintenance_work_mem: postgresSize,
    max_connections: integer(10, 1000),
    max_locks_per_transaction: integer(10, 100_000),
    max_parallel_workers_per_gather: integer(0, 8),
    max_prepared_transactions: integer(0, 1000),
    max_standby_streaming_delay: duration,
    random_page_cost: decimal(0, 1000),
    shared_buffers: postgresSize,
    statement_timeout: duration,
    temp_file_limit: postgresSize,
    timezone: matching(/^[A-Za-z][\w+/-]{0,63}$/, 'a time zone such as Europe/Berlin'),
    work_mem: postgresSize,
  },
  mysql: {
    character_set_server: matching(/^[a-z\d]{1,32}$/, 'a character set such as utf8mb4'),
    collation_server: matching(/^\w{1,64}$/, 'a collation such as utf8mb4_bin'),
    default_time_zone: matching(/^[+-]\d\d:\d\d$/, 'an offset such as +01:00'),
    innodb_buffer_pool_size: mysqlSize,
    innodb_lock_wait_timeout: integer(1, 100_000),
    interactive_timeout: integer(1, 31_536_000),
    join_buffer_size: mysqlSize,
    max_allowed_packet: mysqlSize,
    max_connections: integer(10, 900),
    max_heap_table_size: mysqlSize,
    sort_buffer_size: mysqlSize,
    sql_mode: matching(/^[A-Za-z_,]{1,500}$/, 'modes separated by commas'),
    table_open_cache: integer(10, 100_000),
    tmp_table_size: mysqlSize,
    transaction_isolation: oneOf('READ-COMMITTED', 'REPEATABLE-READ', 'SERIALIZABLE'),
    wait_timeout: integer(1, 31_536_000),
  },
  redis: {
    appendfsync: oneOf('always', 'everysec', 'no'),
    'lazyfree-lazy-eviction': flag('yes', 'no'),
    maxclients: integer(10, 10_000),
    'maxmemory-samples': integer(1, 64),
    'notify-keyspace-events': matching(/^[KEg$lshzxetmdnA]{1,16}$/, 'letters such as Ex'),
    'tcp-keepalive': integer(0, 86_400),
    timeout: integer(0, 31_536_000),
  },
};

export const parameterNames = (engine: EngineName): string[] => Object.keys(RULES[engine]);

/** `current` with `given` merged into it. An empty value removes its parameter. */
export function mergeParameters(
  engine: EngineName,
  current: EngineParameters,
  given: EngineParameters,
) {
  const merged = new Map(Object.entries(current));
  const separator = engine === 'redis' ? '-' : '_';
  for (const [givenName, text] of Object.entries(given)) {
    const name = givenName.trim().toLowerCase().replace(/[-_]/g, separator);
    const rule = Object.hasOwn(RULES[engine], name) ? RULES[engine][name] : undefined;
    if (!rule) throw unknownParameter(engine, givenName);
    const value = text.trim() && rule.parse(text.trim());
    if (value === undefined) {
      throw invalidField('parameters', `${name} must be ${rule.expected}, not ${quote(text)}`);
    }
    if (value) merged.set(name, value);
    else merged.delete(name);
  }
  return Object.fromEntries(merged);
}

function unknownParameter(engine: EngineName, name: string): ApiError {
  const available = parameterNames(engine);
  const fault = `cannot have ${quote(name)}: those of ${engine} are ${available.join(', ')}`;
  return new ApiError('INVALID_INPUT', `parameters ${fault}`, {
    fields: { parameters: fault },
    available,
  });
}
