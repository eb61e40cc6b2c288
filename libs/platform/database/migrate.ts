import { MigrationExecutor } from 'typeorm';
import type { DataSource } from 'typeorm';
import { BootError } from '../config/settings.js';
import { log } from '../ops/log.js';
import { ADVISORY_LOCKS } from './locks.js';

/** Applies all pending migrations in one transaction. Processes that boot together take turns. */
export async function migrate(dataSource: DataSource): Promise<void> {
  await dataSource.transaction(async ({ queryRunner }) => {
    if (!queryRunner) throw new Error('A transaction always has a query runner');
    await queryRunner.query('SET LOCAL statement_timeout = 0');
    await queryRunner.query('SELECT pg_advisory_xact_lock($1)', [ADVISORY_LOCKS.migrations]);
    const executor = new MigrationExecutor(dataSource, queryRunner);

    const known = new Set(dataSource.migrations.map((m) => m.name ?? m.constructor.name));
    const unknown = (await executor.getExecutedMigrations()).filter(({ name }) => !known.has(name));
    if (unknown.length > 0) {
      const names = unknown.map(({ name }) => name).join(', ');
      throw new BootError(
        `The database's schema is newer than this release (it has ${names}). ` +
          'Run the release that migrated it, or a later one.',
      );
    }
    for (const { name } of await executor.executePendingMigrations()) {
      log.info({ migration: name }, 'migration applied');
    }
  });
}
