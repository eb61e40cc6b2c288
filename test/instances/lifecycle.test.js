import { createServer } from 'node:net';
import { once } from 'node:events';
import {
  eventually,
  launch,
  page,
  refusal,
  shell,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';

const cloud = useCloud({ roles: ['api', 'worker'] });
const MB = 1024 * 1024;
let user;
beforeAll(async () => {
  user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 100, max_vcpus: 200, max_memory_mb: 500_000 });
});

const inspect = (instance) => cloud.docker.getContainer(instance.container_id).inspect();
const memoryLimit = async (instance) => {
  const script = 'cat /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes';
  return Number((await shell(user, instance, script)).stdout);
};

test("a launch answers at once, and ends in a container that serves the image's own command", async () => {
  const request = { name: 'web', image: TOOLBOX, ports: '0:80' };
  const { status, body } = await user.try.post('/instances', request);
  expect([status, body.data.status]).toEqual([202, 'STARTING']);

  const web = await until(user, '/instances/web', { status: 'RUNNING', ready: true });
  expect(web.endpoints).toEqual([
    { container_port: 80, host: '127.0.0.1', port: expect.any(Number) },
  ]);
  expect(await page(web)).toContain('Hello from web');
  expect((await shell(user, web, 'ip -4 address')).stdout).toContain(`inet ${web.private_ip}/`);
  expect(await user.get(`/vpcs/${web.vpc_id}`)).toMatchObject({
    name: 'default',
    status: 'active',
  });
});

test('a container is confined, and has the limits of its type', async () => {
  const instance = await launch(user, { instance_type: 'basic-1', ports: '0:80' });
  expect(await memoryLimit(instance)).toBe(512 * MB);

  const { stdout } = await shell(user, instance, 'cat /proc/self/status');
  const NET_RAW = 1n << 13n;
  expect(BigInt(`0x${/CapBnd:\s+(\w+)/.exec(stdout)[1]}`) & NET_RAW).toBe(0n);
  expect(stdout).toMatch(/NoNewPrivs:\s+1/);
  const { HostConfig, Mounts, NetworkSettings } = await inspect(instance);
  expect(HostConfig).toMatchObject({ Privileged: false, PidsLimit: 1024, NanoCpus: 1e9 });
  expect(HostConfig.LogConfig.Config).toMatchObject({ 'max-size': '10m', 'max-file': '3' });
  expect(NetworkSettings.Ports['80/tcp'][0].HostIp).toBe('127.0.0.1');
  expect(Mounts).toEqual([]);
});

test('a type with more cores than the host runs with all that the host has, and says so', async () => {
  const { NCPU } = await cloud.docker.info();
  const instance = await launch(user, { instance_type: 'performance-2' });
  expect(instance).toMatchObject({ status: 'RUNNING', limits: { cpus: Math.min(8, NCPU) } });
});

test('cmd and env reach the program as they are, with no shell between', async () => {
  const text = `$(touch /pwned) "; exit\n'é😀`;
  const instance = await launch(user, { cmd: ['sleep', '600'], env: [`TEXT=${text}`] });
  const run = (...cmd) => user.post(`/instances/${instance.id}/exec`, { cmd });
  expect((await run('env')).stdout).toContain(`TEXT=${text}`);
  expect((await run('echo', text)).stdout).toBe(`${text}\n`);
  expect((await run('ps')).stdout).toContain('sleep 600');
});

test('stop ends the process, and start brings it back with its files, address and port', async () => {
  const instance = await launch(user, { ports: '0:80' });
  const path = `/instances/${instance.name}`;
  await shell(user, instance, 'echo kept > /note');

  expect(await user.post(`${path}/stop`)).toMatchObject({ settled: true, status: 'STOPPED' });
  expect((await inspect(instance)).State.Running).toBe(false);
  expect(await user.get(path)).toMatchObject({ endpoints: [], ready: false, status_reason: '' });
  expect(refusal(await user.try.get(`${path}/stats`)).type).toBe('INSTANCE_NOT_RUNNING');

  expect(await user.post(`${path}/start`)).toMatchObject({ settled: true, status: 'RUNNING' });
  const { private_ip, endpoints } = instance;
  expect(await user.get(path)).toMatchObject({ private_ip, endpoints });
  expect(await page(instance)).toContain('Hello');
  expect((await shell(user, instance, 'cat /note')).stdout).toBe('kept\n');
});

