// Writes test/ops/releases/schema-N.json: the rows that this release stores for one resource of
// each kind, and what it answers about them.
import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { STATUS_LASTS_MS } from '#dist/libs/resources/autoscaling/control-loop/autoscaler-state.entity.js';
import { MIGRATIONS } from '#migrations';
import { CLOUD_OPTIONS, makeEveryKind } from '../support/every-kind.js';
import { Cloud } from '../support/index.js';

/** A migration's name ends in its number. */
const SCHEMA = Number(MIGRATIONS.at(-1).name.slice(-4));
const FILE = `test/ops/releases/schema-${SCHEMA}.json`;
const KEYS = {
  CLOUDYARD_MASTER_KEY: Buffer.alloc(32, 1).toString('base64'),
  CLOUDYARD_WORKER_KEY: Buffer.alloc(32, 2).toString('base64'),
  CLOUDYARD_OPERATOR_KEY: 'operator-of-a-test-fixture',
};
const HISTORY_ROWS = 3;
/** What an answer has from the clock and not from the rows, and what only repeats a password. */
const LEFT_OUT = /^(observed|last_accessed_at|oldest_.*|.*connection_string|command)$/;

async function shortenHistory(cloud) {
  for (const table of ['events', 'audit_entries']) {
    await cloud.sql(
      `DELETE FROM ${table} WHERE id NOT IN (SELECT id FROM ${table} ORDER BY position LIMIT $1)`,
      [HISTORY_ROWS],
    );
  }
}

async function rowsOf(cloud) {
  const rows = {};
  const tables = await cloud.sql(
    `SELECT tablename FROM pg_tables
     WHERE schemaname = 'public' AND tablename <> 'migrations' ORDER BY 1`,
  );
  for (const { tablename } of tables) {
    const [{ all }] = await cloud.sql(`SELECT json_agg(it) AS all FROM ${tablename} it`);
    if (all) rows[tablename] = all;
  }
  return rows;
}

/** A line for each answer and each table, without this machine's folder and name. */
function textOf({ answers, rows }) {
  const kept = (key, value) => (LEFT_OUT.test(key) ? undefined : value);
  const linesOf = (part, replacer) =>
    Object.entries(part)
      .map(([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value, replacer)}`)
      .join(',\n');
  const text = `{
  "migrations": ${MIGRATIONS.length},
  "env": ${JSON.stringify(KEYS)},
  "answers": {\n${linesOf(answers, kept)}\n  },
  "rows": {\n${linesOf(rows)}\n  }
}\n`;
  return text
    .replaceAll(process.env.CLOUDYARD_TEST_FOLDER, '/var/lib/cloudyard')
    .replaceAll(new RegExp(`"${hostname()}(?=["/:-])`, 'g'), '"machine');
}

// The makers that tests share assert as they go.
globalThis.expect = expect;

const cloud = new Cloud();
try {
  await cloud.start({ ...CLOUD_OPTIONS, env: { ...KEYS, CLOUDYARD_SHARED_POOL: '1' } });
  // The history comes first, since reading a secret adds to it.
  const paths = ['/events', '/audit', ...(await makeEveryKind(cloud))];

  // So that the rows stand still between the answers and the dump.
  await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
  // Readings are shown only while they are fresh, and an autoscaler's last longest.
  await sleep(STATUS_LASTS_MS);
  await shortenHistory(cloud);
  const answers = {};
  for (const path of paths) answers[path] = await cloud.operator.get(path);
  await shortenHistory(cloud);
  writeFileSync(FILE, textOf({ answers, rows: await rowsOf(cloud) }));
  console.log(`Wrote ${FILE}`);
} finally {
  await cloud.stop();
}
