import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationShutdown } from '@nestjs/common';
import { Database, PreparedPool, SETTINGS } from '#platform';
import type { Settings, Sql } from '#platform';
import type { Queue } from '../queue.entity.js';
import { lockFifoQueues } from './fifo-groups.store.js';

/** Runs statements on messages: in the caller's transaction, or else on a pool of their own. */
@Injectable()
export class MessageSessions implements OnApplicationShutdown {
  private readonly pool: PreparedPool;

  constructor(
    private readonly db: Database,
    @Inject(SETTINGS) settings: Settings,
  ) {
    this.pool = new PreparedPool(
      settings.DATABASE_URL,
      'messages',
      settings.CLOUDYARD_DATABASE_POOL,
    );
  }

  /** A transaction never waits for the pool, whose connections may all be waiting for its locks. */
  read<Row extends object>(text: string, values: unknown[]): Promise<Row[]> {
    if (this.db.isInTransaction) return this.db.query<Row>(text, values);
    return this.pool.session((sql) => sql<Row>(text, values));
  }

  /** For standard queues `work` gets no transaction, so it may change rows only once. */
  async change<T>(queues: Queue[], work: (sql: Sql) => Promise<T>): Promise<T> {
    const withLocks = async (sql: Sql) => {
      await lockFifoQueues(sql, queues);
      return work(sql);
    };
    if (this.db.isInTransaction) return withLocks((text, values) => this.db.query(text, values));
    return queues.some(({ isFifo }) => isFifo)
      ? this.pool.transaction(withLocks)
      : this.pool.session(work);
  }

  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.pool.transaction(work);
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.close();
  }
}
