// Credentials in a real Vault, under the policy that the docs give.
import { QUICK_ALERTS } from '../support/alerts.js';
import { query, redisCli } from '../support/clients.js';
import { HOSTED_FIELDS } from '../support/crash-scenarios/hosted.js';
import { AT_ONCE } from '../support/crash-scenarios/scenario.js';
import { assertGone } from '../support/crash-sweep.js';
import { connectionOf, newCache, newDatabase, newReplica } from '../support/databases.js';
import { provision, remove } from '../support/databases.js';
import { eventually, longTest, until, useCloud, WAIT } from '../support/index.js';
import { expectNowhere } from '../support/stored.js';
import { hasVault, useVault, vaultTest } from '../support/vault.js';

const isLong = Boolean(process.env.CLOUDYARD_LONG_TESTS);
const longVaultTest = hasVault ? longTest : vaultTest;
const vault = useVault('vault', { ...QUICK_ALERTS, CLOUDYARD_SHARED_POOL: '0' });
const cloud = useCloud({
  roles: ['api', 'worker'],
  shared: ['postgres', 'redis'],
  docker: isLong,
  images: ['postgres17', 'pgbouncer'],
  neon: isLong,
  env: vault.env,
});
const SHARED = { engine: 'postgres', tier: 'shared' };
let user, db;
beforeAll(async () => (user = await cloud.newUser()));

const rotate = ({ path }, body = {}) => user.post(`${path}/rotate-credentials`, body, WAIT);
const isWrite = ({ method }) => method === 'POST';
const removed = (path) =>
  eventually(async () =>
    expect(await vault.asRoot('GET', path.replace('/', '/metadata/'))).toBeUndefined(),
  );

/** Once the API says so, Vault has what `connection` returns. Resolves to that, with its `at`. */
async function kept(store) {
  const { credential_path: at } = await until(user, store.path, { credential_status: 'CURRENT' });
  const { data } = await vault.entryAt(at);
  expect(data).toEqual({ name: store.name, ...(await connectionOf(user, store)) });
  return { ...data, at };
}

/** Holds the next write to Vault, and freezes its worker. Another worker then takes over. */
async function holdWrite(start) {
  const [frozen] = cloud.workers;
  let held, release, status;
  vault.onRequest = (request) => {
    if (!isWrite(request) || held) return;
    held = request;
    frozen.freeze();
    return new Promise((resolve) => (release = resolve));
  };
  vault.onAnswer = (answer) => void (answer.body === held?.body && (status = answer.status));
  const started = await start();
  await eventually(() => held !== undefined);
  await cloud.spawn('worker');
  const send = async () => {
    status = undefined;
    release();
    await eventually(() => status !== undefined);
    await frozen.kill();
    return status;
  };
  return { started, send };
}

vaultTest(
  'a database from before the mount was set gets its entry, and so does a new cache',
  async () => {
    db = await provision(user, '/databases', SHARED);
    expect([db.credential_path, db.credential_status]).toEqual([undefined, undefined]);
    await cloud.workers[0].kill('SIGTERM');
    cloud.env.CLOUDYARD_VAULT_KV_MOUNT = 'secret';
    await cloud.spawn('worker');

    const entry = await kept(db);
    expect(entry.at).toBe(`secret/cloudyard/${user.tenantId}/${db.id}`);
    expect(await query(entry, 'SELECT 1')).toBe('1');
    await expectNowhere(cloud, entry.password);

    const cache = await newCache(user, { tier: 'shared', memory_mb: 16 });
    const { at, connection_string } = await kept(cache);
    expect(await redisCli(connection_string, 'PING')).toBe('PONG');
    await remove(user, cache);
    await removed(at);
  },
);

vaultTest('the entry follows a rotation, with or without a grace period', async () => {
  const passwords = [db.connection.password];
  for (const body of [{ grace_seconds: 3600 }, {}]) {
    await rotate(db, body);
    const entry = await kept(db);
    expect(await query(entry, 'SELECT 1')).toBe('1');
    passwords.push(entry.password);
  }
  expect(new Set(passwords).size).toBe(3);
});

