// Fills a MariaDB database with every column type and kind of object, and reads all of it back.
import fc from 'fast-check';
import { query } from '../clients.js';
import { bytes, decimal, draw, integerOf, json, SEED, text, timestamp } from './draws.js';

const quoted = (value) => `'${value}'`;
const binary = (value) => `x'${Buffer.from(value).toString('hex')}'`;
const utf8 = (value) => `_utf8mb4 ${binary(value)}`;
const name = (identifier) => `\`${identifier.replaceAll('`', '``')}\``;

const FINITE = { noNaN: true, noDefaultInfinity: true };
const double = fc.double(FINITE).map((it) => it.toExponential());
const point = fc.tuple(double, double).map(([x, y]) => `point(${x}, ${y})`);
const line = fc.tuple(point, point).map((points) => `linestring(${points})`);
const polygon = fc.tuple(point, point, point).map((it) => `polygon(linestring(${it}, ${it[0]}))`);
const each = (types, values) => Object.fromEntries(types.map((type) => [type, values]));

const INTEGER_BITS = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 };

/** Each type, and values for it in SQL. */
const TYPES = {
  ...Object.fromEntries(
    Object.entries(INTEGER_BITS).flatMap(([type, bits]) => [
      [type, integerOf(bits)],
      [`${type} unsigned`, integerOf(bits, false)],
    ]),
  ),
  'decimal(65,30)': decimal,
  float: fc.float(FINITE).map((it) => it.toExponential()),
  double,
  'bit(64)': integerOf(64, false),
  boolean: fc.boolean(),
  date: fc
    .oneof(
      timestamp.map((it) => it.slice(0, 10)),
      fc.constant('0000-00-00'),
    )
    .map(quoted),
  'time(6)': timestamp.map((it) => quoted(`-8${it.slice(11)}`)),
  ...each(['datetime(6)', 'timestamp(6)'], timestamp.map(quoted)),
  year: fc.integer({ min: 1901, max: 2155 }),
  ...each(['char(40)', 'varchar(40)', 'tinytext', 'text', 'mediumtext'], text.map(utf8)),
  ...each(['longtext', 'text compressed', 'text charset utf16'], text.map(utf8)),
  'text charset latin1': bytes().map((it) => `_latin1 ${binary(it)}`),
  ...each(['binary(24)', 'varbinary(24)', 'tinyblob', 'blob'], bytes().map(binary)),
  ...each(['mediumblob', 'longblob'], bytes().map(binary)),
  "enum('a','it''s')": fc.integer({ min: 1, max: 2 }),
  "set('a','b','c')": fc.nat(7),
  json: json.map(utf8),
  uuid: fc.uuid({ version: 4 }).map(quoted),
  inet4: fc.ipV4().map(quoted),
  inet6: fc.nat(0xffff).map((it) => quoted(`2001:db8::${it.toString(16)}`)),
  point,
  linestring: line,
  polygon,
  multipoint: point.map((it) => `multipoint(${it})`),
  multilinestring: line.map((it) => `multilinestring(${it})`),
  multipolygon: polygon.map((it) => `multipolygon(${it})`),
  ...each(
    ['geometrycollection', 'geometry'],
    line.map((it) => `geometrycollection(${it})`),
  ),
};

