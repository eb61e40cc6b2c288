import { AsyncLocalStorage } from 'node:async_hooks';
import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { QueryRunner, Repository } from 'typeorm';
import { currentActor } from '../context/context.js';
import type { ErrorType } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { poolOf } from './data-source.js';
import type { EntityClass } from './data-source.js';
import { retryingDeadlocks } from './failures.js';
import { ADVISORY_LOCKS } from './locks.js';
import { TenantScoped } from './owned.entity.js';
import { PreparedReads } from './prepared-reads.js';
import { RowReader } from './row-reader.js';
import { TenantRows } from './tenant-rows.js';

interface Transaction {
  runner: QueryRunner;
  afterCommit: (() => void)[];
  /** A lock that the transaction holds, and that every tenant may have to wait for. */
  globalLock?: string;
}

/** Access to Postgres. Every statement made inside `transaction` joins it through the async context. */
@Injectable()
export class Database {
  readonly prepared: PreparedReads;
  private readonly current = new AsyncLocalStorage<Transaction>();
  private readonly readers = new Map<EntityClass, RowReader<unknown>>();

  constructor(private readonly dataSource: DataSource) {
    this.prepared = new PreparedReads(dataSource);
  }

  /** The caller's tenant's rows, and no others. */
  owned<Row extends TenantScoped>(
    entity: EntityClass<Row>,
    noun: string,
    notFoundType?: ErrorType,
  ): TenantRows<Row> {
    const reader = this.isInTransaction ? undefined : this.readerOf(entity);
    return new TenantRows(this.unscoped(entity), {
      actor: currentActor(),
      noun,
      notFoundType,
      reader,
    });
  }

  /** All rows of a table: for workers, operators, and rows that no tenant owns. */
  unscoped<Row extends object>(entity: EntityClass<Row>): Repository<Row> {
    return (this.current.getStore()?.runner ?? this.dataSource).manager.getRepository(entity);
  }

  async query<Row = never>(sql: string, parameters: unknown[] = []): Promise<Row[]> {
    const shared = this.current.getStore()?.runner;
    const runner = shared ?? this.dataSource.createQueryRunner();
    try {
      return (await runner.query(sql, parameters, true)).records as Row[];
    } finally {
      if (!shared) await runner.release();
    }
  }

  /** Joins the current transaction, or starts one. After a deadlock, `work` runs again. */
  async transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.isInTransaction ? work() : retryingDeadlocks(() => this.attempt(work));
  }

  get isInTransaction(): boolean {
    return this.current.getStore() !== undefined;
  }

  /** The time by the database's clock, which workers follow. */
  async now(): Promise<Date> {
    const [row] = await this.query<{ now: Date }>('SELECT clock_timestamp() AS now');
    if (!row) throw new Error('A SELECT without a table has one row');
    return row.now;
  }

  /** Holds a lock until the current transaction ends. */
  async lock(name: keyof typeof ADVISORY_LOCKS): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock($1)', [ADVISORY_LOCKS[name]]);
    const transaction = this.current.getStore();
    if (transaction) transaction.globalLock = name;
  }

  /** Logs an error if another system is called under a lock that would hold up every tenant. */
  checkNoGlobalLock(callee: string): void {
    const lock = this.current.getStore()?.globalLock;
    if (lock) log.error({ lock, callee }, 'a lock of the whole installation is held across a call');
  }

  /** As `lock`, for one resource. Two ids may hash to the same lock, which costs only a wait. */
  async lockOne(name: keyof typeof ADVISORY_LOCKS, id: string): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock($1, hashtext($2))', [ADVISORY_LOCKS[name], id]);
  }

  /** As `lockOne`, in shared mode: the lock excludes only callers of `lockOne`. */
  async shareOne(name: keyof typeof ADVISORY_LOCKS, id: string): Promise<void> {
    const key = [ADVISORY_LOCKS[name], id];
    await this.query('SELECT pg_advisory_xact_lock_shared($1, hashtext($2))', key);
  }

  /** Runs `effect` once the current transaction has committed, or now if there is none. */
  afterCommit(effect: () => void): void {
    const transaction = this.current.getStore();
    if (transaction) transaction.afterCommit.push(effect);
    else effect();
  }

  private readerOf<Row extends TenantScoped>(entity: EntityClass<Row>): RowReader<Row> {
    const reader =
      this.readers.get(entity) ??
      new RowReader(poolOf(this.dataSource), this.dataSource.getMetadata(entity));
    this.readers.set(entity, reader);
    return reader as RowReader<Row>;
  }

  private async attempt<T>(work: () => Promise<T>): Promise<T> {
    const runner = this.dataSource.createQueryRunner();
    const transaction: Transaction = { runner, afterCommit: [] };
    let result: T;
    try {
      await runner.startTransaction();
      result = await this.current.run(transaction, work);
      await runner.commitTransaction();
    } catch (error) {
      if (runner.isTransactionActive && !runner.isReleased) {
        await runner.rollbackTransaction().catch((err: unknown) => {
          log.debug({ err }, 'rollback failed; the lost connection ends the transaction');
        });
      }
      throw error;
    } finally {
      await runner.release();
    }
    for (const effect of transaction.afterCommit) effect();
    return result;
  }
}
