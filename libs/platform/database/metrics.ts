import { Gauge, Histogram } from 'prom-client';
import type { DataSource } from 'typeorm';
import { SECOND_MS } from '../units/time.js';
import { poolOf } from './data-source.js';

const duration = new Histogram({
  name: 'cloudyard_database_query_duration_seconds',
  help: 'Time of SQL statements, by their first word.',
  labelNames: ['statement', 'outcome'],
  buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
});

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
      const statement = /\w+/.exec(query)?.[0].toLowerCase() ?? 'unknown';
      duration.observe({ statement, outcome: success ? 'ok' : 'error' }, executionTime / SECOND_MS);
    },
  });
}

/** For a SELECT that does not pass through TypeORM. */
export async function measureSelect<T>(select: Promise<T>): Promise<T> {
  const end = duration.startTimer({ statement: 'select' });
  try {
    const result = await select;
    end({ outcome: 'ok' });
    return result;
  } catch (error) {
    end({ outcome: 'error' });
    throw error;
  }
}
