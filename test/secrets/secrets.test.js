import { eventually, refusal, times, useCloud } from '../support/index.js';
import { expectNowhere } from '../support/stored.js';
import { useVault, vaultTest } from '../support/vault.js';

const vault = useVault('encryption', { CLOUDYARD_VAULT_SHARED_KEYS: 'Everyone' });
const cloud = useCloud({ roles: ['api'], docker: false, env: vault.env });
let user, other;
beforeAll(async () => ([user, other] = await times(2, () => cloud.newUser())));

let made = 0;
const body = (fields) => ({ name: `secret-${++made}`, value: 'hidden', ...fields });
const refused = async (response) => refusal(await response);
const saying = (status, words) => ({ status, message: expect.stringMatching(words) });

test('a value comes back exactly, only when it is asked for, and each reading is audited', async () => {
  const value = ' marker-of-a-value\r\n"ü" 😀\t';
  const request = { name: 'prod/db key', value, description: 'For the shop' };
  const created = await user.post('/secrets', request, { 'Idempotency-Key': 'once' });
  expect(created.last_accessed_at).toBeUndefined();

  const read = await user.try.get(`/secrets/${encodeURIComponent('PROD/db key')}`);
  expect(read.body.data).toMatchObject({ ...created, value, encrypted_value: value, version: 1 });
  expect(read.headers['cache-control']).toBe('no-store');
  const [listed] = await user.get('/secrets');
  const audit = await user.get('/audit');
  expect(listed.last_accessed_at).toBe(read.body.data.last_accessed_at);
  expect(audit[0]).toMatchObject({ action: 'secret.read', resource_id: created.id });
  await expectNowhere(cloud, 'marker-of-a-value', [created, listed, audit]);

  await user.delete(`/secrets/${created.id}`);
  expect((await user.try.get(`/secrets/${created.id}`)).status).toBe(404);
  const left = await cloud.sql('SELECT id FROM data_keys UNION SELECT id FROM secret_versions');
  expect(left).toEqual([]);
});

test('concurrent new versions each get a number, and an old one is read until it is deleted', async () => {
  const path = `/secrets/${(await user.post('/secrets', body({ value: 'first' }))).id}`;
  const added = await times(5, (n) => user.post(`${path}/versions`, { value: `value ${n}` }));
  for (const [n, { version }] of added.entries()) {
    expect((await user.get(`${path}/versions/${version}`)).value).toBe(`value ${n}`);
  }
  const latest = added.findIndex(({ version }) => version === 6);
  expect(await user.get(path)).toMatchObject({ version: 6, value: `value ${latest}` });
  const stale = user.try.post(`${path}/versions`, { value: 'late' }, { 'If-Match': '5' });
  expect((await stale).status).toBe(412);

  expect((await user.get(`${path}/versions/1`)).value).toBe('first');
  await user.delete(`${path}/versions/1`);
  expect(await refused(user.try.get(`${path}/versions/1`))).toMatchObject(
    saying(404, /latest is 6/),
  );
  expect(await refused(user.try.delete(`${path}/versions/6`))).toMatchObject(saying(409, /latest/));
  const versions = await user.get(`${path}/versions`);
  expect(versions.map(({ version }) => version)).toEqual([6, 5, 4, 3, 2]);
});

test('what is over a limit is refused, without quoting the value', async () => {
  const { id, name } = await user.post('/secrets', body({ value: '😀'.repeat(32_000) }));
  expect((await user.try.post('/secrets', body({ name }))).status).toBe(409);
  for (const value of ['', 'hidden'.repeat(6000)]) {
    const { status, text } = await user.try.post('/secrets', body({ value }));
    expect([status, text.includes('hidden')]).toEqual([400, false]);
  }
  const add = () => user.try.post(`/secrets/${id}/versions`, { value: 'more' });
  const statuses = (await times(100, add)).map(({ status }) => status);
  expect(statuses.sort()).toEqual([...Array(99).fill(201), 429]);
});

