import { Counter, Gauge, Histogram } from 'prom-client';
import type { DataSource } from 'typeorm';
import { log } from '../ops/log.js';
import { SECOND_MS } from '../units/time.js';
import { poolOf } from './data-source.js';

const duration = new Histogram({
  name: 'cloudyard_database_query_duration_seconds',
  help: 'Time of SQL statements, by their first word.',
  labelNames: ['statement', 'outcome'],
  buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
});

const SLOW_MS = SECOND_MS / 2;
const LOGGED_SQL_CHARACTERS = 1000;

const slowQueries = new Counter({
  name: 'cloudyard_database_slow_queries_total',
  help: 'SQL statements that took half a second or more, by their first word and first table.',
  labelNames: ['statement', 'table'],
});

const statementOf = (sql: string) => /\w+/.exec(sql)?.[0].toLowerCase() ?? 'unknown';

/** The text of a statement is ours, and holds no value of a tenant's. So it is safe to log. */
export function noteIfSlow(sql: string, durationMs: number): void {
  if (durationMs < SLOW_MS) return;
  const table = /\b(?:FROM|INTO|UPDATE)\s+"?([a-z_]+)\b(?![(.])/.exec(sql)?.[1] ?? '';
  slowQueries.inc({ statement: statementOf(sql), table });
  const text = sql.replace(/\s+/g, ' ').slice(0, LOGGED_SQL_CHARACTERS);
  log.info({ sql: text, duration_ms: Math.round(durationMs) }, 'slow query');
}

export function measureDatabase(dataSource: DataSource): void {
  const pool = poolOf(dataSource);
  new Gauge({
    name: 'cloudyard_database_pool_connections',
    help: 'Pooled connections that are idle or busy, and callers waiting for one.',
    labelNames: ['state'],
    collect() {
      this.set({ state: 'idle' }, pool.idleCount);
      this.set({ state: 'busy' }, pool.totalCount - pool.idleCount);
      this.set({ state: 'waiting' }, pool.waitingCount);
    },
  });
  dataSource.subscribers.push({
    afterQuery({ query, success, executionTime = 0 }) {
      const statement = statementOf(query);
      noteIfSlow(query, executionTime);
      duration.observe({ statement, outcome: success ? 'ok' : 'error' }, executionTime / SECOND_MS);
    },
  });
}

/** For a SELECT that does not pass through TypeORM. */
export async function measureSelect<T>(sql: string, select: Promise<T>): Promise<T> {
  const end = duration.startTimer({ statement: 'select' });
  try {
    const result = await select;
    noteIfSlow(sql, end({ outcome: 'ok' }) * SECOND_MS);
    return result;
  } catch (error) {
    noteIfSlow(sql, end({ outcome: 'error' }) * SECOND_MS);
    throw error;
  }
}