test('pause freezes it, resume thaws it, and each refuses the wrong state', async () => {
  const instance = await launch(user, { ports: '0:80' });
  const path = `/instances/${instance.id}`;
  expect((await user.try.post(`${path}/resume`)).status).toBe(409);

  expect((await user.post(`${path}/pause`)).status).toBe('PAUSED');
  expect((await inspect(instance)).State.Paused).toBe(true);
  expect((await user.try.post(`${path}/pause`)).status).toBe(409);
  expect((await user.try.post(`${path}/exec`, { cmd: ['true'] })).status).toBe(409);

  expect((await user.post(`${path}/resume`)).status).toBe('RUNNING');
  expect(await page(instance)).toContain('Hello');

  await user.post(`${path}/pause`);
  expect((await user.post(`${path}/stop`, {}, WAIT)).status).toBe('STOPPED');
});

test('a resize changes the limits without a restart', async () => {
  const instance = await launch(user, { memory_limit: 64 * MB });
  const before = await inspect(instance);
  const answer = await user.post(`/instances/${instance.id}/resize`, {
    instance_type: 'standard-1',
  });
  expect(answer).toMatchObject({ settled: true, instance_type: 'standard-1', status: 'RUNNING' });
  expect(await memoryLimit(instance)).toBe(2048 * MB);
  expect((await inspect(instance)).State.StartedAt).toBe(before.State.StartedAt);
});

test('a resize to less memory than is in use still takes effect', async () => {
  const hog =
    '[ -e /ran ] && exec sleep 600; touch /ran; dd if=/dev/zero bs=600M | (head -c1 >/full; sleep 600)';
  const instance = await launch(user, { cmd: ['sh', '-c', hog] });
  await eventually(async () => (await shell(user, instance, 'test -s /full')).exit_code === 0);
  await user.post(`/instances/${instance.id}/resize`, { instance_type: 'basic-1' }, WAIT);
  await eventually(async () => expect(await memoryLimit(instance)).toBe(512 * MB));
});

test('a change asked during the launch is accepted, and follows', async () => {
  const { id } = await user.post('/instances', { name: 'hasty', image: TOOLBOX });
  expect((await user.post(`/instances/${id}/stop`, {}, WAIT)).status).toBe('STOPPED');
  expect((await cloud.containers(id)).map(({ State }) => State)).toEqual([
    expect.stringMatching(/created|exited/),
  ]);
});

test('delete removes the container, and frees the name and the port', async () => {
  const fields = { name: 'brief', ports: '18080:80' };
  const first = await launch(user, fields);
  const clash = await user.try.post('/instances', { ...fields, name: 'other', image: TOOLBOX });
  expect(refusal(clash)).toMatchObject({ status: 409, type: 'PORT_CONFLICT' });
  expect((await user.try.post('/instances', { name: 'BRIEF', image: TOOLBOX })).status).toBe(409);

  expect(await user.delete('/instances/brief')).toEqual({ message: 'The instance is deleted.' });
  expect(await cloud.containers(first.id)).toEqual([]);
  expect((await user.try.get(`/instances/${first.id}`)).status).toBe(404);
  expect(await page(await launch(user, fields))).toContain('Hello from brief');
});