for (const kms_key_id of [undefined, 'Everyone'])
  (kms_key_id ? vaultTest : test)(
    `a data key under ${kms_key_id ?? 'master'} opens nothing once it is copied to another row, or is another tenant's`,
    async () => {
      if (kms_key_id) await vault.addKey(kms_key_id);
      const [mine, copy] = await times(2, () => user.post('/secrets', body({ kms_key_id })));
      await cloud.sql(
        `UPDATE data_keys SET (sealed, transit_ciphertext) =
         (SELECT sealed, transit_ciphertext FROM data_keys WHERE id = $1) WHERE id = $2`,
        [mine.id, copy.id],
      );
      await cloud.sql(
        `UPDATE secret_versions SET sealed_value =
         (SELECT sealed_value FROM secret_versions WHERE secret_id = $1) WHERE secret_id = $2`,
        [mine.id, copy.id],
      );
      expect((await user.try.get(`/secrets/${copy.id}`)).status).toBe(500);

      for (const where of ['data_keys id', 'secrets id', 'secret_versions secret_id']) {
        const [table, id] = where.split(' ');
        const move = `UPDATE ${table} SET tenant_id = $2 WHERE ${id} = $1`;
        await cloud.sql(move, [mine.id, other.tenantId]);
      }
      expect((await other.try.get(`/secrets/${mine.id}`)).status).toBe(500);
      const errors = [];
      await eventually(() => expect(errors.push(...cloud.errorsLogged())).toBe(2));
    },
  );

vaultTest(
  'a Transit key wraps the data key, may be rotated there, and is asked once for many readings',
  async () => {
    const kms_key_id = await vault.addKey(`${user.tenantId}-shop`);
    const { id } = await user.post('/secrets', body({ kms_key_id }));
    const stored = await cloud.sql('SELECT * FROM data_keys WHERE id = $1', [id]);
    expect(stored).toMatchObject([
      { sealed: null, transit_ciphertext: expect.stringMatching(/^vault:v1:/) },
    ]);
    await vault.asRoot('POST', `transit/keys/${kms_key_id}/rotate`);
    vault.requests = [];
    for (let n = 0; n < 3; n++) {
      expect(await user.get(`/secrets/${id}`)).toMatchObject({ value: 'hidden', kms_key_id });
    }
    expect(vault.requests).toEqual([`POST /v1/transit/decrypt/${kms_key_id}`]);
  },
);

vaultTest('vault:transit/NAME names the same key as NAME', async () => {
  const name = await vault.addKey(`${user.tenantId}-long`);
  const kms_key_id = `vault:transit/${name}`;
  const { id } = await user.post('/secrets', body({ kms_key_id }));
  expect(await user.get(`/secrets/${id}`)).toMatchObject({ value: 'hidden', kms_key_id });
  const [row] = await cloud.sql('SELECT * FROM data_keys WHERE id = $1', [id]);
  expect(await vault.decrypt(name, row.transit_ciphertext)).toHaveLength(64);
});

vaultTest(
  "a kms_key_id that is unknown, unfit or not the tenant's is refused, and no key is made",
  async () => {
    const own = (name) => `${user.tenantId}-${name}`;
    const cases = [
      [own('missing'), /names no key/],
      [await vault.addKey(own('signs'), { type: 'ed25519' }), /encrypts/],
      [await vault.addKey(own('derives'), { derived: true }), /derivation/],
      [await vault.addKey(`${other.tenantId}-shop`), /"master", "Everyone" or .* starts with/],
      [own('a/b'), /starts with/],
      [`vault:transit/${other.tenantId}-shop`, /starts with/],
      [`vault:transit/${await vault.addKey('master')}`, /starts with/],
      [`vault:transit/${own('x')}/../${other.tenantId}-shop`, /starts with/],
      ['vault:transit/', /starts with/],
      [`vault:secret/${own('shop')}`, /must have the form vault:transit\/NAME/],
    ];
    vault.requests = [];
    for (const [kms_key_id, why] of cases) {
      expect(await refused(user.try.post('/secrets', body({ kms_key_id })))).toMatchObject({
        status: 400,
        details: { fields: { kms_key_id: expect.stringMatching(why) } },
      });
    }
    expect(vault.requests.map((request) => request.split(' ')[0])).toEqual(['GET', 'GET', 'GET']);
  },
);

vaultTest(
  'while the provider is away or has lost the key, the answer is a 503, and deleting works',
  async () => {
    const kms_key_id = await vault.addKey(`${user.tenantId}-away`);
    const path = `/secrets/${(await user.post('/secrets', body({ kms_key_id }))).id}`;
    const create = () => refused(user.try.post('/secrets', body({ kms_key_id })));
    const faults = { seal: /is sealed/, deny: /denie/, silence: /not answering/ };
    for (const [fault, why] of Object.entries(faults)) {
      await vault.recover();
      await vault[fault]();
      const answers = await Promise.all([create(), refused(user.try.get(path))]);
      expect(answers).toMatchObject([saying(503, why), saying(503, why)]);
    }
    await user.post('/secrets', body({ kms_key_id: 'master' }));

    await vault.recover();
    await vault.deleteKey(kms_key_id);
    expect(await refused(user.try.get(path))).toMatchObject(saying(503, /key not found/));
    await user.delete(path);
    await expectNowhere(cloud, vault.env.CLOUDYARD_VAULT_TOKEN);
  },
);
