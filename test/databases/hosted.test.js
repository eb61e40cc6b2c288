// Against a local server that follows Neon's documents. Crashes are in hosted-faults.test.js.
import { randomUUID } from 'node:crypto';
import { QUICK_ALERTS } from '../support/alerts.js';
import { psql, query } from '../support/clients.js';
import { HOSTED_FIELDS } from '../support/crash-scenarios/hosted.js';
import { AT_ONCE } from '../support/crash-scenarios/scenario.js';
import { assertGone } from '../support/crash-sweep.js';
import { addNote, connectionOf, createNotes, notesOf, provision } from '../support/databases.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { expectNowhere } from '../support/stored.js';

const cloud = useCloud({ roles: ['api', 'worker'], docker: false, neon: true, env: QUICK_ALERTS });
const GB = 1024 ** 3;
const REFUSED = /authentication failed/;
let user, db, neon;

beforeAll(async () => {
  ({ neon } = cloud);
  user = await cloud.newUser();
  db = await provision(user, '/databases', HOSTED_FIELDS);
});
afterEach(() => void (neon.failure = undefined));

const runNow = (kind) =>
  cloud.sql('UPDATE job_executions SET due_at = now(), nudged = true WHERE kind = $1', [kind]);
const rotate = (body) =>
  user.post(`${db.path}/rotate-credentials`, body, WAIT).then(() => connectionOf(user, db));

test('a hosted database is one project, which takes a client that verifies its certificate', async () => {
  expect(neon.projectsOf(db)).toMatchObject([
    { pg_version: 17, settings: { quota: { logical_size_bytes: GB } } },
  ]);
  await createNotes(db.connection);
  await addNote(db.connection, 1);
  const verified = `sslmode=verify-full&sslrootcert=${neon.certificate}`;
  const url = db.connection.connection_string.replace(/sslmode=require$/, verified);
  const sql = 'SELECT n, ssl FROM notes, pg_stat_ssl WHERE pid = pg_backend_pid()';
  expect([url.endsWith(verified), await psql(url, sql)]).toEqual([true, '1|t']);
  await expect(query(db.connection, 'CREATE ROLE another')).rejects.toThrow(/permission denied/);
  for (const secret of [cloud.env.CLOUDYARD_NEON_API_KEY, neon.projectsOf(db)[0].password]) {
    await expectNowhere(cloud, secret, [db]);
  }
});

test('it is measured without a login, which would wake its compute', async () => {
  await query(db.connection, 'CREATE TABLE big AS SELECT generate_series(1, 100000)');
  neon.requests = [];
  await runNow('replica-set');
  await eventually(async () => (await user.get(db.path)).used_bytes > db.used_bytes + 3_000_000);
  expect(neon.requests.filter(({ route }) => route.endsWith('connection_uri'))).toEqual([]);
});

test('a rotation ends the old password, at once or after its grace period', async () => {
  const second = await rotate({ grace_seconds: 3600 });
  await query(second, 'CREATE TABLE later (n int)');
  await query(db.connection, 'DROP TABLE later');
  const third = await rotate({});
  for (const old of [db.connection, second]) await expect(notesOf(old)).rejects.toThrow(REFUSED);
  expect(await notesOf(third)).toEqual([1]);
  db.connection = third;
});

test('a stop refuses logins, and a start finds the data', async () => {
  await user.post(`${db.path}/stop`, undefined, WAIT);
  await expect(notesOf(db.connection)).rejects.toThrow(REFUSED);
  await user.post(`${db.path}/start`, undefined, WAIT);
  expect(await notesOf(db.connection)).toEqual([1]);
});

test('what the tier cannot do is refused with the cause', async () => {
  const create = (fields, path = '/databases') => [
    path,
    { name: 'x', ...HOSTED_FIELDS, ...fields },
  ];
  for (const [[path, body], why] of [
    [create({ engine: 'mysql' }), /the hosted tier has postgres 17/],
    [['/caches', { name: 'x', tier: 'hosted' }], /the hosted tier has postgres 17/],
    [create({ version: '13' }), /version cannot be "13"/],
    [create({ kms_key_id: 'master' }), /kms_key_id cannot be had in the hosted tier/],
    [create({ backup_schedule: '@daily' }), /backup_schedule cannot be had/],
    [[`${db.path}/snapshots`, {}], /is hosted, and so has no snapshots/],
    [[`${db.path}/clone`, { name: 'x' }], /is hosted, and so has no snapshots/],
    [[`${db.path}/replicas`, { name: 'x' }], /is hosted, and only a dedicated/],
  ]) {
    const answer = refusal(await user.try.post(path, body));
    expect(answer).toMatchObject({ status: 400, message: expect.stringMatching(why) });
  }
  await cloud.setQuota(user, { max_storage_gb: 2 });
  expect((await user.try.post(...create({ allocated_storage: 2 }))).status).toBe(429);
  expect(neon.projects.size).toBe(1);
});

