// Each file in releases/ has every row that a release stored, and what that release answered.
// `npm run drill -- release` writes one.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { programsFor } from '#dist/apps/cli/src/local/index.js';
import { createDataSource } from '#dist/libs/platform/database/data-source.js';
import { MIGRATIONS } from '#migrations';
import { Cloud, eventually, page, sandboxedTest, scratch } from '../support/index.js';

const FOLDER = 'test/ops/releases';
const FIRST = 'schema-3.json';

async function load({ migrations, rows }, DATABASE_URL) {
  const schema = { entities: [], migrations: MIGRATIONS.slice(0, migrations) };
  const db = await createDataSource(
    { DATABASE_URL, CLOUDYARD_DATABASE_POOL: 1 },
    schema,
  ).initialize();
  await db.runMigrations();
  await db.query('SET session_replication_role = replica');
  for (const [table, own] of Object.entries(rows)) {
    await db.query(`DELETE FROM ${table}`);
    await db.query(
      `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`,
      [JSON.stringify(own)],
    );
  }
  await db.query(`SELECT setval(oid, 1000000) FROM pg_class WHERE relkind = 'S'`);
  await db.destroy();
}

/** Calls `more` with a cloud that has opened a release's rows, and has answered as that did. */
async function open(file, options, more) {
  const release = JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8'));
  const cloud = new Cloud();
  try {
    const seed = (url) => load(release, url);
    await cloud.start({ roles: ['api'], env: release.env, seed, ...options });
    for (const [path, answer] of Object.entries(release.answers)) {
      expect({ [path]: await cloud.operator.get(path) }).toMatchObject({ [path]: answer });
    }
    await more?.(cloud, release);
    expect(cloud.errorsLogged()).toEqual([]);
  } finally {
    await cloud.stop();
  }
}

sandboxedTest(`the data of ${FIRST} opens whole, and its instances run`, () =>
  open(FIRST, {}, async (cloud, { answers }) => {
    await cloud.spawn('worker');
    const web = answers['/instances'].find(({ name }) => name === 'web');
    expect(await page(web)).toContain('Hello from web');
    await eventually(async () => (await cloud.operator.get('/instances/web')).ready);
  }),
);

// These get no worker, since their disks and blobs are not kept.
for (const file of readdirSync(FOLDER).filter((it) => it !== FIRST)) {
  test(`the data of ${file} opens whole`, () =>
    open(file, { docker: false }, async ({ operator }) => {
      const asBefore = { everyone_may_create_tenants: true, viewers_see_variables: true };
      expect(await operator.get('/admin/policy')).toEqual(asBefore);
    }));
}

test('a released group has a revision, and a halted one can be rolled back', async () => {
  const release = JSON.parse(readFileSync(`${FOLDER}/schema-31.json`, 'utf8'));
  const group = release.rows.scaling_groups.find(({ desired_count: count }) => count > 0);
  const { template } = group;
  const failed = { id: randomUUID(), number: 2, fields: { ...template.fields, image: 'missing' } };
  Object.assign(group, { template: failed, proven_template: template, halt_reason: 'No image.' });
  const cloud = new Cloud();
  try {
    const seed = (url) => load(release, url);
    await cloud.start({ roles: ['api'], docker: false, env: release.env, seed });
    const path = `/autoscaling/groups/${group.id}`;
    expect(await cloud.operator.get(`${path}/revisions`)).toMatchObject([
      { revision: 2, status: 'FAILED', status_reason: 'No image.' },
      { revision: 1, status: 'SUCCEEDED', cause: 'create' },
    ]);
    expect(await cloud.operator.post(`${path}/rollback`, {}, { Prefer: 'wait=0' })).toMatchObject({
      canary_seconds: 0,
      template: template.fields,
    });
  } finally {
    await cloud.stop();
  }
});

test('work that the first release gave up goes on, unless it was one-off', async () => {
  const release = JSON.parse(readFileSync(`${FOLDER}/schema-23.json`, 'utf8'));
  for (const entry of release.rows.job_executions) entry.dead_at = entry.created_at;
  const cloud = new Cloud();
  try {
    const seed = (url) => load(release, url);
    await cloud.start({ roles: ['api'], docker: false, env: release.env, seed });
    const entries = await cloud.operator.get('/admin/ledger?limit=100');
    const entryOf = (kind) => entries.find((it) => it.kind === kind);
    expect(['instance', 'lb', 'snapshot'].map(entryOf)).toMatchObject([
      { state: 'due', queue: 'provision' },
      { state: 'due', queue: 'network' },
      { state: 'dead' },
    ]);
  } finally {
    await cloud.stop();
  }
});

test('a Postgres folder is opened by the major version that made it', async () => {
  const folder = scratch();
  writeFileSync(folder.file('PG_VERSION'), '17\n');
  const { postgres } = await programsFor(folder.path);
  expect(String(execFileSync(postgres, ['--version']))).toContain(' 17.');

  writeFileSync(folder.file('PG_VERSION'), '12\n');
  await expect(programsFor(folder.path)).rejects.toThrow(/made by PostgreSQL 12. Please install/);
});
