import { randomUUID } from 'node:crypto';
import {
  eventually,
  launch,
  page,
  shell,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';

const cloud = useCloud();
let user;
beforeEach(async () => (user = await cloud.newUser()));
afterEach(() => user.try.delete('/vpcs/default?force=true'));

const containerOf = (instance) => cloud.docker.getContainer(instance.container_id);
const pathOf = ({ id }) => `/instances/${id}`;
const reason = (pattern) => ({ status_reason: expect.stringMatching(pattern) });

test('a container removed behind our back comes back at the same address and port', async () => {
  const instance = await launch(user, { ports: '0:80' });
  await containerOf(instance).remove({ force: true });
  const anew = await until(user, pathOf(instance), {
    status: 'RUNNING',
    container_id: expect.not.stringMatching(instance.container_id),
  });
  expect(await page(instance)).toContain('Hello');
  expect(anew.private_ip).toBe(instance.private_ip);
  expect(await cloud.containers(instance.id)).toHaveLength(1);
});

test.each([
  ['stopped', (container) => container.stop()],
  ['paused', (container) => container.pause()],
  ['given other limits', (container) => container.update({ Memory: 2 ** 29, MemorySwap: 2 ** 29 })],
  ['renamed and killed', (it) => it.rename({ name: randomUUID() }).then(() => it.kill())],
  [
    'taken off its network',
    async (container) => {
      const [network] = Object.keys((await container.inspect()).NetworkSettings.Networks);
      await cloud.docker.getNetwork(network).disconnect({ Container: container.id });
    },
  ],
])('a container %s behind our back is put right', async (_how, meddle) => {
  const instance = await launch(user, { ports: '0:80' });
  await meddle(containerOf(instance));
  await eventually(async () => {
    const { State, HostConfig, NetworkSettings } = await containerOf(instance).inspect();
    const addresses = Object.values(NetworkSettings.Networks).map(({ IPAddress }) => IPAddress);
    expect([State.Status, HostConfig.Memory, addresses]).toEqual([
      'running',
      2 ** 30,
      [instance.private_ip],
    ]);
  });
  expect(await page(instance)).toContain('Hello');
  expect(await cloud.containers(instance.id)).toHaveLength(1);
});

test('a network removed behind our back comes back, and a stopped instance starts on it', async () => {
  const instance = await launch(user, { ports: '0:80' });
  await user.post(`${pathOf(instance)}/stop`);
  const { network_id } = await user.get('/vpcs/default');
  await cloud.docker.getNetwork(network_id).remove();
  await until(user, '/vpcs/default', { network_id: expect.not.stringMatching(network_id) });
  expect((await user.post(`${pathOf(instance)}/start`, {}, WAIT)).status).toBe('RUNNING');
  expect(await page(instance)).toContain('Hello');
});

test('a crash loop shows in status_reason, and can be stopped', async () => {
  const instance = await launch(user, { cmd: ['sh', '-c', 'exit 3'] });
  await until(
    user,
    pathOf(instance),
    reason(/^Crash loop: restarted \d+ times. It exited with code 3/),
  );
  expect((await user.post(`${pathOf(instance)}/stop`)).status).toBe('STOPPED');
  expect((await containerOf(instance).inspect()).State.Status).toBe('exited');
});

test('an out-of-memory kill shows in status_reason, also once it runs again', async () => {
  const once =
    '[ -e /ran ] && exec sleep 600; touch /ran; exec dd if=/dev/zero of=/dev/null bs=200M';
  const instance = await launch(user, { cmd: ['sh', '-c', once], memory_limit: 32 * 2 ** 20 });
  await until(user, pathOf(instance), {
    status: 'RUNNING',
    restart_count: 1,
    ...reason(/ran out of memory \(its limit is 32 MB\)/),
  });
});

test('a job with restart_policy never runs once for each start', async () => {
  const job = await launch(user, {
    cmd: ['sh', '-c', 'echo ran; exit 7'],
    restart_policy: 'never',
  });
  const finished = { status: 'STOPPED', ...reason(/exited with code 7/) };
  await until(user, pathOf(job), finished);
  await cloud.idle(job.id);
  expect(await user.get(`${pathOf(job)}/logs`)).toBe('ran\n');

  await user.post(`${pathOf(job)}/start`);
  await until(user, pathOf(job), finished);
  await cloud.idle(job.id);
  expect(await user.get(`${pathOf(job)}/logs`)).toBe('ran\nran\n');
});

test("a job's result outlives its container, and a child's want of memory is not the job's", async () => {
  const cmd = ['sh', '-c', 'dd if=/dev/zero of=/dev/null bs=200M; exit 3'];
  const job = await launch(user, { cmd, restart_policy: 'never', memory_limit: 32 * 2 ** 20 });
  await until(
    user,
    pathOf(job),
    reason(/^It exited with code 3, after one of its processes ran out/),
  );
  await containerOf(job).remove();
  await until(user, pathOf(job), { status: 'STOPPED', ...reason(/code 3.*has been made anew/) });
});

test('restart_policy on_failure tries until the command succeeds', async () => {
  const script = 'echo try | tee -a /tries; [ $(wc -l < /tries) = 3 ]';
  const job = await launch(user, { cmd: ['sh', '-c', script], restart_policy: 'on_failure' });
  await until(user, pathOf(job), { status: 'STOPPED', ...reason(/exited with code 0/) });
  expect(await user.get(`${pathOf(job)}/logs`)).toBe('try\ntry\ntry\n');
});

test('an HTTP readiness check follows what the instance answers', async () => {
  const readiness_check = { port: 80, path: '/healthy', interval_seconds: 1 };
  const instance = await user.post('/instances', { name: 'web', image: TOOLBOX, readiness_check });
  const unready = {
    status: 'RUNNING',
    ready: false,
    ...reason(/GET \/healthy on port 80 answered 404/),
  };
  await until(user, pathOf(instance), unready);
  await shell(user, instance, 'touch /srv/www/healthy');
  await until(user, pathOf(instance), { ready: true, status_reason: '' });
  await shell(user, instance, 'rm /srv/www/healthy');
  await until(user, pathOf(instance), unready);
});

test('a launch with Prefer: wait answers once its TCP check passes', async () => {
  const instance = await launch(user, {
    cmd: ['sh', '-c', 'sleep 2; touch /listening; exec nc -lk 5000'],
    readiness_check: { type: 'tcp', port: 5000 },
  });
  expect(instance.ready).toBe(true);
  expect((await shell(user, instance, 'test -e /listening')).exit_code).toBe(0);
  await user.delete('/vpcs/default?force=true');
  expect(await cloud.containers(instance.vpc_id)).toEqual([]);
});

test('the sweep removes what is recorded as deleted, reports the unknown, and ignores the rest', async () => {
  const deleted = await launch(user);
  await user.delete(pathOf(deleted));
  const [worker] = cloud.workers;
  const plant = (id, installation = cloud.installation) =>
    cloud.docker.createContainer({
      Image: TOOLBOX,
      Labels: {
        'cloudyard.installation': installation,
        'cloudyard.kind': 'instance',
        'cloudyard.id': id,
      },
      HostConfig: { NetworkMode: 'none' },
    });

  await worker.kill('SIGTERM');
  const unknownId = randomUUID();
  const [, unknown, foreign] = [
    await plant(deleted.id),
    await plant(unknownId),
    await plant(deleted.id, randomUUID()),
  ];
  const { url } = await cloud.spawn('all');
  user = user.with({}, url);

  await eventually(async () => {
    const [host] = await cloud.operator.with({}, url).get('/admin/hosts');
    expect(host.orphans).toEqual([`cloudyard-instance-${unknownId}`]);
    expect(host.strays).toEqual(host.orphans);
  });
  const metrics = await cloud.anonymous.with({}, url).get('/metrics');
  expect(metrics).toContain('cloudyard_orphans{host="local"} 1');
  expect(metrics).toContain('cloudyard_strays{host="local"} 1');
  expect(await cloud.containers(deleted.id)).toEqual([]);
  // Each of these would fail if the container were gone.
  await unknown.remove();
  await foreign.remove();
});
