// `cloudyard db import` and `db export`.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { query } from '../support/clients.js';
import { Terminal } from '../support/command.js';
import { eventsOf, newDatabase, newName, remove } from '../support/databases.js';
import {
  asSuperuser,
  dumpOf,
  MYSQL_8_DUMP,
  MYSQL_SHOP,
  mysqlContents,
  POSTGRES_CONTENTS,
  POSTGRES_SHOP,
} from '../support/dumps.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';

const others = process.env.CLOUDYARD_LONG_TESTS ? ['mariadb', 'postgres'] : [];
const cloud = useCloud({ images: ['postgres17', ...others] });

let user, terminal;
beforeAll(async () => {
  user = await cloud.newUser();
  terminal = new Terminal(user);
});

/** Adds an empty database to a server. Resolves to the server, with that one's connection. */
async function emptyIn(db) {
  const name = newName('empty').replace('-', '_');
  await user.post(`${db.path}/databases`, { name }, WAIT);
  return { ...db, connection: await user.get(`${db.path}/connection?database=${name}`) };
}

const into = ({ id, connection }) => `db import ${id} --database ${connection.database}`;
const importing = (db, dump) => terminal.json(into(db), terminal.file('dump', dump));
const trying = (db, dump) => terminal.try(into(db), terminal.file('dump', dump));
const failureOf = (pattern) => ({ code: 1, stderr: expect.stringMatching(pattern) });
const withCrlf = (dump) => dump.toString().replaceAll('\n', '\r\n');
const asUtf16 = (dump) => Buffer.from(`\ufeff${withCrlf(dump)}`, 'utf16le');

async function exportOf({ id, connection }, file) {
  await terminal.run(`db export ${id} ${file} --database ${connection.database}`);
  return readFileSync(terminal.home.file(file));
}

