// Secrets in running instances, and a rotation of the master key beneath them.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import pg from 'pg';
import { RootKeys } from '#dist/libs/platform/crypto/root-keys.js';
import { DataKey, MasterKey } from '#platform';
import {
  eventually,
  launch,
  longTest,
  refusal,
  shell,
  TOOLBOX,
  useCloud,
  WAIT,
} from '../support/index.js';
import { SERVER } from '../support/server-process.js';
import { expectNowhere } from '../support/stored.js';

const cloud = useCloud({ roles: ['all', 'api'] });
const LOGIN = { username: 'deploy', password: 'registry-s3cret' };
let user, instance;

beforeAll(async () => {
  user = await cloud.newUser();
  await user.post('/secrets', { name: 'token', value: 'marker-one\n$HOME' });
  instance = await launch(user, {
    env: ['PLAIN=yes'],
    secrets: [
      { env: 'LATEST', secret_id: 'token' },
      { env: 'PINNED', secret_id: 'token', version: 1 },
    ],
  });
});

const printed = async (script, client = user) => (await shell(client, instance, script)).stdout;

test('an instance gets a new version at its next start, keeps its files, and shows no value', async () => {
  const show = 'echo "$PLAIN|$LATEST|$PINNED"; cat /kept';
  await user.post('/secrets/token/versions', { value: 'marker-two' });
  expect(await printed(`echo file >/kept; ${show}`)).toBe(
    'yes|marker-one\n$HOME|marker-one\n$HOME\nfile\n',
  );
  const path = `/instances/${instance.id}`;
  await user.post(`${path}/stop`, undefined, WAIT);
  await user.post(`${path}/start`, undefined, WAIT);
  expect(await printed(show)).toBe('yes|marker-two|marker-one\n$HOME\nfile\n');

  const answers = await Promise.all([path, '/events', '/audit'].map((it) => user.get(it)));
  expect(answers[0].secrets.map((it) => it.version_in_use)).toEqual([2, 1]);
  for (const value of ['marker-one', 'marker-two']) await expectNowhere(cloud, value, answers);
});

/** All that the engine has on record of the images that hold the instance's files. */
async function keptImages() {
  const filters = { label: [`cloudyard.id=${instance.id}`] };
  const images = await cloud.docker.listImages({ all: true, filters });
  return Promise.all(images.map(({ Id }) => cloud.docker.getImage(Id).inspect()));
}

test("no other tenant can launch the image that holds an instance's files", async () => {
  const stranger = await cloud.newUser();
  const [{ Id: id }] = await keptImages();
  for (const image of [id, id.slice(7, 19)]) {
    const theirs = await launch(stranger, { image, cmd: ['sleep', '600'] });
    expect([image, theirs.status]).toEqual([image, 'ERROR']);
    await stranger.delete(`/instances/${theirs.id}`, undefined, WAIT);
  }
});

test("no image on the host holds a secret's value, not even one of the first release", async () => {
  expect(JSON.stringify(await keptImages())).not.toContain('marker-');

  const path = `/instances/${instance.id}`;
  const { container_id } = await user
    .post(`${path}/stop`, undefined, WAIT)
    .then(() => user.get(path));
  await cloud.docker.getContainer(container_id).commit();
  await cloud.sql(`UPDATE instances SET committed_image = committed_image - 'isFlat'`);
  expect(JSON.stringify(await keptImages())).toContain('marker-');
  await user.post(`${path}/start`, undefined, WAIT);
  expect(await printed('cat /kept')).toBe('file\n');
  const images = await keptImages();
  expect(images).toHaveLength(1);
  expect(JSON.stringify(images)).not.toContain('marker-');
});

test('a reference needs secret:read and a secret that exists, which then cannot be deleted', async () => {
  const permissions = ['instance:launch', 'instance:read', 'instance:update'];
  await user.post('/rbac/roles', { name: 'launcher', permissions });
  const member = await cloud.newMember(user, 'launcher');
  const attempt = async (client, reference, env) => {
    const secrets = [{ env: 'TOKEN', secret_id: 'token', ...reference }];
    const response = await client.try.post('/instances', {
      name: 'x',
      image: TOOLBOX,
      secrets,
      env,
    });
    return response.status;
  };
  expect(await attempt(member)).toBe(403);
  await expect(printed('env', member)).rejects.toThrow(/403.*secret:read/);
  expect(await attempt(cloud.operator)).toBe(404);
  expect(await attempt(user, { version: 9 })).toBe(404);
  expect(await attempt(user, { env: 'A=B' })).toBe(400);
  expect(await attempt(user, {}, ['TOKEN=plain'])).toBe(400);

  for (const path of ['/secrets/token', '/secrets/token/versions/1']) {
    expect(refusal(await user.try.delete(path))).toMatchObject({
      status: 409,
      details: { used_by: [{ type: 'instance', id: instance.id }] },
    });
  }
});

test('without a provider, a Transit key is refused', async () => {
  const request = { name: 'wrapped', value: 'hidden', kms_key_id: `${user.tenantId}-shop` };
  expect(refusal(await user.try.post('/secrets', request))).toMatchObject({
    status: 400,
    message: expect.stringMatching(/^kms_key_id .*no Vault or OpenBao is configured/),
  });
});

