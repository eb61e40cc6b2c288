import { ApiError, invalidField, quote } from '#platform';
import type { EngineName, Parameters } from './replica-set.entity.js';

/** `read` gives a value as the engine's file takes it, or undefined. `means` continues "must be". */
interface Rule {
  means: string;
  read(value: string): string | undefined;
}

const number = (pattern: RegExp, noun: string) => (min: number, max: number) => ({
  means: `${noun} from ${min} to ${max}`,
  read: (value: string) =>
    pattern.test(value) && Number(value) >= min && Number(value) <= max
      ? String(Number(value))
      : undefined,
});
const whole = number(/^-?\d{1,12}$/, 'a whole number');
const decimal = number(/^\d{1,9}(\.\d{1,6})?$/, 'a number');

const oneOf = (...words: string[]): Rule => ({
  means: `one of ${words.join(', ')}`,
  read: (value) => words.find((word) => word.toLowerCase() === value.toLowerCase()),
});

const flag = (on: string, off: string): Rule => ({
  means: `${on} or ${off}`,
  read: (value) =>
    /^(on|true|yes|1)$/i.test(value) ? on : /^(off|false|no|0)$/i.test(value) ? off : undefined,
});

/** @param units by what people type for each, in lower case. */
const measured = (means: string, units: Record<string, string>): Rule => ({
  means,
  read(value) {
    const [, amount, unit = ''] = /^(-1|\d{1,12}) *([a-z]*)$/.exec(value.toLowerCase()) ?? [];
    return amount && Object.hasOwn(units, unit)
      ? `${Number(amount)}${units[unit] ?? ''}`
      : undefined;
  },
});

const sizeIn = (k: string, m: string, g: string) =>
  measured(`a size such as 64${m}`, { '': '', k, kb: k, m, mb: m, g, gb: g });
const duration = measured('a time such as 500ms, 30s or 5min', {
  '': '',
  ms: 'ms',
  s: 's',
  min: 'min',
  h: 'h',
});

const matching = (pattern: RegExp, means: string): Rule => ({
  means,
  read: (value) => (pattern.test(value) ? value : undefined),
});

const pgSize = sizeIn('kB', 'MB', 'GB');
const mySize = sizeIn('K', 'M', 'G');
const onOff = flag('on', 'off');

/** None of these names a file or a program, or bears on replication, durability or who may log in. */
const RULES: Record<EngineName, Record<string, Rule>> = {
  postgres: {
    autovacuum_analyze_scale_factor: decimal(0, 100),
    autovacuum_naptime: duration,
    autovacuum_vacuum_scale_factor: decimal(0, 100),
    checkpoint_timeout: duration,
    deadlock_timeout: duration,
    default_statistics_target: whole(1, 10_000),
    effective_cache_size: pgSize,
    effective_io_concurrency: whole(0, 1000),
    hot_standby_feedback: onOff,
    idle_in_transaction_session_timeout: duration,
    lock_timeout: duration,
    log_lock_waits: onOff,
    log_min_duration_statement: duration,
    log_statement: oneOf('none', 'ddl', 'mod', 'all'),
    maintenance_work_mem: pgSize,
    max_connections: whole(10, 1000),
    max_locks_per_transaction: whole(10, 100_000),
    max_parallel_workers_per_gather: whole(0, 8),
    max_prepared_transactions: whole(0, 1000),
    max_standby_streaming_delay: duration,
    random_page_cost: decimal(0, 1000),
    shared_buffers: pgSize,
    statement_timeout: duration,
    temp_file_limit: pgSize,
    timezone: matching(/^[A-Za-z][\w+/-]{0,63}$/, 'a time zone such as Europe/Berlin'),
    work_mem: pgSize,
  },
  mysql: {
    character_set_server: matching(/^[a-z\d]{1,32}$/, 'a character set such as utf8mb4'),
    collation_server: matching(/^\w{1,64}$/, 'a collation such as utf8mb4_bin'),
    default_time_zone: matching(/^[+-]\d\d:\d\d$/, 'an offset such as +01:00'),
    innodb_buffer_pool_size: mySize,
    innodb_lock_wait_timeout: whole(1, 100_000),
    interactive_timeout: whole(1, 31_536_000),
    join_buffer_size: mySize,
    max_allowed_packet: mySize,
    max_connections: whole(10, 900),
    max_heap_table_size: mySize,
    sort_buffer_size: mySize,
    sql_mode: matching(/^[A-Za-z_,]{1,500}$/, 'modes separated by commas'),
    table_open_cache: whole(10, 100_000),
    tmp_table_size: mySize,
    transaction_isolation: oneOf('READ-COMMITTED', 'REPEATABLE-READ', 'SERIALIZABLE'),
    wait_timeout: whole(1, 31_536_000),
  },
  redis: {
    appendfsync: oneOf('always', 'everysec', 'no'),
    'lazyfree-lazy-eviction': flag('yes', 'no'),
    maxclients: whole(10, 10_000),
    'maxmemory-samples': whole(1, 64),
    'notify-keyspace-events': matching(/^[KEg$lshzxetmdnA]{1,16}$/, 'letters such as Ex'),
    'tcp-keepalive': whole(0, 86_400),
    timeout: whole(0, 31_536_000),
  },
};

export const parameterNames = (engine: EngineName): string[] => Object.keys(RULES[engine]);

/** `current` with `given` merged into it. An empty value removes one. */
export function mergeParameters(engine: EngineName, current: Parameters, given: Parameters) {
  const merged = new Map(Object.entries(current));
  const separator = engine === 'redis' ? '-' : '_';
  for (const [typed, text] of Object.entries(given)) {
    const name = typed.trim().toLowerCase().replace(/[-_]/g, separator);
    const rule = Object.hasOwn(RULES[engine], name) ? RULES[engine][name] : undefined;
    if (!rule) throw unknownParameter(engine, typed);
    const value = text.trim() && rule.read(text.trim());
    if (value === undefined) {
      throw invalidField('parameters', `${name} must be ${rule.means}, not ${quote(text)}`);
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