describe('PostgreSQL', () => {
  const TABLES =
    "SELECT count(*) FROM pg_class WHERE relnamespace <> ALL ('{pg_catalog,pg_toast,information_schema}'::regnamespace[])";
  let source, rows, dump;

  test('a dump with three extensions and strange owners imports, and so does its export', async () => {
    source = await newDatabase(user, 'postgres', { require_tls: true });
    await asSuperuser(cloud, user, source, POSTGRES_SHOP);
    rows = await query(source.connection, POSTGRES_CONTENTS);
    expect(rows).toContain('Zürich');
    dump = await dumpOf(cloud, user, source);
    expect(dump.toString()).toMatch(/^\\restrict /m);

    const copy = await emptyIn(source);
    expect(await importing(copy, dump)).toMatchObject({
      status: 'SUCCEEDED',
      size_bytes: dump.length,
      notes: expect.arrayContaining([expect.stringMatching(/^Owners left out: \d+$/)]),
    });
    expect(await query(copy.connection, POSTGRES_CONTENTS)).toBe(rows);
    const isPublic = "SELECT has_function_privilege('public', 'shop.secret()', 'EXECUTE')";
    expect(await query(copy.connection, isPublic)).toBe('f');

    const second = await emptyIn(source);
    await importing(second, await exportOf(copy, 'out.sql.gz'));
    expect(await query(second.connection, POSTGRES_CONTENTS)).toBe(rows);
  });

  longTest('a dump reads the same in each format, and however it was saved', async () => {
    const custom = await dumpOf(cloud, user, source, '--format=custom');
    const saved = [
      custom,
      gzipSync(await dumpOf(cloud, user, source, '--format=tar')),
      `\ufeff${withCrlf(await dumpOf(cloud, user, source, '--create --clean --if-exists'))}`,
      gzipSync(
        asUtf16(await dumpOf(cloud, user, source, '--inserts --use-set-session-authorization')),
      ),
    ];
    for (const file of saved) {
      const copy = await emptyIn(source);
      await terminal.typing(file).run(into(copy), '-');
      expect(await query(copy.connection, POSTGRES_CONTENTS)).toBe(rows);
    }
  });

  longTest('a bad dump is refused with the cause, and the database is as it was', async () => {
    const db = await emptyIn(source);
    const custom = await dumpOf(cloud, user, source, '--format=custom');
    const table = 'CREATE TABLE made (n int);\nCOMMIT;\n';
    const bad = [
      [MYSQL_8_DUMP, /another engine's: it is from mysql/],
      [dump.subarray(0, dump.indexOf('Zürich')), /cut short: it ends within a table's rows/],
      [dump.subarray(0, dump.indexOf('CREATE INDEX')), /cut short: it lacks the closing comment/],
      [gzipSync(dump).subarray(0, -20), /cut short: its gzip stream/],
      [custom.subarray(0, -40), /cut short.*end of file/],
      ['', /has no statement/],
      [`${table}CREATE EXTENSION dblink;`, /Line 3 .*"dblink", which is not on the list.*vector/],
      [`${table}\\! true\n`, /Line 3 of the dump has a command for the client/],
      [`${table}COPY made FROM PROGRAM 'true';`, /Line 3: ERROR: +permission denied/],
      // With this setting psql sees a command where the check has seen a string.
      [
        `${table}SELECT set_config('standard_conforming_strings', 'off', true);\nSELECT '\\'' \\echo ran\n';`,
        /backslash commands are restricted/,
      ],
    ];
    for (const [file, cause] of bad) expect(await trying(db, file)).toMatchObject(failureOf(cause));
    expect(await query(db.connection, TABLES)).toBe('0');
  });

  longTest('an import shows its progress, keeps others out, and can be canceled', async () => {
    const db = await emptyIn(source);
    const file = terminal.file('slow', 'CREATE TABLE made (n int); SELECT pg_sleep(600);');
    const { id } = await terminal.json(into(db), file, '--no-wait');
    const path = `/database-transfers/${id}`;
    await until(user, path, { status: 'RUNNING', step: 'loading', step_bytes: 48, size_bytes: 48 });
    const second = await user.try.post(`${db.path}/imports`, { database: db.connection.database });
    expect(refusal(second)).toMatchObject({ status: 409 });

    expect(await user.post(`${path}/cancel`, undefined, WAIT)).toMatchObject({
      status: 'CANCELED',
    });
    expect(await query(db.connection, TABLES)).toBe('0');
    expect(await cloud.containers(id)).toEqual([]);
    expect(await eventsOf(cloud, db)).toContain('DATABASE_IMPORT_CANCELED');
  });

  longTest(
    'a closed version 15 copies from a server in its VPC, and no record has the password',
    async () => {
      const plain = await emptyIn(source);
      await query(plain.connection, 'CREATE TABLE notes AS SELECT generate_series(1, 300000) AS n');
      const group = await user.post('/security-groups', { name: 'closed', vpc_id: source.vpc_id });
      const closed = {
        version: '15',
        require_tls: true,
        published: false,
        security_group_ids: [group.id],
      };
      const db = await newDatabase(user, 'postgres', closed);
      const url = new URL(plain.connection.private_connection_string);
      url.search = 'sslmode=verify-full';

      const wrong = url.href.replace(url.password, 'wrong-password');
      expect(await terminal.try(into(db), wrong)).toMatchObject(
        failureOf(/password authentication failed/),
      );
      const result = await terminal.run(`-o json ${into(db)}`, url.href);
      const sum =
        'SELECT sum(n), min(tableowner) FROM notes, pg_tables WHERE tablename = $$notes$$';
      expect(await asSuperuser(cloud, user, db, sum)).toBe('45000150000|cloud_user');
      const records = await cloud.sql(
        `SELECT a::text FROM audit_entries a UNION ALL SELECT e::text FROM events e
       UNION ALL SELECT t::text FROM database_transfers t UNION ALL SELECT j::text FROM job_executions j`,
      );
      expect(result + JSON.stringify(records)).not.toMatch(
        new RegExp(`${url.password}|wrong-password`),
      );

      const faults = {
        'https://example.com/dump.sql': /download it/,
        'mysql://a:secret@b/c': /engine/,
      };
      for (const [given, fault] of Object.entries(faults)) {
        const { status, message } = refusal(
          await user.try.post(`${db.path}/imports`, { url: given }),
        );
        expect([status, message]).toEqual([400, expect.stringMatching(fault)]);
        expect(message).not.toContain('secret');
      }
      await remove(user, db);
    },
  );

  longTest('its transfers and their dumps go with a database', async () => {
    await user.post(`${source.path}/exports`, {}, WAIT);
    await remove(user, source);
    expect(await cloud.sql('SELECT id FROM database_transfers')).toEqual([]);
    await eventually(async () =>
      expect(await cloud.sql('SELECT 1 FROM loose_blobs')).not.toEqual([]),
    );
  });
});

describe('MySQL', () => {
  const OBJECTS = `SHOW TABLES; SHOW EVENTS; SELECT routine_name FROM information_schema.routines
    WHERE routine_schema = database()`;
  let source, dump;

  longTest("mariadb-dump's output imports without its definers, however it was saved", async () => {
    source = await newDatabase(user, 'mysql', { require_tls: true });
    await asSuperuser(cloud, user, source, MYSQL_SHOP);
    const rounded = mysqlContents('concat(weight)');
    const rows = await query(source.connection, rounded);
    dump = await dumpOf(cloud, user, source, '--databases');
    expect(dump.toString()).toContain('DEFINER=`root`');
    for (const file of [dump, gzipSync(asUtf16(dump))]) {
      const copy = await emptyIn(source);
      expect((await importing(copy, file)).notes).toContain('Definers left out: 4');
      expect(await query(copy.connection, rounded)).toBe(rows);
    }
  });

  longTest('an export, and a copy from a URL, have every value exactly', async () => {
    const db = await emptyIn(source);
    await importing(db, dump);
    await query(db.connection, 'UPDATE places SET weight = elt(id, 1234567, 151.20929, 12345.67)');
    const rows = await query(db.connection, mysqlContents());
    expect(rows).toContain('151.2092895507812');

    const [exported, copied] = [await emptyIn(source), await emptyIn(source)];
    const sql = await exportOf(db, 'out.sql');
    expect(sql.toString()).not.toMatch(new RegExp(`DEFINER=\`|${db.connection.database}`));
    await importing(exported, sql);
    await terminal.run(
      into(copied),
      `${db.connection.private_connection_string}?sslmode=verify-full`,
    );
    for (const { connection } of [exported, copied]) {
      expect(await query(connection, mysqlContents())).toBe(rows);
      const added =
        'INSERT INTO places () VALUES (); SELECT id, name, ticket > 3 FROM places WHERE id > 3';
      expect(await query(connection, added)).toBe('4\tby the trigger\t1');
    }
  });

  longTest("MySQL 8's collations and replication settings are coped with", async () => {
    const db = await emptyIn(source);
    await importing(db, MYSQL_8_DUMP);
    expect(
      await query(db.connection, 'SELECT * FROM cafes; SELECT DEFAULT(exact) FROM words'),
    ).toBe('utf8mb4_0900_ai_ci\nutf8mb4_0900_bin');
  });

  longTest('a bad dump is refused with the cause, and the database is as it was', async () => {
    const db = await emptyIn(source);
    const table = 'CREATE TABLE made (n int);\n';
    const bad = [
      ['--\n-- PostgreSQL database dump\n--\nSELECT 1;', /another engine's: it is from postgres/],
      [dump.subarray(0, dump.indexOf('UNLOCK TABLES')), /cut short/],
      [`${dump}INSERT INTO missing VALUES (1);`, /ERROR 1146 .* at line \d+/],
      [`${table}system true;`, /Line 2 of the dump begins with "system"/],
      [`${table}SELECT 1 \\! true\n;`, /Line 2 of the dump has a command for the client/],
      [`${table}DROP TABLE \`${source.connection.database}\`.places;`, /names a database/],
      [`${table}SELECT 1 INTO OUTFILE '/tmp/out';`, /Access denied/],
    ];
    for (const [file, cause] of bad) {
      expect(await trying(db, file)).toMatchObject(failureOf(cause));
      expect(await query(db.connection, OBJECTS)).toBe('');
    }
    expect(await trying(source, dump)).toMatchObject(failureOf(/not empty: it has .*places/));
    expect(await query(source.connection, 'SELECT count(*) FROM places')).toBe('3');
  });
});