const masterKey = (text) => new MasterKey(Buffer.from(text, 'base64'));

function rotate(CLOUDYARD_NEXT_MASTER_KEY) {
  const env = { ...cloud.env, CLOUDYARD_NEXT_MASTER_KEY };
  const child = spawn(process.execPath, [SERVER, 'rotate-master-key'], { env, stdio: 'ignore' });
  return { child, exited: once(child, 'close').then(([code]) => code) };
}

/** Kills a rotation while it waits for the rows that `select` locks, in the statement `at`. */
async function killRotation(next, select, at) {
  const locker = new pg.Client(cloud.postgres.url);
  await locker.connect();
  await locker.query(`BEGIN; ${select} FOR UPDATE`);
  const { child, exited } = rotate(next);
  const waiting = `SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE $1`;
  await eventually(async () => (await cloud.sql(waiting, [`${at}%`])).length > 0);
  child.kill('SIGKILL');
  await exited;
  await locker.end();
}

async function keyringUnder(key) {
  const [{ keyring }] = await cloud.sql('SELECT keyring FROM installation');
  return new RootKeys(masterKey(key).open(keyring, 'keyring'));
}

/** A registry login and an idempotent answer, sealed under the master key as earlier releases did. */
async function storeAsReleased(key) {
  const sealed = [instance.id, key.seal(LOGIN, instance.id)];
  await cloud.sql('UPDATE instances SET sealed_registry_auth = $2 WHERE id = $1', sealed);
  const request = { name: 'released', value: 'hidden' };
  const data = await user.post('/secrets', request);
  const id = key.digest(JSON.stringify([user.tenantId, user.userId, 'released']));
  await cloud.sql('INSERT INTO idempotency_records (id, fingerprint, result) VALUES ($1, $2, $3)', [
    ...[id, key.digest(JSON.stringify(['/secrets', request]))],
    key.seal({ data }, id),
  ]);
  return async () =>
    expect(await user.post('/secrets', request, { 'Idempotency-Key': 'released' })).toEqual(data);
}

/** Writes through one api and reads through the other, until `stop` is called. */
function keepBusy([one, other]) {
  let isOver = false;
  const work = async () => {
    for (let n = 0; !isOver; n++, [one, other] = [other, one]) {
      const request = [{ name: `busy-${n}`, value: `${n}` }, { 'Idempotency-Key': `busy-${n}` }];
      const [first, repeat] = await Promise.all(
        [one, other].map((client) => client.post('/secrets', ...request)),
      );
      expect(repeat).toEqual(first);
      expect((await other.get(`/secrets/${first.id}`)).value).toBe(`${n}`);
      expect(await printed('echo $LATEST', one)).toBe('marker-two\n');
    }
  };
  const failure = work().catch((error) => error);
  return { stop: () => ((isOver = true), failure) };
}

longTest(
  'the master key is rotated through crashes with no failed request, and the old one opens nothing',
  async () => {
    const old = cloud.env.CLOUDYARD_MASTER_KEY;
    const next = randomBytes(32).toString('base64');
    const oldKeyring = await keyringUnder(old);
    const expectReplayed = await storeAsReleased(masterKey(old));
    await expectReplayed();
    const busy = keepBusy(cloud.processes.map(({ url }) => user.with({}, url)));

    await killRotation(next, 'SELECT FROM key_holders', 'UPDATE "key_holders"');
    expect((await keyringUnder(old)).keys).toEqual(oldKeyring.keys);
    const token = `SELECT FROM data_keys WHERE id = '${instance.secrets[0].secret_id}'`;
    await killRotation(next, token, 'UPDATE "data_keys"');
    await expect(keyringUnder(old)).rejects.toThrow();
    // It has both keys, as a server does that is restarted in the middle.
    const [code] = await Promise.all([
      rotate(next).exited,
      cloud.spawn('worker', { CLOUDYARD_NEXT_MASTER_KEY: next }),
    ]);
    expect(code).toBe(0);
    await expectReplayed();
    expect(await busy.stop()).toBeUndefined();

    // Not even with the keyring from a backup.
    const keyring = await keyringUnder(next);
    const stored = await cloud.sql(
      `SELECT sealed, 'data key ' || tenant_id || ' ' || id AS place, id::text FROM data_keys
     UNION ALL SELECT result, id, id FROM idempotency_records`,
    );
    for (const { sealed, place } of stored) {
      expect(() => oldKeyring.open(sealed, place)).toThrow();
      expect(keyring.open(sealed, place)).toBeDefined();
    }
    const [row] = await cloud.sql('SELECT * FROM instances');
    const { sealed, place } = stored.find(({ id }) => id === instance.id);
    const dataKey = new DataKey(Buffer.from(keyring.open(sealed, place), 'base64'));
    expect(dataKey.open(row.sealed_login, 'registry login')).toEqual(LOGIN);
    expect(row.sealed_registry_auth).toBeNull();
    await expectNowhere(cloud, next);
  },
);

test('deleting an instance frees its secrets and discards its data key', async () => {
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  await user.delete('/secrets/token');
  expect(await cloud.sql('SELECT 1 FROM data_keys WHERE id = $1', [instance.id])).toEqual([]);
});
