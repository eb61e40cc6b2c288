// Fills a PostgreSQL database with every column type and kind of object, and reads all of it back.
import fc from 'fast-check';
import pg from 'pg';
import {
  bytes,
  decimal,
  draw,
  integerOf,
  json,
  largeValue,
  SEED,
  text,
  timestamp,
} from './draws.js';

const spelled = (number) => (Object.is(number, -0) ? '-0' : String(number));
const finite = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((it) => Math.fround(it));
const point = fc.tuple(finite, finite).map(([x, y]) => `(${x},${y})`);
const points = (count) => fc.array(point, { minLength: count, maxLength: count }).map(String);
const hex = (length) =>
  bytes({ minLength: length, maxLength: length }).map((it) => it.toString('hex'));
const bits = (minLength, maxLength) =>
  fc.array(fc.nat(1), { minLength, maxLength }).map((it) => it.join(''));
const date = timestamp.map((it) => it.slice(0, 10));
const time = timestamp.map((it) => it.slice(11));
const from = (bound) => bound.map((it) => `["${it}",)`);
const multi = (range) => range.map((it) => `{${it}}`);
const word = fc.stringMatching(/^[a-z]{1,8}$/);

const RANGES = {
  int4: from(integerOf(31)),
  int8: from(integerOf(63)),
  num: from(decimal),
  ts: from(timestamp),
  tstz: from(timestamp),
  date: from(date),
};

/** Each type, and values for it as the client sends them. */
const TYPES = {
  smallint: integerOf(16),
  integer: integerOf(32),
  bigint: integerOf(64),
  numeric: fc.oneof(decimal, fc.constantFrom('NaN', 'Infinity', '1.500')),
  real: fc.oneof(fc.float(), fc.constantFrom(1234567, 151.20929, 12345.67)).map(spelled),
  'double precision': fc.double().map(spelled),
  money: integerOf(40),
  boolean: fc.boolean(),
  text,
  'varchar(40)': text,
  'char(40)': text,
  name: word,
  '"char"': word.map((it) => it[0]),
  bytea: bytes(),
  date: fc.oneof(date, fc.constantFrom('infinity', '0044-03-15 BC')),
  time,
  timetz: time.map((it) => `${it}+05:45`),
  timestamp,
  timestamptz: timestamp.map((it) => `${it}-03:30`),
  interval: fc.tuple(integerOf(12), integerOf(12), time).map(([m, d, t]) => `${m} mon ${d} d ${t}`),
  uuid: fc.uuid(),
  json,
  jsonb: json,
  jsonpath: word.map((it) => `$.${it}[*] ? (@ > 1)`),
  xml: word.map((it) => `<a b="${it}">&lt;</a>`),
  inet: fc.oneof(fc.ipV4(), fc.constant('2001:db8::1/64')),
  cidr: fc.nat(255).map((it) => `10.${it}.0.0/16`),
  macaddr: hex(6),
  macaddr8: hex(8),
  'bit(9)': bits(9, 9),
  varbit: bits(0, 70),
  point,
  line: finite.map((it) => `{1,-1,${it}}`),
  lseg: points(2),
  box: points(2),
  path: points(3).map((it) => `[${it}]`),
  polygon: points(4),
  circle: point.map((it) => `<${it},1.5>`),
  tsvector: word.map((it) => `${it}:1A other:2`),
  tsquery: word.map((it) => `${it} & !other:*`),
  oid: integerOf(32, false),
  pg_lsn: hex(4).map((it) => `1/${it}`),
  ...Object.fromEntries(
    Object.entries(RANGES).flatMap(([name, range]) => [
      [`${name}range`, range],
      [`${name}multirange`, multi(range)],
    ]),
  ),
  'text[]': fc.array(fc.option(text), { maxLength: 3 }),
  'integer[]': integerOf(32).map((it) => `[2:3][0:0]={{${it}},{NULL}}`),
  citext: text,
  hstore: word.map((it) => `${it}=>NULL, "a b"=>${it}`),
  mood: fc.constantFrom('sad', "it's fine", 'happy'),
  positive: fc.integer({ min: 1 }),
  pair: integerOf(32).map((it) => `(${it},"a,b")`),
  floatrange: from(finite),
};

const TYPE_DEFINITIONS = `
CREATE EXTENSION IF NOT EXISTS citext; CREATE EXTENSION IF NOT EXISTS hstore;
CREATE TYPE mood AS ENUM ('sad', 'happy'); ALTER TYPE mood ADD VALUE 'it''s fine' BEFORE 'happy';
CREATE DOMAIN positive AS integer DEFAULT 1 CHECK (VALUE > 0);
CREATE TYPE pair AS (n integer, label text);
CREATE TYPE floatrange AS RANGE (subtype = float8)`;