vaultTest(
  'while Vault is sealed the API works and says what Vault lacks, which then catches up',
  async () => {
    const doomed = await provision(user, '/databases', SHARED);
    const { at } = await kept(doomed);
    await vault.seal();
    await rotate(db);
    expect(await user.get(db.path)).toMatchObject({ credential_status: 'PENDING' });
    expect(await query(await connectionOf(user, db), 'SELECT 1')).toBe('1');
    const fresh = await provision(user, '/databases', SHARED);
    await remove(user, doomed);
    expect((await user.try.get(doomed.path)).status).toBe(404);
    const credential_error = expect.stringMatching(/sealed/);
    const waiting = await until(user, fresh.path, {
      credential_status: 'PENDING',
      credential_error,
    });
    expect([waiting.credential_path, waiting.observed.health]).toEqual([undefined, 'healthy']);
    if (isLong) {
      const alert = expect.objectContaining({ reason: credential_error });
      await until(cloud.operator, '/admin/alerts', expect.arrayContaining([alert]));
    }

    await vault.recover();
    await Promise.all([kept(db), kept(fresh), removed(at)]);
    expect((await user.get(fresh.path)).credential_error).toBeUndefined();
    await assertGone(cloud, user, '/databases', doomed.id);
  },
);

longVaultTest("a frozen worker's late write does not put back an older password", async () => {
  const { send } = await holdWrite(() => user.post(`${db.path}/rotate-credentials`, {}, AT_ONCE));
  await until(user, db.path, { status_reason: '' });
  await rotate(db);
  const latest = await kept(db);
  expect(await send()).toBe(400);
  expect(await kept(db)).toEqual(latest);
});

longVaultTest('a late first write leaves no credentials of a deleted database', async () => {
  const create = () => user.post('/databases', { name: 'brief', ...SHARED }, AT_ONCE);
  const { started, send } = await holdWrite(create);
  const store = { ...started, path: `/databases/${started.id}` };
  const { at } = await kept(store);
  await remove(user, store);
  await removed(at);
  await send();
  expect((await vault.entryAt(at)).data).toEqual({});
});

longVaultTest(
  'a worker that is killed before it learns of its write leaves one new version',
  async () => {
    const versionOf = async () => (await vault.entryAt((await kept(db)).at)).metadata.version;
    const before = await versionOf();
    const [worker] = cloud.workers;
    vault.onAnswer = (answer) => isWrite(answer) && worker.kill();
    await user.post(`${db.path}/rotate-credentials`, { grace_seconds: 3600 }, AT_ONCE);
    await worker.exited;
    await cloud.spawn('worker');
    expect(await versionOf()).toBe(before + 1);
  },
);

longVaultTest('an entry that someone deletes is written again at the next check', async () => {
  const { at } = await kept(db);
  await vault.asRoot('DELETE', at.replace('/', '/data/'));
  await cloud.sql(`UPDATE job_executions SET due_at = now() WHERE kind = 'credential-copy'`);
  await eventually(() => kept(db));
});

longVaultTest('a promoted replica keeps its path, and then has a password of its own', async () => {
  const primary = await newDatabase(user, 'postgres');
  const replica = await newReplica(user, primary);
  const before = await kept(replica);
  expect(await query(before, 'SELECT pg_is_in_recovery()')).toBe('t');
  await user.post(`${replica.path}/promote`, undefined, WAIT);
  await until(user, replica.path, { role: 'PRIMARY', status: 'RUNNING', status_reason: '' });
  await rotate(replica);
  await user.patch(primary.path, { pooling_enabled: true }, WAIT);

  const [promoted, former] = [await kept(replica), await kept(primary)];
  expect([promoted.at, former.password]).toEqual([before.at, before.password]);
  expect(former.unpooled_connection_string).toBeDefined();
  expect(await query(promoted, 'SELECT pg_is_in_recovery()')).toBe('f');
  await remove(user, replica, primary);
  await Promise.all([removed(promoted.at), removed(former.at)]);
});

longVaultTest('a hosted database has an entry too', async () => {
  expect(
    await query(await kept(await provision(user, '/databases', HOSTED_FIELDS)), 'SELECT 1'),
  ).toBe('1');
});

longVaultTest(
  'a mount of version 1 is reported, and without a mount nothing is claimed',
  async () => {
    const restart = async (CLOUDYARD_VAULT_KV_MOUNT) => {
      await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
      await cloud.spawn('worker', { CLOUDYARD_VAULT_KV_MOUNT });
    };
    await vault.asRoot('POST', 'sys/mounts/old', { type: 'kv' });
    await vault.allow(vault.policy.replaceAll('secret/', 'old/'));
    await restart('old');
    await until(user, db.path, { credential_error: expect.stringMatching(/not version 2/) });
    const { password } = await connectionOf(user, db);
    const written = await vault.asRoot('GET', `old/data/cloudyard/${user.tenantId}/${db.id}`);
    expect(JSON.stringify(written)).not.toContain(password);

    await restart(undefined);
    await eventually(async () =>
      expect(await user.get(db.path)).not.toHaveProperty('credential_path'),
    );
  },
);
