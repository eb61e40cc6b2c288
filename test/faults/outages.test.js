import { Redis } from 'ioredis';
import {
  eventually,
  launch,
  longTest,
  page,
  refusal,
  sandboxedTest,
  times,
  TOOLBOX,
  until,
  useCloud,
} from '../support/index.js';

const cloud = useCloud({ roles: ['api', 'worker', 'worker'] });
let user;
beforeEach(async () => {
  user = await cloud.newUser();
  await user.post('/vpcs', { name: 'default' });
});
afterEach(async () => {
  expect(cloud.processes.map(({ isAlive }) => isAlive)).toEqual([true, true, true]);
  expect(await cloud.operator.get('/admin/dead-letters')).toEqual([]);
  await user.delete('/vpcs/default?force=true');
});

const request = (n) => ({ name: `web-${n}`, image: TOOLBOX, ports: '0:80' });
const accept = (count) => times(count, (n) => user.post('/instances', request(n)));
const readiness = async ({ url }) => (await fetch(`${url}/health/ready`)).json();

async function expectAllToComplete(instances) {
  for (const { id, name } of instances) {
    const running = { status: 'RUNNING', status_reason: '' };
    const instance = await until(user, `/instances/${id}`, running, { withinMs: 60_000 });
    expect(await page(instance)).toContain(`Hello from ${name}`);
    expect(await cloud.containers(id)).toHaveLength(1);
  }
}

test('requests whose jobs were in Redis when it was emptied complete', async () => {
  for (const worker of cloud.workers) worker.freeze();
  const accepted = await accept(5);
  const redis = new Redis(cloud.redis.url);
  await eventually(async () => (await redis.keys('*:provision:instance_*')).length === 5);
  await redis.flushall();
  for (const worker of cloud.workers) worker.thaw();
  // And again, in the middle of the work.
  await eventually(async () => (await cloud.containers()).length > 0);
  await redis.flushall();
  redis.disconnect();
  await expectAllToComplete(accepted);
});

test('requests that arrive while Redis is down are accepted, and complete once it is back', async () => {
  const earlier = await launch(user);
  await cloud.redis.stop();
  const accepted = await accept(5);
  expect(await readiness(cloud.api)).toMatchObject({
    status: 'UP',
    checks: { redis: 'DISCONNECTED' },
  });
  expect((await readiness(cloud.workers[0])).status).toBe('DEGRADED');
  expect(refusal(await user.try.get(`/instances/${earlier.id}/logs`)).type).toBe('UNAVAILABLE');

  await cloud.redis.start();
  await expectAllToComplete(accepted);
  await eventually(async () =>
    expect(await user.get(`/instances/${earlier.id}/logs`)).toMatch(/Serving/),
  );
});

test('requests in hand when Postgres restarts complete, and others get a 503 meanwhile', async () => {
  const earlier = await launch(user, { ports: '0:80' });
  const accepted = await accept(5);
  await cloud.postgres.stop();
  expect(refusal(await user.try.post('/instances', request('late'))).status).toBe(503);
  expect((await readiness(cloud.api)).status).toBe('DEGRADED');
  expect(await page(earlier)).toContain('Hello');

  await cloud.postgres.start();
  await expectAllToComplete(accepted);
  expect(await user.get('/instances')).toHaveLength(6);
});

longTest('a Postgres that stops answering gives a 503, and nothing is half made', async () => {
  await times(10, () => user.get('/instances'));
  const backends = await cloud.sql(
    `SELECT pid FROM pg_stat_activity WHERE application_name = 'cloudyard'`,
  );
  const signal = (name) => backends.forEach(({ pid }) => process.kill(pid, name));
  signal('SIGSTOP');
  const response = await user.try
    .post('/instances', request('unheard'))
    .finally(() => signal('SIGCONT'));
  expect(refusal(response)).toMatchObject({ status: 503, type: 'UNAVAILABLE' });
  await expectAllToComplete(await accept(1));
  expect(await user.get('/instances')).toHaveLength(1);
});

sandboxedTest('requests complete across a restart of Docker, and instances come back', async () => {
  const earlier = await launch(user, { ports: '0:80' });
  const stopped = await launch(user);
  await user.post(`/instances/${stopped.id}/stop`);
  const doomed = await launch(user);
  const accepted = await accept(4);
  await cloud.engine.stop();

  accepted.push(await user.post('/instances', request('late')));
  const deletion = await user.delete(`/instances/${doomed.id}`, undefined, { Prefer: 'wait=1' });
  expect(deletion.message).toBe('The instance is being deleted.');
  const away = {
    ready: false,
    status_reason: expect.stringMatching(/Docker engine is not answering/),
  };
  await until(user, `/instances/${earlier.id}`, away);
  await until(user, '/instances/web-late', away);
  expect((await readiness(cloud.workers[0])).checks.docker).toBe('DISCONNECTED');
  await eventually(async () => {
    const metrics = await (await fetch(`${cloud.workers[0].url}/metrics`)).text();
    expect(metrics).toMatch(/cloudyard_breaker_open\{driver="docker".*\} 1/);
    expect(metrics).toMatch(/cloudyard_breaker_transitions_total\{.*state="open".*\} [1-9]/);
    expect(metrics).toMatch(/cloudyard_breaker_refused_calls_total\{.*\} [1-9]/);
    expect(metrics).toMatch(/cloudyard_driver_retry_delay_seconds_count\{.*\} [1-9]/);
  });
  const [{ attempts }] = await cloud.operator.get(
    `/admin/ledger?resource_id=${accepted.at(-1).id}`,
  );
  expect(attempts).toBe(0);

  await cloud.engine.start();
  await expectAllToComplete([...accepted, earlier]);
  await until(user, `/instances/${stopped.id}`, { status: 'STOPPED', status_reason: '' });
  await eventually(async () => expect(await cloud.containers(doomed.id)).toEqual([]));
});