test("an unknown image ends as ERROR with the engine's reason, and frees its quota and port", async () => {
  const modest = await cloud.newUser();
  await cloud.setQuota(modest, { max_instances: 1 });
  const failed = await launch(modest, { image: 'localhost:1/nothing:1', ports: '18081:80' });
  expect(failed.status).toBe('ERROR');
  expect(failed.status_reason).toMatch(/localhost:1\/nothing:1 could not be pulled: .*refused/);
  expect((await modest.try.get(`/instances/${failed.id}/logs`)).status).toBe(409);

  expect((await launch(modest, { ports: '18081:80' })).status).toBe('RUNNING');
  expect(refusal(await modest.try.post(`/instances/${failed.id}/start`)).type).toBe(
    'QUOTA_EXCEEDED',
  );
  expect((await modest.delete(`/instances/${failed.id}`)).message).toMatch(/is deleted/);
  expect(await cloud.operator.get('/admin/dead-letters')).toEqual([]);
});

test('a port that another program holds ends as ERROR, and start tries again', async () => {
  const squatter = createServer().listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  const { port } = squatter.address();
  const instance = await launch(user, { ports: `${port}:80` });
  squatter.close();
  expect(instance).toMatchObject({
    status: 'ERROR',
    status_reason: expect.stringContaining(`${port}`),
  });
  expect(await cloud.containers(instance.id)).toEqual([]);

  await user.post(`/instances/${instance.id}/start`, {}, WAIT);
  expect(await page(await user.get(`/instances/${instance.id}`))).toContain('Hello');
});

test('a picked port that another program holds is swapped for a free one', async () => {
  const [worker] = cloud.workers;
  worker.freeze();
  const { id } = await user.post('/instances', { name: 'unlucky', image: TOOLBOX, ports: '0:80' });
  const [{ host_port }] = await cloud.sql('SELECT * FROM host_ports WHERE holder_id = $1', [id]);
  const squatter = createServer().listen(host_port, '127.0.0.1');
  await once(squatter, 'listening');
  worker.thaw();

  const instance = await until(user, `/instances/${id}`, { status: 'RUNNING' });
  squatter.close();
  expect(instance.endpoints[0].port).not.toBe(host_port);
  expect(await page(instance)).toContain('Hello from unlucky');
});

test('a command that does not exist is reported, with or without init', async () => {
  const bare = await launch(user, { cmd: ['no-such-program'], init: false });
  expect(bare).toMatchObject({
    status: 'ERROR',
    status_reason: expect.stringMatching(/not found/),
  });
  const { id } = await launch(user, { cmd: ['no-such-program'] });
  await until(user, `/instances/${id}`, { status_reason: expect.stringMatching(/127.*not found/) });
  await user.delete(`/instances/${id}`);
});

test('tags merge, filter lists, and are guarded by If-Match', async () => {
  const { id, version } = await launch(user, { labels: { env: 'prod', team: 'a' } });
  const path = `/instances/${id}`;
  await user.post(
    `${path}/tags`,
    { tags: { 'k8s:role': 'db', bare: '' } },
    { 'If-Match': version },
  );
  const stale = await user.try.delete(`${path}/tags/env`, undefined, { 'If-Match': version });
  expect(refusal(stale)).toMatchObject({ status: 412, type: 'VERSION_MISMATCH' });
  await user.put(`${path}/metadata`, { metadata: { note: 'x' }, labels: { team: '' } });
  await user.delete(`${path}/tags/bare`);
  expect(await user.get(`${path}/tags`)).toEqual({ env: 'prod', 'k8s:role': 'db' });
  expect((await user.get(path)).metadata).toEqual({ note: 'x' });

  const found = async (query) => (await user.get(`/instances?${query}`)).map((it) => it.id);
  expect(await found('tag=env')).toEqual([id]);
  expect(await found('tag=env:prod&tag=k8s:role:db')).toEqual([id]);
  expect(await found('tag=env:prod&tag=team')).toEqual([]);
});

test('the seven types are listed, smallest first', async () => {
  const types = await user.get('/instance-types');
  expect(types.map(({ memory_mb }) => memory_mb)).toEqual([
    512, 1024, 2048, 4096, 8192, 16384, 32768,
  ]);
});