test('a new size waits for a locked project and for the rate limit, and shows once Neon has it', async () => {
  const [project] = neon.projectsOf(db);
  let unlock;
  neon.operate(project, 'apply_config', new Promise((resolve) => (unlock = resolve)));
  await user.patch(db.path, { allocated_storage: 2 }, AT_ONCE);
  await eventually(() => neon.requests.some(({ status }) => status === 423));
  expect(await user.get(db.path)).toMatchObject({ status: 'RUNNING', allocated_storage: 1 });

  neon.failure = () => ((neon.failure = undefined), [429, 'too many', { 'Retry-After': '3' }]);
  unlock();
  await until(user, db.path, { allocated_storage: 2, status_reason: '' });
  expect(project.settings.quota.logical_size_bytes).toBe(2 * GB);
  const [limited, next] = neon.requests.slice(neon.requests.findIndex((it) => it.status === 429));
  expect(next.atMs - limited.atMs).toBeGreaterThanOrEqual(3000);
});

longTest("the scan removes surplus projects, and reports one that it doesn't know", async () => {
  const [project] = neon.projectsOf(db);
  const foreign = neon.add({ name: `cloudyard-00000000-${db.id}-theirs` });
  const unknown = neon.add({ name: project.name.replace(db.id, randomUUID()) });
  for (let n = 0; n < 4; n++) neon.add({ name: project.name });
  await runNow('hosted-scan');
  await until(
    cloud.operator,
    '/admin/alerts',
    expect.arrayContaining([
      expect.objectContaining({ reason: expect.stringContaining(unknown.id) }),
    ]),
  );
  expect([...neon.projects.keys()]).toEqual([project.id, foreign.id, unknown.id]);
  for (const { id } of [foreign, unknown]) await neon.remove(id);
});

longTest("an outage of Neon's API shows, and a rotation goes on after it", async () => {
  neon.failure = () => [503, 'down for maintenance'];
  await user.post(`${db.path}/rotate-credentials`, {}, AT_ONCE);
  await until(user, db.path, { status_reason: expect.stringContaining('down for maintenance') });
  expect(await notesOf(await connectionOf(user, db))).toEqual([1]);
  neon.failure = undefined;
  await until(user, db.path, { status_reason: '', observed: { health: 'healthy' } });
  await expect(notesOf(db.connection)).rejects.toThrow(REFUSED);
});

longTest(
  'a project that Neon refuses, or has lost, fails its database with the cause',
  async () => {
    const other = await cloud.newUser();
    neon.failure = (route) => route === 'POST /projects' && [422, 'projects limit exceeded'];
    const { id } = await other.post('/databases', { name: 'more', ...HOSTED_FIELDS }, AT_ONCE);
    const failed = (why) =>
      until(other, '/databases/more', {
        status: 'FAILED',
        status_reason: expect.stringMatching(why),
      });
    await failed(/projects limit exceeded/);
    neon.failure = undefined;
    await other.post('/databases/more/start', undefined, AT_ONCE);
    await until(other, '/databases/more', { status: 'RUNNING', status_reason: '' });

    await neon.remove(neon.projectsOf({ id })[0].id);
    await runNow('replica-set');
    await failed(/no longer has its project/);
    expect(neon.projectsOf({ id })).toEqual([]);
    await other.delete('/databases/more', undefined, AT_ONCE);
    await assertGone(cloud, other, '/databases', id);
  },
);

test('deleting it deletes the project', async () => {
  await user.delete(db.path, undefined, WAIT);
  await assertGone(cloud, user, '/databases', db.id);
  expect(neon.projects.size).toBe(0);
});

longTest('once the workers have no key, the tier is refused', async () => {
  await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
  await cloud.spawn('worker', { CLOUDYARD_NEON_API_KEY: undefined });
  const answer = await user.try.post('/databases', { name: 'x', ...HOSTED_FIELDS });
  expect(refusal(answer).message).toMatch(/the workers have no Neon API key/);
});