const OBJECTS = `
CREATE SCHEMA "odd ""schema""";
CREATE COLLATION bytewise FROM "C";
CREATE SEQUENCE tickets INCREMENT -3 MAXVALUE 100 MINVALUE -100 CYCLE; CREATE SEQUENCE unused;
CREATE FUNCTION doubled(integer) RETURNS bigint IMMUTABLE RETURN $1 * 2::bigint;
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql
  AS $$ BEGIN NEW.label := NEW.label || '!'; RETURN NEW; END $$;
CREATE PROCEDURE nothing(INOUT n integer) LANGUAGE sql AS 'SELECT n';
CREATE AGGREGATE product(numeric) (sfunc = numeric_mul, stype = numeric, initcond = '1');
CREATE OPERATOR <<< (rightarg = integer, function = doubled);
CREATE FUNCTION first_of(pair) RETURNS integer IMMUTABLE RETURN ($1).n;
CREATE CAST (pair AS integer) WITH FUNCTION first_of(pair);
CREATE TEXT SEARCH CONFIGURATION searching (COPY = english);

CREATE TABLE "odd ""schema"""."Parent's" (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, dropped text, label text COLLATE bytewise UNIQUE,
  twice bigint GENERATED ALWAYS AS (doubled(id)) STORED, chance float8 DEFAULT random()) WITH (fillfactor = 70);
CREATE TRIGGER stamping BEFORE INSERT ON "odd ""schema"""."Parent's" FOR EACH ROW EXECUTE FUNCTION stamp();
INSERT INTO "odd ""schema"""."Parent's" (label) VALUES ('a'), ('b'), (NULL);
ALTER TABLE "odd ""schema"""."Parent's" DROP dropped, ADD added integer DEFAULT 7;
CREATE TABLE child (id serial, parent integer REFERENCES "odd ""schema"""."Parent's" DEFERRABLE,
  during int4range, EXCLUDE USING gist (during WITH &&));
INSERT INTO child (parent, during) VALUES (1, '[1,5)'), (2, '[5,9)');
ALTER TABLE child ADD CONSTRAINT later CHECK (parent > 1) NO INHERIT NOT VALID;
CREATE TABLE inheriting (extra text) INHERITS (child); INSERT INTO inheriting (parent) VALUES (3);
CREATE TABLE parted (n integer) PARTITION BY RANGE (n);
CREATE TABLE parted_low PARTITION OF parted FOR VALUES FROM (0) TO (10);
CREATE TABLE parted_rest PARTITION OF parted DEFAULT; INSERT INTO parted VALUES (1), (11), (NULL);
CREATE TABLE typed OF pair; CREATE TABLE no_columns (); INSERT INTO no_columns DEFAULT VALUES;
CREATE TABLE guarded (n integer); INSERT INTO guarded VALUES (1), (-1);
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY; CREATE POLICY positives ON guarded USING (n > 0);
CREATE RULE keeping AS ON DELETE TO guarded DO INSTEAD NOTHING;

CREATE INDEX ON every_type (doubled("integer")) WHERE "boolean"; CREATE INDEX ON every_type USING gin ("jsonb");
CREATE INDEX ON every_type USING hash ("uuid"); CREATE INDEX ON every_type USING brin ("bigint");
CREATE INDEX ON every_type USING spgist ("inet"); CREATE STATISTICS related ON id, parent FROM child;
CREATE VIEW calling AS SELECT doubled("integer"), "real" FROM every_type;
CREATE VIEW checked WITH (security_barrier) AS SELECT n FROM guarded WHERE n > 0 WITH CHECK OPTION;
CREATE MATERIALIZED VIEW summed AS SELECT sum(n) FROM parted;
CREATE MATERIALIZED VIEW unfilled AS SELECT 1 AS n WITH NO DATA;
COMMENT ON TABLE child IS 'It''s a comment'; COMMENT ON COLUMN child.during IS 'So is this';
SELECT nextval('tickets')`;

const UNLOGGED = `CREATE UNLOGGED TABLE unlogged (id serial PRIMARY KEY, label text);
INSERT INTO unlogged (label) VALUES ('a'), ('b')`;

/** `nextval` logs a value up to 32 ahead, which a replica then shows. `setval` logs the exact one. */
const LOG_SEQUENCES = `SELECT setval(format('%I.%I', schemaname, sequencename), last_value)
FROM pg_sequences WHERE last_value IS NOT NULL`;

