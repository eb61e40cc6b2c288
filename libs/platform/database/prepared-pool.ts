import pg from 'pg';
import { log } from '../ops/log.js';
import { closeSilentConnections, CONNECT_TIMEOUT_MS, POOL_OPTIONS } from './data-source.js';
import { retryingDeadlocks } from './failures.js';
import { noteIfSlow } from './metrics.js';
import { statementNameOf } from './statement-names.js';

/** Runs one statement. The text must be one of a fixed few, since each text is prepared and cached. */
export type Sql = <Row extends object = never>(text: string, values: unknown[]) => Promise<Row[]>;

/**
 * The tables behind these statements swing between empty and huge far faster than their statistics
 * are gathered. So each statement is planned once, and uses its index whatever the statistics say.
 */
const SESSION_SETTINGS = {
  plan_cache_mode: 'force_generic_plan',
  enable_seqscan: 'off',
  enable_bitmapscan: 'off',
  enable_hashjoin: 'off',
  enable_mergejoin: 'off',
  enable_sort: 'off',
  jit: 'off',
  datestyle: 'ISO',
  synchronous_commit: 'on',
};

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
// pg's own parser also reads infinity and years BC, and takes longer than all else in a row.
types.setTypeParser(pg.types.builtins.TIMESTAMPTZ, (text) => new Date(text));

/** Connections for a few statements that run very often, and that must not crowd out the rest. */
export class PreparedPool {
  private readonly pool: pg.Pool;

  constructor(url: string, purpose: string, max: number) {
    this.pool = new pg.Pool({
      ...POOL_OPTIONS,
      connectionString: url,
      application_name: `cloudyard ${purpose}`,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      options: Object.entries(SESSION_SETTINGS)
        .map(([name, value]) => `-c ${name}=${value}`)
        .join(' '),
      max,
      types,
    });
    this.pool.on('error', (err) => log.debug({ err, purpose }, 'idle database connection lost'));
    closeSilentConnections(this.pool);
  }

  /** Each statement of `work` commits by itself. After a deadlock, `work` runs again. */
  session<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return retryingDeadlocks(async () => {
      const client = await this.pool.connect();
      try {
        const result = await work(this.sqlOf(client));
        client.release();
        return result;
      } catch (error) {
        // Closing the connection ends whatever transaction it was in.
        client.release(true);
        throw error;
      }
    });
  }

  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.session(async (sql) => {
      await sql('BEGIN', []);
      const result = await work(sql);
      await sql('COMMIT', []);
      return result;
    });
  }

  close(): Promise<void> {
    return this.pool.end();
  }

  private sqlOf(client: pg.PoolClient): Sql {
    return async <Row extends object>(text: string, values: unknown[]) => {
      const name = statementNameOf(text);
      const startedMs = performance.now();
      try {
        return (await client.query<Row>({ name, text, values })).rows;
      } finally {
        noteIfSlow(text, performance.now() - startedMs);
      }
    };
  }
}
