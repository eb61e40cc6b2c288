// A dump of the control database holds only rows, because the migrations can make the schema again.
// So it needs no pg_dump, and loads into any supported version of Postgres.
//
// Each line of a dump is JSON. An object begins a table or gives a sequence. An array is a row of
// the last table, with each value in Postgres' text form.
import pg from 'pg';
import { currentContext } from '../context/context.js';
import { log } from '../ops/log.js';
import { MINUTE_MS } from '../units/time.js';
import { CONNECT_TIMEOUT_MS } from './data-source.js';

/** A row can be a message of a megabyte, so few are held at a time. */
const FETCH_ROWS = 100;
/** A snapshot holds back vacuum and migrations, so a stalled dump must not keep it for long. */
const STALL_TIMEOUT_MS = 5 * MINUTE_MS;

export type DumpHeading =
  { table: string; columns: string[] } | { sequence: string; value: string };

export interface DumpedTable {
  name: string;
  columns: string[];
  types: string[];
}

/** The tables that a dump holds, without the columns that Postgres computes. */
export const DUMPED_TABLES = `
  SELECT relname AS name, array_agg(attname::text ORDER BY attnum) AS columns,
    array_agg(format_type(atttypid, atttypmod) ORDER BY attnum) AS types
  FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
  WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> 'migrations'
    AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
  GROUP BY relname ORDER BY relname`;

export interface Dump {
  /** Every transaction that had committed by this time is in the dump. */
  takenAt: Date;
  /** The names of the migrations that made the schema. */
  migrations: string[];
  chunks: AsyncIterable<Buffer>;
}

/** Passes the whole database, as of one moment, to `consume`. No write has to wait meanwhile. */
export async function withDump<T>(url: string, consume: (dump: Dump) => Promise<T>): Promise<T> {
  const client = new pg.Client({
    connectionString: url,
    application_name: 'cloudyard backup',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: STALL_TIMEOUT_MS,
    idle_in_transaction_session_timeout: STALL_TIMEOUT_MS,
  });
  // The next query fails, and reports the loss.
  client.on('error', (err) => log.debug({ err }, 'the connection of a dump was lost'));
  await client.connect();
  try {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    await client.query('SET DateStyle = ISO; SET IntervalStyle = postgres');
    const { rows } = await client.query<Omit<Dump, 'chunks'>>(
      'SELECT now() AS "takenAt", array_agg(name::text ORDER BY id) AS migrations FROM migrations',
    );
    if (!rows[0]) throw new Error('An aggregate has one row');
    return await consume({ ...rows[0], chunks: chunksOf(client) });
  } finally {
    await client.end();
  }
}

const lineOf = (heading: DumpHeading) => Buffer.from(`${JSON.stringify(heading)}\n`);

async function* chunksOf(client: pg.Client): AsyncGenerator<Buffer> {
  const { rows: tables } = await client.query<DumpedTable>(DUMPED_TABLES);
  // A table that a migration rewrote after the snapshot would look empty. The locks keep migrations
  // out, and the check finds one that came before the locks.
  const names = tables.map(({ name }) => name);
  await client.query(`LOCK ${names.map(pg.escapeIdentifier).join()} IN ACCESS SHARE MODE`);
  const rewritten = await client.query(
    `SELECT FROM pg_class WHERE relname = ANY($1) AND relkind = 'r'
       AND relnamespace = current_schema()::regnamespace AND relfilenode <> pg_relation_filenode(oid)`,
    [names],
  );
  if (rewritten.rows.length > 0) throw new Error('A table was rewritten as the dump began.');

  for (const table of tables) {
    yield lineOf({ table: table.name, columns: table.columns });
    yield* rowsOf(client, table);
  }
  const { rows: sequences } = await client.query<DumpHeading>(
    `SELECT sequencename AS sequence, last_value::text AS value FROM pg_sequences
     WHERE schemaname = current_schema() AND last_value IS NOT NULL
       AND sequencename <> 'migrations_id_seq'`,
  );
  yield* sequences.map(lineOf);
}

async function* rowsOf(client: pg.Client, { name, columns }: DumpedTable): AsyncGenerator<Buffer> {
  const values = columns.map((column) => `${pg.escapeIdentifier(column)}::text`);
  await client.query(
    `DECLARE dumped NO SCROLL CURSOR FOR
     SELECT to_json(ARRAY[${values.join()}])::text AS line FROM ${pg.escapeIdentifier(name)}`,
  );
  for (;;) {
    currentContext().signal?.throwIfAborted();
    const { rows } = await client.query<{ line: string }>(`FETCH ${FETCH_ROWS} FROM dumped`);
    yield Buffer.from(rows.map(({ line }) => `${line}\n`).join(''));
    if (rows.length < FETCH_ROWS) break;
  }
  await client.query('CLOSE dumped');
}
