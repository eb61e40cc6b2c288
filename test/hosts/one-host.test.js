import { Machine } from '../support/machines.js';
import {
  eventually,
  launch,
  refusal,
  sandboxedTest,
  shell,
  times,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';

const LOCAL = '/admin/hosts/local';

const cloud = useCloud({ roles: ['api', 'worker'] });
let user, operator;
beforeAll(async () => ([user, operator] = [await cloud.newUser(), cloud.operator]));

const ask = (name, fields) =>
  user.post('/instances', { name, image: TOOLBOX, instance_type: 'basic-1', ...fields });
const remove = ({ id }) => user.delete(`/instances/${id}`, undefined, WAIT);
const running = ({ id }) => until(user, `/instances/${id}`, { status: 'RUNNING' });

test('launches at once never reserve more than there is, and the rest start as room appears', async () => {
  const { memory_bytes: bytes } = await operator.get(LOCAL);
  await operator.patch(LOCAL, { memory_overcommit: (1100 * 2 ** 20) / bytes });
  const all = await times(4, (n) => ask(`crowd-${n}`));
  const placed = all.filter((it) => it.host_id);
  const waiting = all.filter((it) => !it.host_id);
  const reason = 'No host can take it: one lacks 512 MB of free memory.';
  expect(waiting).toMatchObject(Array(2).fill({ status: 'STARTING', status_reason: reason }));

  await Promise.all(placed.map(running));
  expect(await Promise.all(waiting.map(({ id }) => cloud.containers(id)))).toEqual([[], []]);
  expect(await operator.get(LOCAL)).toMatchObject({ capacity: { reserved_memory_mb: 1024 } });
  expect(await cloud.anonymous.get('/metrics')).toContain('cloudyard_placements_waiting 2');
  const growing = { instance_type: 'basic-2' };
  expect(refusal(await user.try.post(`/instances/${placed[0].id}/resize`, growing))).toMatchObject({
    message: 'It cannot grow: its host lacks 512 MB of free memory.',
  });

  await Promise.all([placed[0], waiting[0]].map(remove));
  await running(waiting[1]);
  expect(await shell(user, waiting[1], 'echo up')).toMatchObject({ stdout: 'up\n' });
  await Promise.all([placed[1], waiting[1]].map(remove));
  expect(await operator.get(LOCAL)).toMatchObject({ capacity: { reserved_memory_mb: 0 } });
});

test("a host's load is counted afresh at its survey, whatever was on record", async () => {
  const instance = await ask('counted', { cpu_limit: 0.1 });
  await cloud.sql('INSERT INTO host_loads SELECT gen_random_uuid(), id, 7, 7, 7 FROM hosts');
  await operator.patch(LOCAL, { zone: 'surveyed' });
  await until(operator, LOCAL, { capacity: { reserved_vcpus: 0.1, reserved_memory_mb: 512 } });
  expect(await cloud.sql('SELECT FROM host_loads')).toHaveLength(1);
  await remove(instance);
  expect(await operator.get(LOCAL)).toMatchObject({ capacity: { reserved_vcpus: 0 } });
});

test('a cordoned host keeps what it has and takes nothing, and a label is waited for', async () => {
  const old = await launch(user, { instance_type: 'basic-1' });
  await operator.post(`${LOCAL}/cordon`);
  const picky = await ask('picky', { placement: { labels: { disk: 'ssd' } } });
  expect(picky.status_reason).toContain('lacks the label disk=ssd');
  await operator.patch(LOCAL, { labels: { disk: 'ssd' } });
  await until(user, `/instances/${picky.id}`, {
    status_reason: expect.stringContaining('takes no new work'),
  });
  expect(await shell(user, old, 'echo up')).toMatchObject({ stdout: 'up\n' });
  expect(refusal(await operator.try.delete(LOCAL))).toMatchObject({ status: 409 });
  const placements = await operator.get(`${LOCAL}/placements`);
  expect(placements).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ id: old.id, waiting: false }),
      expect.objectContaining({ id: picky.id, waiting: true }),
    ]),
  );
  expect(await operator.get(`${LOCAL}/residents`)).toEqual(placements);
  expect(await operator.get(LOCAL)).toMatchObject({
    placements: placements.length,
    residents: placements.length,
  });

  await operator.post(`${LOCAL}/uncordon`);
  await running(picky);
  await Promise.all([old, picky].map(remove));
});

sandboxedTest('a wrong host is refused by its field, and no answer quotes a secret', async () => {
  const [tls, other, ssh] = ['tls', 'tls', 'ssh'].map((way) => new Machine(way, way).request);
  expect(refusal(await operator.try.post('/admin/hosts', tls))).toMatchObject({
    status: 409,
    message: expect.stringContaining('PATCH /admin/hosts/local'),
  });
  const cases = [
    ['url', { ...tls, url: 'http://10.0.0.6' }],
    ['url', { ...ssh, url: 'ssh://root:hunter2@10.0.0.6' }],
    ['address', { ...tls, address: '127.0.0.1' }],
    ['tls', { ...tls, tls: undefined }],
    ['tls', { ...ssh, tls: tls.tls }],
    ['tls.ca', { ...tls, tls: { ...tls.tls, ca: tls.tls.key } }],
    ['tls.key', { ...tls, tls: { ...tls.tls, key: other.tls.key } }],
    ['ssh.private_key', { ...ssh, ssh: { ...ssh.ssh, private_key: ssh.ssh.host_key } }],
    ['ssh.host_key', { ...ssh, ssh: { ...ssh.ssh, host_key: 'hunter2' } }],
  ];
  for (const [field, body] of cases) {
    const response = await operator.try.post('/admin/hosts', body);
    expect([response.status, Object.keys(refusal(response).details.fields)]).toEqual([
      400,
      [field],
    ]);
    expect(response.text).not.toMatch(/hunter2|BEGIN/);
  }
  expect(await operator.get('/admin/hosts')).toHaveLength(1);
});

sandboxedTest('a host that never answers says so, keeps its key hidden, and can go', async () => {
  const { request } = new Machine('absent', 'tls');
  await operator.patch(LOCAL, { address: '192.168.88.1' });
  const asSavedOnWindows = `\ufeff${request.tls.key.replaceAll('\n', '\r\n')}`;
  const body = { ...request, tls: { ...request.tls, key: asSavedOnWindows } };
  const added = await operator.post('/admin/hosts', body, { 'Idempotency-Key': 'absent' });
  const host = await until(operator, '/admin/hosts/Absent', {
    status: 'unavailable',
    status_reason: expect.stringContaining('cannot be reached'),
  });
  await running(await ask('meanwhile'));

  const secret = request.tls.key.split('\n')[1];
  const [{ rows }] = await cloud.sql(`SELECT concat(
    (SELECT string_agg(concat(h, encode(sealed_credentials, 'escape')), '') FROM hosts h),
    (SELECT string_agg(a::text, '') FROM audit_entries a)) AS rows`);
  const logs = cloud.processes.flatMap(({ output }) => output);
  expect(JSON.stringify([added, host, rows, logs])).not.toContain(secret);

  await operator.delete('/admin/hosts/absent', undefined, WAIT);
  await eventually(async () => expect(await operator.get('/admin/hosts')).toHaveLength(1));
});
