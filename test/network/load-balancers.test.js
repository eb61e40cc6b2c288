import { once } from 'node:events';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import {
  eventually,
  launch,
  longTest,
  refusal,
  times,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import {
  addTarget,
  ask,
  converse,
  launchServer,
  newBalancer,
  removeTarget,
  steadyLoad,
  tally,
} from '../support/traffic.js';

const cloud = useCloud();
const AT_ONCE = { Prefer: 'wait=0' };
let user, a, b, c;

beforeAll(async () => {
  user = await cloud.newUser();
  [a, b, c] = await times(3, (n) => launchServer(user, 'abc'[n], { ports: '0:80' }));
});

const targetsOf = (lb) => user.get(`/lb/${lb.id}/targets`);
const targetOf = async (lb, { id }) => (await targetsOf(lb)).find((it) => it.instance_id === id);
const expectTarget = (lb, instance, expected) =>
  eventually(async () => expect(await targetOf(lb, instance)).toMatchObject(expected));
const tell = ({ endpoints: [{ host, port }] }, path) => ask(`${host}:${port}`, { path });
const containerOf = ({ id }) => cloud.docker.getContainer(`cloudyard-lb-${id}`);

async function remove(lb) {
  await user.delete(`/lb/${lb.id}`, undefined, WAIT);
  expect(await cloud.leftovers(lb.id)).toEqual([]);
}

test('requests are shared by weight among targets that pass their checks, also after a restart', async () => {
  const lb = await newBalancer(user, { health_check: { path: '/health' } });
  expect(lb).toMatchObject({ status: 'ACTIVE', protocol: 'http', algorithm: 'round-robin' });
  await expect(ask(lb.endpoint)).rejects.toThrow('503');
  expect(await addTarget(user, lb, a, { weight: 3 })).toMatchObject({ health: 'healthy' });
  await addTarget(user, lb, b);
  expect(await addTarget(user, lb, c, { port: 82 })).toMatchObject({
    health: 'unhealthy',
    message: expect.stringContaining('Layer4 connection problem'),
  });
  const expectThreeToOne = async () => {
    const answers = await tally(lb.endpoint, 80);
    expect(Object.keys(answers).sort()).toEqual(['a', 'b']);
    expect(Math.abs(answers.a - 60)).toBeLessThan(4);
  };
  await expectThreeToOne();

  await tell(a, '/fall-ill');
  const reason = expect.stringContaining('503');
  await expectTarget(lb, a, { health: 'unhealthy', health_reason: reason });
  expect(await tally(lb.endpoint, 8)).toEqual({ b: 8 });
  await tell(a, '/recover');
  await expectTarget(lb, a, { health: 'healthy', health_reason: '' });

  await removeTarget(user, lb, c);
  // A worker that finds it down in between replaces it, which must come to the same.
  await containerOf(lb)
    .restart({ t: 0 })
    .catch((error) => expect(error.message).toMatch(/marked for removal|no such container/i));
  await eventually(expectThreeToOne);
  await containerOf(lb).remove({ force: true });
  await eventually(expectThreeToOne);
  await until(user, `/lb/${lb.id}`, { status: 'ACTIVE', endpoint: lb.endpoint });
  await remove(lb);
});

longTest('under steady load, additions and removals of targets fail no request', async () => {
  const lb = await newBalancer(user, { health_check: { interval_seconds: 0.25 } });
  await addTarget(user, lb, a);
  const load = steadyLoad(lb.endpoint);
  try {
    // Each takes the slot that the one before has left, where an idle connection could linger.
    for (let round = 0; round < 6; round++) {
      const joining = [a, b, c][(round + 1) % 3];
      const leaving = [a, b, c][round % 3];
      const joinedMs = performance.now();
      await addTarget(user, lb, joining);
      await eventually(() => load.last[joining.name] > joinedMs, { everyMs: 10 });
      await removeTarget(user, lb, leaving);
      expect(await tally(lb.endpoint, 3)).toEqual({ [joining.name]: 3 });
    }
    const { traffic } = await user.get(`/lb/${lb.id}`);
    expect(traffic.requests_per_second).toBeGreaterThan(10);
    expect(traffic.open_connections).toBeGreaterThan(1);
  } finally {
    await load.stop();
  }
  expect(load.failures).toEqual([]);
  await until(user, `/lb/${lb.id}`, { traffic: { requests_per_second: 0, open_connections: 0 } });
  await remove(lb);
});

test('a killed target leaves the rotation without failing a read, and a deleted one leaves the list', async () => {
  const lb = await newBalancer(user);
  const doomed = await launchServer(user, 'doomed', { restart_policy: 'never' });
  for (const instance of [a, doomed]) await addTarget(user, lb, instance);
  expect(await tally(lb.endpoint, 4)).toEqual({ a: 2, doomed: 2 });
  await cloud.docker.getContainer(doomed.container_id).kill();
  expect(await tally(lb.endpoint, 4)).toEqual({ a: 4 });
  await expectTarget(lb, doomed, { health: 'unhealthy' });

  await user.delete(`/instances/${doomed.id}`, undefined, WAIT);
  expect(await targetsOf(lb)).toMatchObject([{ instance_id: a.id }]);
  await remove(lb);
});

test('a removed target finishes its request, and so does a deleted balancer', async () => {
  const lb = await newBalancer(user);
  const upload = async () => {
    const headers = { 'Content-Length': 2, Expect: '100-continue' };
    const sent = request(`http://${lb.endpoint}/upload`, { method: 'POST', headers, agent: false });
    sent.flushHeaders();
    await once(sent, 'continue');
    return async () => text((await once(sent.end('ok'), 'response'))[0]);
  };
  await addTarget(user, lb, a);
  const finishOnA = await upload();
  await addTarget(user, lb, b);
  await removeTarget(user, lb, a, AT_ONCE);
  await eventually(async () => expect(await tally(lb.endpoint, 4)).toEqual({ b: 4 }));
  // Changes to other targets do not wait for that drain.
  expect(await addTarget(user, lb, c)).toMatchObject({ health: 'healthy' });
  expect((await removeTarget(user, lb, c)).message).toContain('drained and removed');
  expect(await targetOf(lb, a)).toMatchObject({ is_draining: true });
  expect(await finishOnA()).toBe('a');
  await eventually(async () => expect(await targetOf(lb, a)).toBeUndefined());

  const finishOnB = await upload();
  await user.delete(`/lb/${lb.id}`, undefined, AT_ONCE);
  await eventually(() => expect(ask(lb.endpoint, { timeoutMs: 500 })).rejects.toThrow());
  expect(await user.get(`/lb/${lb.id}`)).toMatchObject({ status: 'DRAINING' });
  expect(await finishOnB()).toBe('b');
  await eventually(async () => (await user.try.get(`/lb/${lb.id}`)).status === 404);
});

test('over TCP, least-conn picks the idlest target, and a drain ends when its time is up', async () => {
  const lb = await newBalancer(user, {
    protocol: 'TCP',
    algorithm: 'least-conn',
    drain_seconds: 2,
  });
  await addTarget(user, lb, a, { port: 81 });
  const onA = await times(3, () => converse(lb.endpoint));
  for (const talk of onA) expect(await talk.say('hello')).toBe('a hello');
  await addTarget(user, lb, b, { port: 81 });
  const onB = await times(3, () => converse(lb.endpoint));
  for (const talk of onB) expect(await talk.say('hello')).toBe('b hello');
  await until(user, `/lb/${lb.id}`, { traffic: { open_connections: 6 } });

  await removeTarget(user, lb, a, AT_ONCE);
  expect(await onA[0].say('still')).toBe('a still');
  await Promise.all(onA.map(({ closed }) => closed));
  expect(await onB[0].say('still')).toBe('b still');
  for (const talk of onB) talk.close();
  await remove(lb);
});

test('a port that another program uses is refused, or by a lone api reported and taken once free', async () => {
  const squatter = createServer();
  await once(squatter.listen(0, '127.0.0.1'), 'listening');
  const { port } = squatter.address();
  const request = { name: 'squeezed', vpc_id: 'default', port };
  expect(refusal(await user.try.post('/lb', request))).toMatchObject({
    status: 409,
    message: expect.stringContaining(`Another program on the host uses port ${port}.`),
  });

  const api = await cloud.spawn('api');
  const lb = await user.with({}, api.url).post('/lb', request, WAIT);
  await api.kill('SIGTERM');
  expect(lb).toMatchObject({
    status: 'ERROR',
    status_reason: `Another program on the host uses port ${port}.`,
  });
  await once(squatter.close(), 'close');
  await addTarget(user, lb, a);
  await until(user, `/lb/${lb.id}`, { status: 'ACTIVE', status_reason: '' });
  expect(await eventually(() => ask(`127.0.0.1:${port}`))).toBe('a');
  await remove(lb);
});

test('bad requests name their cause and change nothing', async () => {
  const vpc = await user.post('/vpcs', { name: 'elsewhere' });
  const [far, lb] = await Promise.all([launch(user, { vpc_id: vpc.id }), newBalancer(user)]);
  await addTarget(user, lb, a);
  const another = (fields) => ({ name: 'other', vpc_id: 'default', port: 8099, ...fields });
  const targets = `/lb/${lb.id}/targets`;
  const injected = { health_check: { path: "/'\n  server x 1.1.1.1" } };

  const before = await cloud.sql('SELECT count(*) FROM audit_entries');
  for (const [method, path, body, status, type, message] of [
    ['post', targets, { instance_id: far.id, port: 80 }, 400, 'LB_CROSS_VPC', /another VPC/],
    ['post', targets, { instance_id: 'A', port: 81 }, 409, 'LB_TARGET_EXISTS', /already/],
    ['post', targets, { instance_id: 'b', port: 80, weight: 300 }, 400, 'INVALID_INPUT', /weight/],
    ['delete', `${targets}/${b.id}`, undefined, 404, 'NOT_FOUND', /target/],
    ['get', '/lb/nothing', undefined, 404, 'LB_NOT_FOUND', /nothing/],
    ['post', '/lb', another({ port: a.endpoints[0].port }), 409, 'PORT_CONFLICT', /port/],
    ['post', '/lb', another({ port: +lb.endpoint.split(':')[1] }), 409, 'PORT_CONFLICT', /port/],
    ['post', '/lb', another({ algorithm: 'random' }), 400, 'INVALID_INPUT', /least-conn/],
    ['post', '/lb', another(injected), 400, 'INVALID_INPUT', /health_check.path/],
  ]) {
    const expected = { status, type, message: expect.stringMatching(message) };
    expect([body, refusal(await user.try[method](path, body))]).toMatchObject([body, expected]);
  }
  expect(await cloud.sql('SELECT count(*) FROM audit_entries')).toEqual(before);
  await remove(lb);
});

test('requests and answers may have 64 kB of headers, and more is refused', async () => {
  // It answers with as many cookies of 4 kB as the path says.
  const script = `read -r _ path _; while read -r line && [ \${#line} -gt 1 ]; do :; done
    printf 'HTTP/1.0 200 OK\\r\\n'
    for n in $(seq \${path#/}); do printf 'Set-Cookie: c%s=%04000d\\r\\n' $n 0; done
    printf '\\r\\nok'`;
  const serve = `echo "$SCRIPT" >/tmp/serve; exec socat TCP-LISTEN:80,fork,reuseaddr 'EXEC:sh /tmp/serve'`;
  const fields = { env: [`SCRIPT=${script}`], cmd: ['sh', '-c', serve] };
  const [lb, server] = await Promise.all([newBalancer(user), launchServer(user, 'big', fields)]);
  await addTarget(user, lb, server);
  const exchange = (tokenBytes, cookies) =>
    ask(lb.endpoint, {
      path: `/${cookies}`,
      headers: { Authorization: `Bearer ${'x'.repeat(tokenBytes)}` },
      maxHeaderSize: 100_000,
    });
  expect([await exchange(16_000, 4), await exchange(65_000, 16)]).toEqual(['ok', 'ok']);
  await expect(exchange(80_000, 0)).rejects.toThrow(/^4(00|31)/);
  await expect(exchange(10, 20)).rejects.toThrow(/^502/);
  await remove(lb);
});
