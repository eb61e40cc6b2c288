import type { Socket } from 'node:net';
import type { Client, Pool, PoolClient } from 'pg';
import { DataSource, DefaultNamingStrategy } from 'typeorm';
import type { MigrationInterface, Table } from 'typeorm';
import type { Settings } from '../config/settings.js';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';
import { READ_ONLY } from './failures.js';

export const CONNECT_TIMEOUT_MS = 5 * SECOND_MS;
const STATEMENT_TIMEOUT_MS = 10 * SECOND_MS;
const SILENCE_LIMIT_MS = STATEMENT_TIMEOUT_MS + 2 * SECOND_MS;
/** Postgres ends the session of a process that froze inside a transaction, which frees its locks. */
const IDLE_TRANSACTION_TIMEOUT_MS = 5 * SECOND_MS;

/** During a failover, the address of Postgres may lead to a standby, which the pool would then keep. */
function refuseStandby(client: PoolClient, done: (error?: Error) => void): void {
  const standby = () => Object.assign(new Error('Postgres is a standby'), { code: READ_ONLY });
  // The pool has no error listener on the client yet, and an unhandled error ends the process.
  client.on('error', (err) => log.debug({ err }, 'database connection lost'));
  client
    .query<{ standby: boolean }>('SELECT pg_is_in_recovery() AS standby')
    .then(({ rows }) => done(rows[0]?.standby ? standby() : undefined), done);
}

export const POOL_OPTIONS = {
  verify: refuseStandby,
  keepAlive: true,
  idleTimeoutMillis: 120 * SECOND_MS,
  statement_timeout: STATEMENT_TIMEOUT_MS,
  idle_in_transaction_session_timeout: IDLE_TRANSACTION_TIMEOUT_MS,
};

export type EntityClass<Row = object> = new () => Row;

export interface Schema {
  entities: EntityClass[];
  migrations: (new () => MigrationInterface)[];
}

/** snake_case columns, and constraint names that say what they constrain. */
class Naming extends DefaultNamingStrategy {
  override columnName(property: string, custom: string): string {
    return custom || property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
  override primaryKeyName(table: Table | string): string {
    return this.join(table, [], 'pkey');
  }
  override uniqueConstraintName(table: Table | string, columns: string[]): string {
    return this.join(table, columns, 'key');
  }
  override foreignKeyName(table: Table | string, columns: string[]): string {
    return this.join(table, columns, 'fkey');
  }
  override indexName(table: Table | string, columns: string[]): string {
    return this.join(table, columns, 'idx');
  }
  private join(table: Table | string, columns: string[], suffix: string): string {
    return [this.getTableName(table), ...columns, suffix].join('_');
  }
}

export function createDataSource(
  settings: Pick<Settings, 'DATABASE_URL' | 'CLOUDYARD_DATABASE_POOL'>,
  schema: Schema,
): DataSource {
  return new DataSource({
    type: 'postgres',
    url: settings.DATABASE_URL,
    applicationName: 'cloudyard',
    poolSize: settings.CLOUDYARD_DATABASE_POOL,
    connectTimeoutMS: CONNECT_TIMEOUT_MS,
    parseInt8: true,
    installExtensions: false,
    uuidExtension: 'pgcrypto',
    namingStrategy: new Naming(),
    poolErrorHandler: (err: unknown) => log.debug({ err }, 'idle database connection lost'),
    extra: POOL_OPTIONS,
    ...schema,
  });
}

/**
 * TypeORM has no documented way to its pool, nor pg to a client's socket. Both are pinned, and
 * `test/ops/library-internals.test.js` checks these two uses.
 */
export const poolOf = ({ driver }: DataSource) => (driver as unknown as { master: Pool }).master;

/**
 * A Postgres that is frozen or cut off enforces no timeout, so a connection in use that falls
 * silent is closed. pg's `query_timeout` would put that connection back in the pool, perhaps inside
 * a transaction.
 */
export function closeSilentConnections(pool: Pool): void {
  const socketOf = (client: unknown) => (client as Client).connection.stream as Socket;
  function close(this: Socket) {
    this.destroy();
  }
  pool
    .on('acquire', (client) => socketOf(client).setTimeout(SILENCE_LIMIT_MS, close))
    .on('release', (_error, client) => socketOf(client).setTimeout(0, close));
}
