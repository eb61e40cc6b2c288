import { launch, refusal, useCloud, WAIT } from '../support/index.js';
import { newVolume } from '../support/storage.js';

const HOLDINGS = {
  vpc_addresses: 'holder_id',
  host_ports: 'holder_id',
  placements: 'id',
  data_keys: 'id',
  secret_uses: 'resource_id',
  dependencies: 'dependent_id',
};

const cloud = useCloud();
let user, vpc, volume, secret, web;

const related = (type, { id, name }) => ({ type, id, name });

async function tablesHolding(id) {
  const tables = [];
  for (const [table, column] of Object.entries(HOLDINGS)) {
    const rows = await cloud.sql(`SELECT FROM ${table} WHERE ${column} = $1`, [id]);
    if (rows.length > 0) tables.push(table);
  }
  return tables;
}

beforeAll(async () => {
  user = await cloud.newUser();
  vpc = await user.post('/vpcs', { name: 'shop' });
  volume = await newVolume(user);
  secret = await user.post('/secrets', { name: 'token', value: 'hidden' });
  web = await launch(user, {
    vpc_id: vpc.id,
    ports: '0:80',
    volumes: [{ volume_id: volume.id, mount_path: '/data' }],
    secrets: [{ env: 'TOKEN', secret_id: secret.id }],
    registry_auth: { username: 'ci', password: 'hidden' },
  });
});

test('a resource lists what it needs, and each of those lists it under its current name', async () => {
  const renamed = await user.patch(`/vpcs/${vpc.id}`, { name: 'store' });
  expect((await user.get(`/dependencies/${web.id}`)).depends_on).toEqual(
    expect.arrayContaining([
      related('VPC', renamed),
      related('volume', volume),
      related('secret', secret),
    ]),
  );
  for (const { id } of [vpc, volume, secret]) {
    expect((await user.get(`/dependencies/${id}`)).used_by).toEqual([related('instance', web)]);
  }
});

test('a role sees only the kinds that it may read', async () => {
  await user.post('/rbac/roles', {
    name: 'compute',
    permissions: ['instance:read', 'volume:read'],
  });
  const member = await cloud.newMember(user, 'compute');
  expect((await member.get(`/dependencies/${web.id}`)).depends_on).toEqual([
    related('volume', volume),
  ]);
  expect(refusal(await member.try.get(`/dependencies/${secret.id}`))).toMatchObject({
    status: 403,
  });
});

test('force deletes nothing from a VPC while something in it cannot be forced', async () => {
  const pipeline = await user.post('/pipelines', {
    name: 'build',
    repository_url: 'https://nowhere.invalid/shop.git',
    branch: 'main',
    vpc_id: vpc.id,
  });
  const { status, body } = await user.try.delete(`/vpcs/${vpc.id}?force=true`);
  expect([status, body.error.details.used_by]).toEqual([409, [related('pipeline', pipeline)]]);
  expect((await user.get(`/instances/${web.id}`)).observed).toMatchObject({ health: 'healthy' });
  await user.delete(`/pipelines/${pipeline.id}`);
});

test('all that a resource holds goes with its row', async () => {
  expect(await tablesHolding(web.id)).toEqual(Object.keys(HOLDINGS));
  await user.delete(`/vpcs/${vpc.id}?force=true`, undefined, WAIT);
  expect([await tablesHolding(web.id), await tablesHolding(vpc.id)]).toEqual([[], []]);
  await user.delete(`/secrets/${secret.id}`);
});

test.each([
  ['DROP TRIGGER resource_entry ON volumes', /Volume is a @Resource, and its table has no trigger/],
  [
    'ALTER TABLE volumes RENAME used_bytes TO used',
    /table volumes lacks used_bytes.*npm run schema/,
  ],
  ['ALTER TABLE topics RENAME TO subjects', /table topics does not exist.*npm run schema/],
  [
    `CREATE TABLE zones (id uuid);
     CREATE TRIGGER resource_entry AFTER INSERT ON zones EXECUTE FUNCTION keep_resource_entry('zone')`,
    /table zones holds resources, and no module in features.ts declares it/,
  ],
])(
  'a worker refuses to boot with a resource that is only half added: %s',
  async (damage, message) => {
    await Promise.all(cloud.workers.map((server) => server.kill()));
    await cloud.sql(damage);
    await expect(cloud.spawn('worker')).rejects.toThrow(message);
  },
);