const OBJECTS = `
INSERT INTO every_type (\`float\`) VALUES (1234567), (151.20929), (12345.67);
INSERT INTO every_type (\`longblob\`) VALUES (repeat(random_bytes(1000), 100));
ALTER DATABASE COLLATE utf8mb4_bin;
CREATE FUNCTION doubled(n int) RETURNS bigint DETERMINISTIC RETURN n * 2;
CREATE PROCEDURE nothing(INOUT n int) COMMENT 'It''s a comment' SET n = n;
CREATE SEQUENCE tickets INCREMENT 3 NOCACHE; CREATE SEQUENCE cached; DO nextval(cached);
CREATE TABLE \`Parent's é.\`\`\` (id int AUTO_INCREMENT PRIMARY KEY, ticket int DEFAULT nextval(tickets),
  label varchar(40) DEFAULT uuid(), chance double DEFAULT rand(), hidden int INVISIBLE DEFAULT 7,
  kept int AS (ticket * 2) STORED, derived int AS (ticket + 1) VIRTUAL, KEY (derived), FULLTEXT (label));
CREATE TRIGGER stamping BEFORE INSERT ON \`Parent's é.\`\`\` FOR EACH ROW SET NEW.label = left(NEW.label, 8);
INSERT INTO \`Parent's é.\`\`\` () VALUES (), (), (); DELETE FROM \`Parent's é.\`\`\` WHERE id = 3;
CREATE TABLE child (parent int REFERENCES \`Parent's é.\`\`\` (id) ON DELETE CASCADE, n int CHECK (n > 0),
  place point NOT NULL DEFAULT point(1, 2), SPATIAL (place), body text UNIQUE);
INSERT INTO child (parent, n) VALUES (1, 1), (2, 2); ALTER TABLE child ADD added int DEFAULT 5;
CREATE TABLE parted (n int) PARTITION BY HASH (n) PARTITIONS 2; INSERT INTO parted VALUES (1), (2);
CREATE TABLE not_innodb (n int) PARTITION BY HASH (n) (PARTITION one ENGINE MyISAM);
INSERT INTO not_innodb VALUES (1);
CREATE TABLE packed (n int) ROW_FORMAT COMPRESSED; INSERT INTO packed VALUES (1);
CREATE TABLE periods (since date, until date, PERIOD FOR valid (since, until));
CREATE TABLE aging (n int) WITH SYSTEM VERSIONING; INSERT INTO aging VALUES (1); UPDATE aging SET n = 2;
CREATE TABLE aging_by_transaction (n int, since bigint unsigned AS ROW START, until bigint unsigned AS ROW END,
  PERIOD FOR SYSTEM_TIME (since, until)) WITH SYSTEM VERSIONING;
INSERT INTO aging_by_transaction (n) VALUES (1); UPDATE aging_by_transaction SET n = 2;
CREATE VIEW calling AS SELECT doubled(n) AS n FROM child; CREATE VIEW nested AS SELECT n FROM calling;
CREATE TABLE gone (n int); CREATE VIEW broken AS SELECT n FROM gone; DROP TABLE gone;
CREATE EVENT yearly ON SCHEDULE EVERY 1 YEAR STARTS '2037-01-01' DO CALL nothing(@n)`;

/** @param connection is what the API's `connection` answered. */
export async function fillMysql(connection, { seed = SEED } = {}) {
  const columns = Object.keys(TYPES).map((type) => `${name(type)} ${type} NULL`);
  const row = fc.tuple(...Object.values(TYPES).map((it) => fc.option(it, { freq: 12 })));
  const rows = draw(row, seed).map((values) => `(${values.map(String)})`);
  await query(connection, `CREATE TABLE every_type (${columns})`);
  await query(connection, `INSERT INTO every_type VALUES ${rows}`);
  await query(connection, OBJECTS);
}

const inSchema = (columns, table, schema = 'table_schema') =>
  `SELECT ${columns} FROM information_schema.${table} WHERE ${schema} = database()`;

const CATALOG = {
  database: 'SELECT @@collation_database',
  views: inSchema('table_name, view_definition, definer', 'views'),
  routines: inSchema(
    'routine_name, routine_definition, routine_comment',
    'routines',
    'routine_schema',
  ),
  triggers: inSchema('trigger_name, action_statement, sql_mode', 'triggers', 'trigger_schema'),
  events: inSchema('event_name, event_definition, starts', 'events', 'event_schema'),
};

const COLUMNS = `SELECT json_array(table_name, table_type, json_arrayagg(json_array(column_name, data_type)))
FROM information_schema.tables JOIN information_schema.columns USING (table_schema, table_name)
WHERE table_schema = database() GROUP BY table_name, table_type`;

/** A FLOAT prints with six digits, and as a DOUBLE with all that it has. */
const exactly = ([column, type]) =>
  type === 'float' ? `CAST(${name(column)} AS DOUBLE)` : `hex(CAST(${name(column)} AS BINARY))`;

/** Sorted lines, by table or kind of object. */
export async function readMysql(connection) {
  const statements = { ...CATALOG };
  for (const line of (await query(connection, COLUMNS)).split('\n')) {
    const [table, type, columns] = JSON.parse(line);
    const history = type === 'SYSTEM VERSIONED' ? 'FOR SYSTEM_TIME ALL' : '';
    statements[`definition of ${table}`] = `SHOW CREATE TABLE ${name(table)}`;
    statements[`rows of ${table}`] =
      `SELECT ${columns.sort().map(exactly)} FROM ${name(table)} ${history}`;
  }
  const script = Object.values(statements).map((sql) => `${sql}; SELECT 'END OF PART';`);
  const parts = (await query(connection, script.join(''))).split('END OF PART');
  return Object.fromEntries(
    Object.keys(statements).map((part, n) => [part, parts[n].trim().split('\n').sort()]),
  );
}