async function withClient(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

export const fillPostgres = (url, { seed = SEED, hasUnlogged = true } = {}) =>
  withClient(url, async (client) => {
    const types = Object.keys(TYPES);
    const columns = types.map((type) => `${pg.escapeIdentifier(type)} ${type}`);
    await client.query(TYPE_DEFINITIONS);
    await client.query(`CREATE TABLE every_type (${columns})`);
    const insert = `INSERT INTO every_type VALUES (${types.map((_, n) => `$${n + 1}`)})`;
    const rows = fc.tuple(...Object.values(TYPES).map((it) => fc.option(it, { freq: 12 })));
    for (const row of draw(rows, seed)) await client.query(insert, row);
    await client.query('INSERT INTO every_type ("bytea") VALUES ($1)', [largeValue(seed)]);
    await client.query('SELECT lo_from_bytea(424242, $1)', [largeValue(seed)]);
    await client.query(OBJECTS);
    if (hasUnlogged) await client.query(UNLOGGED);
    await client.query(LOG_SEQUENCES);
  });

const own = (column) => `${column}::regnamespace::text !~ '^(pg_|information_schema$|cloudyard$)'`;

/** Without owners, grants and OIDs, which a logical copy does not keep. */
const CATALOG = {
  extensions: 'SELECT extname, extversion FROM pg_extension',
  relations: `SELECT oid::regclass, relkind, relpersistence, reloptions, relrowsecurity, relispopulated,
    reloftype::regtype, pg_get_expr(relpartbound, oid), pg_get_partkeydef(oid), obj_description(oid, 'pg_class'),
    CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) WHEN relkind = 'i' THEN pg_get_indexdef(oid) END
    FROM pg_class WHERE ${own('relnamespace')}`,
  columns: `SELECT attrelid::regclass, rank() OVER (PARTITION BY attrelid ORDER BY attnum), attname,
    format_type(atttypid, atttypmod), attnotnull, attidentity, attgenerated, attcollation::regcollation,
    pg_get_expr(adbin, adrelid), col_description(attrelid, attnum)
    FROM pg_attribute JOIN pg_class c ON c.oid = attrelid LEFT JOIN pg_attrdef ON (adrelid, adnum) = (attrelid, attnum)
    WHERE attnum > 0 AND NOT attisdropped AND ${own('relnamespace')}`,
  inheritance: 'SELECT inhrelid::regclass, inhparent::regclass FROM pg_inherits',
  constraints: `SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE ${own('connamespace')}`,
  sequences: `SELECT schemaname, sequencename, data_type, start_value, min_value, max_value, increment_by,
    cycle, last_value FROM pg_sequences`,
  types: `SELECT oid::regtype, typtype, typdefault,
    ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
    FROM pg_type t WHERE ${own('typnamespace')}`,
  routines: `SELECT oid::regprocedure, CASE WHEN prokind <> 'a' THEN md5(pg_get_functiondef(oid)) END
    FROM pg_proc WHERE ${own('pronamespace')}`,
  operators: `SELECT oid::regoperator, oprcode FROM pg_operator WHERE ${own('oprnamespace')}`,
  casts: 'SELECT castsource::regtype, casttarget::regtype FROM pg_cast WHERE oid >= 16384',
  triggers: 'SELECT pg_get_triggerdef(oid), tgenabled FROM pg_trigger WHERE NOT tgisinternal',
  rules: "SELECT definition FROM pg_rules WHERE schemaname <> 'pg_catalog'",
  policies: 'SELECT tablename, policyname, cmd, qual FROM pg_policies',
  statistics: 'SELECT pg_get_statisticsobjdef(oid) FROM pg_statistic_ext',
  searching: `SELECT cfgname FROM pg_ts_config WHERE ${own('cfgnamespace')}`,
  'large objects': 'SELECT oid, md5(lo_get(oid)) FROM pg_largeobject_metadata',
};

const READABLE = `SELECT oid::regclass::text AS name FROM pg_class
WHERE relkind IN ('r', 'v', 'm') AND relispopulated AND ${own('relnamespace')}`;

/** Sorted lines, by table or kind of object. Floats are spelled so that they read back to the same bits. */
export const readPostgres = (url) =>
  withClient(url, async (client) => {
    await client.query("SET extra_float_digits = 3; SET timezone = 'UTC'");
    const tables = (await client.query(READABLE)).rows.map(({ name }) => [
      `rows of ${name}`,
      `SELECT * FROM ONLY ${name}`,
    ]);
    const contents = {};
    for (const [name, sql] of [...Object.entries(CATALOG), ...tables]) {
      const { rows } = await client.query(`SELECT ROW(it.*)::text AS line FROM (${sql}) it`);
      contents[name] = rows.map(({ line }) => line).sort();
    }
    return contents;
  });
