// How a dump is edited before it is loaded. `test/databases/imports.test.js` loads real ones.
import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { DumpFault, editedDump } from '#drivers';
import { MYSQL_8_DUMP, POSTGRES_SHOP } from '../support/dumps.js';

const TARGET = { roles: ['cloud_user', 'reader'] };
/** The first bytes of a file are always read as one chunk. */
const PADDING = `--${' '.repeat(5000)}\n`;

async function edit(engine, dump, chunkBytes = Infinity) {
  const bytes = Buffer.from(dump);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkBytes)
    chunks.push(bytes.subarray(at, at + chunkBytes));
  return String(await buffer((await editedDump(engine, Readable.from(chunks), TARGET)).sql));
}

const ROWS = 'COPY t (a) FROM stdin;\nGRANT x;\n\\N\n\\.\nSELECT 1;\n';

test.each([
  ['postgres', POSTGRES_SHOP + ROWS],
  ['mysql', MYSQL_8_DUMP],
])('a %s dump keeps its line numbers, wherever its chunks end', async (engine, dump) => {
  const whole = await edit(engine, PADDING + dump);
  expect(whole.split('\n')).toHaveLength((PADDING + dump).split('\n').length);
  for (const chunkBytes of [1, 7, 100]) {
    expect(await edit(engine, PADDING + dump, chunkBytes)).toBe(whole);
    expect(await edit(engine, (PADDING + dump).replaceAll('\n', '\r\n'), chunkBytes)).toBe(whole);
  }
});

test.each([
  ['postgres', ROWS],
  ['postgres', "SELECT E'\\';\nGRANT x;', $a$ $$;\nCOMMIT; $a$, \";\" /* /* ; */ ; */;\n"],
  ['postgres', 'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2);\n'],
  ['postgres', "COMMENT ON TABLE t IS 'ALTER TABLE t OWNER TO x;';\n"],
  ['postgres', 'ALTER TABLE t RENAME COLUMN owner TO owner_name;\n'],
  ['postgres', 'alter table t rename owner to other;\n'],
  ['postgres', 'ALTER TABLE t ADD COLUMN a int, OWNER TO cloud_user;\n'],
  ['postgres', 'CREATE POLICY p ON t TO reader, PUBLIC USING (true);\n'],
  ['mysql', "INSERT INTO t VALUES ('\\';\nGRANT x;', \"ENGINE=MyISAM\", \\N);\n"],
  ['mysql', "CREATE TABLE `DEFINER=a` (a text COMMENT 'ENGINE=MyISAM utf8mb4_0900_bin');\n"],
  ['mysql', "DELIMITER $$\nCREATE PROCEDURE p() BEGIN SELECT 'DEFINER=a'; GRANT x; END$$\n"],
])('%s text that only looks like something to edit stays: %j', async (engine, dump) => {
  expect(await edit(engine, dump)).toBe(dump);
});

test('a dump of MySQL that ends anywhere after its first line is refused', async () => {
  const [from, to] = [MYSQL_8_DUMP.indexOf('\n'), MYSQL_8_DUMP.indexOf('-- Dump completed')];
  for (let end = from; end <= to; end++)
    await expect(edit('mysql', MYSQL_8_DUMP.slice(0, end))).rejects.toThrow(DumpFault);
});

test.each([
  ['postgres', '\\connect a\nSELECT 1;\n\\connect b\n'],
  ['mysql', 'USE `a`;\nSELECT 1;\nUSE `b`;\n'],
])('a %s dump of two databases is refused', async (engine, dump) => {
  await expect(edit(engine, dump)).rejects.toThrow('Line 3 of the dump begins a second database');
});
