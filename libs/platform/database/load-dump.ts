import { StringDecoder } from 'node:string_decoder';
import pg from 'pg';
import { MigrationExecutor } from 'typeorm';
import type { EntityManager } from 'typeorm';
import { BootError } from '../config/settings.js';
import { firstFewOf } from '../errors/refusals.js';
import { BYTES_PER_MB } from '../units/bytes.js';
import { createDataSource } from './data-source.js';
import type { Schema } from './data-source.js';
import { DUMPED_TABLES } from './dump.js';
import type { Dump, DumpedTable, DumpHeading } from './dump.js';
import { ADVISORY_LOCKS } from './locks.js';

const BATCH_CHARACTERS = 2 * BYTES_PER_MB;

const quoted = pg.escapeIdentifier;

/** The migrations that made a dump's schema. Throws if this release lacks any of them. */
export function migrationsOf(names: string[], known: Schema['migrations']): Schema['migrations'] {
  const unknown = names.filter((name) => !known.some((migration) => migration.name === name));
  if (unknown.length > 0) {
    throw new BootError(
      `The backup is newer than this release (it has ${firstFewOf(unknown, 3)}). ` +
        'Restore it with the release that took it, or a later one.',
    );
  }
  return known.filter(({ name }) => names.includes(name));
}

/**
 * Fills an empty database from a dump, in one transaction. Resolves to the tables and columns that
 * were left out, because no migration makes them.
 * @param migrations are those that `migrationsOf` chose for the dump.
 * @param finish runs last in the same transaction.
 */
export async function loadDump(
  url: string,
  migrations: Schema['migrations'],
  chunks: Dump['chunks'],
  finish: (db: EntityManager) => Promise<void>,
): Promise<string[]> {
  const settings = { DATABASE_URL: url, CLOUDYARD_DATABASE_POOL: 2 };
  const dataSource = await createDataSource(settings, { entities: [], migrations }).initialize();
  try {
    return await dataSource.transaction(async (db) => {
      await db.query('SET LOCAL statement_timeout = 0');
      await db.query('SET LOCAL idle_in_transaction_session_timeout = 0');
      await db.query('SELECT pg_advisory_xact_lock($1)', [ADVISORY_LOCKS.migrations]);
      await assertEmpty(db);
      await new MigrationExecutor(dataSource, db.queryRunner).executePendingMigrations();

      const tables = await db.query<DumpedTable[]>(DUMPED_TABLES);
      const leftOut = await withoutTriggers(db, tables, () => insertRows(db, tables, chunks));
      // The first server then sees another timeline, even if this database held the original.
      await db.query(`UPDATE installation SET timeline = ''`);
      await db.query(`ANALYZE ${tables.map(({ name }) => quoted(name)).join()}`);
      await finish(db);
      return leftOut;
    });
  } finally {
    await dataSource.destroy();
  }
}

async function assertEmpty(db: EntityManager): Promise<void> {
  const tables = await db.query<{ name: string }[]>(
    'SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema() ORDER BY 1',
  );
  if (tables.length === 0) return;
  const names = tables.map(({ name }) => name);
  throw new BootError(
    `The database at DATABASE_URL is not empty: it has the tables ${firstFewOf(names, 3)}. ` +
      'Create a new database, and name that one.',
  );
}

/**
 * The dump already holds the rows that triggers would write, and its tables come in any order.
 * Adding the foreign keys again checks every row. None of this needs a superuser.
 */
async function withoutTriggers<T>(
  db: EntityManager,
  tables: DumpedTable[],
  work: () => Promise<T>,
) {
  const names = tables.map(({ name }) => quoted(name));
  const foreignKeys = await db.query<{ table: string; name: string; definition: string }[]>(
    `SELECT conrelid::regclass::text AS table, conname AS name, pg_get_constraintdef(oid) AS definition
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
     ORDER BY oid`,
  );
  await db.query('SET CONSTRAINTS ALL IMMEDIATE');
  for (const { table, name } of foreignKeys) {
    await db.query(`ALTER TABLE ${table} DROP CONSTRAINT ${quoted(name)}`);
  }
  for (const table of names) await db.query(`ALTER TABLE ${table} DISABLE TRIGGER USER`);
  // Some migrations insert rows.
  await db.query(`TRUNCATE ${names.join()}`);

  const result = await work();

  for (const table of names) await db.query(`ALTER TABLE ${table} ENABLE TRIGGER USER`);
  for (const { table, name, definition } of foreignKeys) {
    await db.query(`ALTER TABLE ${table} ADD CONSTRAINT ${quoted(name)} ${definition}`);
  }
  return result;
}

async function insertRows(db: EntityManager, tables: DumpedTable[], chunks: Dump['chunks']) {
  const leftOut: string[] = [];
  let insert: string | undefined;
  for await (const entry of entriesOf(chunks)) {
    if (Array.isArray(entry)) {
      if (insert) await db.query(insert, [`[${entry.join()}]`]);
    } else if ('sequence' in entry) {
      // For a sequence that no migration makes, the name and the result are null.
      await db.query('SELECT setval(to_regclass($1), $2)', [quoted(entry.sequence), entry.value]);
    } else {
      const table = tables.find(({ name }) => name === entry.table);
      insert = table && insertInto(table, entry.columns);
      const unknown = entry.columns.filter((column) => !table?.columns.includes(column));
      leftOut.push(...(table ? unknown.map((it) => `${table.name}.${it}`) : [entry.table]));
    }
  }
  return leftOut;
}

/** The statement takes a JSON array of rows. Its names and types come only from the catalog. */
function insertInto({ name, columns, types }: DumpedTable, dumped: string[]): string {
  const values = columns.map((column, at) => {
    const place = dumped.indexOf(column);
    if (place < 0) throw new BootError(`The backup lacks the column ${name}.${column}.`);
    return `(line->>${place})::${String(types[at])}`;
  });
  return `INSERT INTO ${quoted(name)} (${columns.map(quoted).join()}) OVERRIDING SYSTEM VALUE
          SELECT ${values.join()} FROM jsonb_array_elements($1) line`;
}

/** Yields each heading, and the lines of the rows between headings in batches. */
async function* entriesOf(chunks: Dump['chunks']): AsyncGenerator<DumpHeading | string[]> {
  let batch: string[] = [];
  let characters = 0;
  for await (const line of linesOf(chunks)) {
    const isRow = line.startsWith('[');
    if (batch.length > 0 && (!isRow || characters > BATCH_CHARACTERS)) {
      yield batch;
      batch = [];
      characters = 0;
    }
    if (isRow) {
      batch.push(line);
      characters += line.length;
    } else yield JSON.parse(line) as DumpHeading;
  }
  if (batch.length > 0) yield batch;
}

/** Node's readline would also split at the Unicode separators that JSON leaves unescaped. */
async function* linesOf(chunks: Dump['chunks']): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  let unfinished = '';
  for await (const chunk of chunks) {
    const [first = '', ...others] = decoder.write(chunk).split('\n');
    const lines = [unfinished + first, ...others];
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}
