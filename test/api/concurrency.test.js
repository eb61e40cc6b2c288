import { createServer } from 'node:net';
import { eventually, refusal, times, TOOLBOX, useCloud } from '../support/index.js';
import { QuickClient } from '../support/quick-client.js';

const cloud = useCloud({ roles: ['api', 'api', 'worker'] });

/** The same user, at each api process in turn. */
function spread(user) {
  const apis = cloud.processes.filter(({ role }) => role === 'api');
  return (n) => user.with({}, apis[n % apis.length].url);
}
const tally = (responses) =>
  responses.reduce(
    (counts, { status }) => ({ ...counts, [status]: (counts[status] ?? 0) + 1 }),
    {},
  );

const allRunning = (user, count) =>
  eventually(async () => {
    const instances = await user.get('/instances');
    expect(instances.map(({ status }) => status)).toEqual(Array(count).fill('RUNNING'));
    return instances;
  });

test('50 launches at once against a quota of 10 give exactly 10', async () => {
  const user = await cloud.newUser();
  const at = spread(user);
  const responses = await times(50, (n) =>
    at(n).try.post('/instances', { name: `n${n}`, image: TOOLBOX }),
  );
  expect(tally(responses)).toEqual({ 202: 10, 429: 40 });
  expect(refusal(responses.find(({ status }) => status === 429))).toMatchObject({
    type: 'QUOTA_EXCEEDED',
    details: { quota: 'max_instances', limit: 10, used: 10 },
  });

  const instances = await allRunning(user, 10);
  expect(new Set(instances.map(({ private_ip }) => private_ip)).size).toBe(10);
  expect((await cloud.containers()).filter(({ Names }) => /instance/.test(Names[0]))).toHaveLength(
    10,
  );
  expect(await user.get('/vpcs')).toHaveLength(1);
});

test('20 requests at once with one Idempotency-Key give one instance, and one answer', async () => {
  const user = await cloud.newUser();
  const at = spread(user);
  const once = { 'Idempotency-Key': 'deploy-1' };
  const responses = await times(20, (n) =>
    at(n).try.post('/instances', { name: 'web', image: TOOLBOX }, once),
  );
  expect(tally(responses)).toEqual({ 202: 20 });
  expect(new Set(responses.map(({ body }) => JSON.stringify(body.data))).size).toBe(1);
  const [{ id }] = await allRunning(user, 1);
  expect(await cloud.containers(id)).toHaveLength(1);

  expect((await user.post('/instances', { image: TOOLBOX, name: 'web' }, once)).id).toBe(id);
  expect((await user.try.post('/instances', { name: 'other', image: TOOLBOX }, once)).status).toBe(
    409,
  );
  const stranger = await cloud.newUser();
  expect((await stranger.post('/instances', { name: 'web', image: TOOLBOX }, once)).id).not.toBe(
    id,
  );

  const append = { cmd: ['sh', '-c', 'echo ran >> /runs; cat /runs'] };
  const runs = await times(5, (n) =>
    at(n).post('/instances/web/exec', append, { 'Idempotency-Key': 'x' }),
  );
  expect(runs.map(({ stdout }) => stdout)).toEqual(Array(5).fill('ran\n'));
});

test('a refused request does not use up its Idempotency-Key, and a stored answer hides its secret', async () => {
  const user = await cloud.newUser();
  const once = { 'Idempotency-Key': 'k' };
  expect((await user.try.post('/auth/keys', {}, once)).status).toBe(400);
  const { key } = await user.post('/auth/keys', { name: 'ci' }, once);
  expect((await user.post('/auth/keys', { name: 'ci' }, once)).key).toBe(key);
  const stored = await cloud.sql('SELECT result FROM idempotency_records');
  expect(Buffer.concat(stored.map(({ result }) => result)).includes(key)).toBe(false);
});

test('vCPUs and memory are limits too, on launch and on resize', async () => {
  const user = await cloud.newUser();
  await cloud.setQuota(user, { max_vcpus: 2, max_memory_mb: 2048 });
  const launch = (name, instance_type) =>
    user.try.post('/instances', { name, instance_type, image: TOOLBOX });
  expect(refusal(await launch('a', 'standard-2')).details.quota).toBe('max_memory_mb');
  expect(tally([await launch('a', 'basic-1'), await launch('b', 'basic-1')])).toEqual({ 202: 2 });
  const growth = await user.try.post('/instances/a/resize', { instance_type: 'standard-1' });
  expect(refusal(growth).details.quota).toBe('max_vcpus');
  expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({
    used_instances: 2,
    used_vcpus: 2,
    used_memory_mb: 1024,
  });
});

test('of many who ask for one name, one block or one port at once, one gets it', async () => {
  const users = await times(4, () => cloud.newUser());
  const at = spread(users[0]);
  expect(tally(await times(6, (n) => at(n).try.post('/vpcs', { name: 'same' })))).toEqual({
    201: 1,
    409: 5,
  });
  const block = { name: 'block', cidr_block: '10.77.0.0/24' };
  expect(tally(await times(4, (n) => users[n].try.post('/vpcs', block)))).toEqual({
    201: 1,
    409: 3,
  });
  const port = { name: 'port', image: TOOLBOX, ports: '18090:80' };
  expect(tally(await times(4, (n) => users[n].try.post('/instances', port)))).toEqual({
    202: 1,
    409: 3,
  });
});

test("one tenant's burst leaves room for another tenant's launch", async () => {
  const [greedy, modest] = await times(2, () => cloud.newUser());
  await cloud.setQuota(greedy, { max_instances: 30, max_vcpus: 30 });
  await Promise.all([greedy, modest].map((user) => user.post('/vpcs', { name: 'default' })));
  // A registry that never answers keeps each of these launches waiting.
  const tarpit = createServer((socket) => socket.unref().on('error', () => socket.destroy()));
  await new Promise((resolve) => tarpit.listen(0, '127.0.0.1', resolve).unref());
  const image = `127.0.0.1:${tarpit.address().port}/slow`;
  await times(25, (n) => greedy.post('/instances', { name: `slow-${n}`, image }));
  const pulling = async () =>
    (await greedy.get('/instances')).filter((it) => /^Pulling/.test(it.status_reason));
  await eventually(async () => (await pulling()).length === 25);

  const quick = await modest.post(
    '/instances',
    { name: 'quick', image: TOOLBOX },
    { Prefer: 'wait=30' },
  );
  expect(quick.status).toBe('RUNNING');
  expect((await pulling()).length).toBeGreaterThan(0);
  const deletion = await greedy.delete('/vpcs/default?force=true', undefined, {
    Prefer: 'wait=30',
  });
  expect(deletion.message).toBe('The VPC is deleted.');
  tarpit.close();
});

test('reads at once each get their own row, and none gets that of another tenant', async () => {
  const users = await times(2, () => cloud.newUser());
  const vpcs = await times(4, (n) =>
    users[n % 2].post('/vpcs', { name: `vpc-${n}` }, { Prefer: 'wait=0' }),
  );
  const clients = users.map((user) => new QuickClient(user));
  const answers = await times(120, (n) =>
    clients[Math.floor(n / 4) % 2].call('GET', `/vpcs/${vpcs[n % 4].id}`).then(
      ({ name }) => name,
      ({ status }) => status,
    ),
  );
  await Promise.all(clients.map((client) => client.close()));
  const isOwn = (n) => Math.floor(n / 4) % 2 === n % 2;
  expect(answers).toEqual(answers.map((_, n) => (isOwn(n) ? `vpc-${n % 4}` : 404)));
});
