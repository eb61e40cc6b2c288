import { once } from 'node:events';
import { createServer } from 'node:net';
import { rowsOf } from '../support/crash-sweep.js';
import {
  eventually,
  refusal,
  sandboxedTest,
  times,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { isSandboxed } from '../support/sandbox.js';
import {
  addTarget,
  allow,
  ask,
  associate,
  converse,
  disassociate,
  join,
  launchServer,
  newBalancer,
  newGroup,
  tally,
} from '../support/traffic.js';

// Ports 80 and 81 of these addresses are free only in a network of the tests' own.
const cloud = useCloud({ env: { CLOUDYARD_ELASTIC_IPS: '127.0.10.0/30, 192.0.2.7/32' } });
const ports = '0:80,0:81';
let user, vpc, blue, green;

beforeAll(async () => {
  if (!isSandboxed) return;
  user = await cloud.newUser();
  vpc = await user.post('/vpcs', { name: 'other' });
  [blue, green] = await Promise.all([
    launchServer(user, 'blue', { ports }),
    launchServer(user, 'green', { ports, vpc_id: vpc.id }),
  ]);
});

const allocate = () => user.post('/elastic-ips');
const askSoon = (endpoint) => ask(endpoint, { timeoutMs: 700 });

async function release(eip) {
  await user.try.post(`/elastic-ips/${eip.id}/disassociate`, undefined, WAIT);
  await user.delete(`/elastic-ips/${eip.id}`, undefined, WAIT);
  expect([await cloud.leftovers(eip.id), await rowsOf(cloud, eip.id)]).toEqual([[], []]);
}

sandboxedTest("an address forwards its instance's ports, and moves to another VPC's", async () => {
  const eip = await allocate();
  expect(eip).toMatchObject({ public_ip: '127.0.10.1', status: 'allocated', endpoints: [] });
  expect(await associate(user, { id: eip.public_ip }, blue)).toMatchObject({
    status: 'associated',
    instance_id: blue.id,
    endpoints: [80, 81].map((port) => ({ host: eip.public_ip, port })),
  });
  expect(await ask(eip.public_ip)).toBe('blue');
  const talk = await converse(`${eip.public_ip}:81`);
  expect(await talk.say('hi')).toBe('blue hi');

  expect(await disassociate(user, eip)).toMatchObject({ status: 'allocated', endpoints: [] });
  await talk.closed;
  await expect(ask(eip.public_ip)).rejects.toThrow('ECONNREFUSED');
  await associate(user, eip, green);
  expect(await ask(eip.public_ip)).toBe('green');

  await user.post(`/instances/${green.id}/stop`, undefined, WAIT);
  await user.post(`/instances/${green.id}/start`, undefined, WAIT);
  expect(await eventually(() => askSoon(eip.public_ip))).toBe('green');
  await cloud.docker.getContainer(`cloudyard-eip-${eip.id}`).remove({ force: true });
  expect(await eventually(() => askSoon(eip.public_ip))).toBe('green');
  await release(eip);
});

sandboxedTest("an address is no way around its instance's security groups", async () => {
  const eip = await allocate();
  const group = await newGroup(user);
  await associate(user, eip, blue);
  await join(user, blue, group);
  await expect(askSoon(eip.public_ip)).rejects.toThrow();
  await allow(user, group, { port_min: 80, cidr: '198.51.100.0/24' });
  await allow(user, group, { port_min: 81, cidr: '127.0.0.1' });
  await expect(askSoon(eip.public_ip)).rejects.toThrow();
  const talk = await converse(`${eip.public_ip}:81`);
  expect(await talk.say('hi')).toBe('blue hi');
  talk.close();

  await join(user, blue, group, 'detach');
  expect(await ask(eip.public_ip)).toBe('blue');
  await release(eip);
});

sandboxedTest('what cannot be done names its cause', async () => {
  const all = await times(3, allocate);
  const [first, second, absent] = all.sort((a, b) => a.public_ip.localeCompare(b.public_ip));
  await associate(user, first, blue);
  const to = ({ id }) => ({ instance_id: id });
  for (const [method, path, body, status, message] of [
    ['post', '', undefined, 429, /pool has no free address/],
    ['post', `/${first.id}/associate`, to(green), 409, /Disassociate it first/],
    ['post', `/${second.id}/associate`, to(blue), 409, /leads to "blue" already/],
    ['post', `/${second.id}/disassociate`, undefined, 400, /is not associated/],
    ['delete', `/${first.id}`, undefined, 409, /Disassociate it first/],
  ]) {
    const got = refusal(await user.try[method](`/elastic-ips${path}`, body));
    expect([path, got]).toMatchObject([path, { status, message: expect.stringMatching(message) }]);
  }
  expect(await ask(first.public_ip)).toBe('blue');

  expect(await associate(user, absent, green)).toMatchObject({
    status: 'allocated',
    status_reason: expect.stringContaining('does not have the address 192.0.2.7'),
  });
  await release(absent);
  const squatter = createServer();
  await once(squatter.listen(81, second.public_ip), 'listening');
  const busy = `Another program on the host uses port 81 of ${second.public_ip}`;
  const refused = refusal(await user.try.post(`/elastic-ips/${second.id}/associate`, to(green)));
  expect(refused).toMatchObject({ status: 409, message: expect.stringContaining(busy) });

  // A lone api cannot see the host's ports.
  const api = await cloud.spawn('api');
  const accepted = await associate(user.with({}, api.url), second, green);
  await Promise.all([api.kill('SIGTERM'), once(squatter.close(), 'close')]);
  expect(accepted).toMatchObject({
    status: 'allocated',
    status_reason: `${busy}.`,
  });
  for (const eip of [first, second]) await release(eip);
});

sandboxedTest(
  'deleting a VPC by force clears its balancers and groups, and frees its addresses',
  async () => {
    const eip = await allocate();
    const lb = await newBalancer(user, { vpc_id: vpc.id });
    const group = await user.post('/security-groups', { name: 'web', vpc_id: vpc.id });
    await join(user, green, group);
    await allow(user, group, { port_min: 80, cidr: lb.ip });
    expect(await addTarget(user, lb, green)).toMatchObject({ health: 'healthy' });
    await associate(user, eip, green);
    expect(refusal(await user.try.delete(`/vpcs/${vpc.id}`)).status).toBe(409);

    await user.delete(`/vpcs/${vpc.id}?force=true`, undefined, WAIT);
    for (const { id } of [vpc, lb, group, green]) {
      expect([await cloud.leftovers(id), await rowsOf(cloud, id)]).toEqual([[], []]);
    }
    await until(user, `/elastic-ips/${eip.id}`, { status: 'allocated', status_reason: '' });
    await release(eip);
  },
);

sandboxedTest(
  'balancers and elastic IPs serve, and come back with the engine, while the control plane is stopped',
  async () => {
    const [eip, lb, red] = await Promise.all([
      allocate(),
      newBalancer(user),
      launchServer(user, 'red', { restart_policy: 'never' }),
    ]);
    await associate(user, eip, blue);
    for (const instance of [blue, red]) await addTarget(user, lb, instance);
    await Promise.all(cloud.processes.map((server) => server.kill()));
    await Promise.all([cloud.postgres.stop(), cloud.redis.stop()]);

    expect(await ask(eip.public_ip)).toBe('blue');
    expect(await tally(lb.endpoint, 4)).toEqual({ blue: 2, red: 2 });
    await cloud.engine.stop();
    await cloud.engine.start();
    expect(await eventually(() => askSoon(eip.public_ip))).toBe('blue');
    await eventually(async () => expect(await tally(lb.endpoint, 4)).toEqual({ blue: 4 }));
  },
);
