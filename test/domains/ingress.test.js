import { once } from 'node:events';
import { connect } from 'node:http2';
import { Agent } from 'node:https';
import { createServer } from 'node:net';
import { json } from 'node:stream/consumers';
import {
  appNamed,
  balancedApp,
  HTTP_PORT,
  HTTPS_PORT,
  INGRESS_ENV,
  ingressOf,
  newDomain,
  visitorOf,
} from '../support/domains.js';
import { eventually, launch, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { newGroup } from '../support/scaling.js';
import { ask, newBalancer, reachedFrom } from '../support/traffic.js';

const API = `https://cloud.localhost:${HTTPS_PORT}`;
const HEALTHY = { observed: { health: 'healthy', settled: true } };

const cloud = useCloud({ images: ['nodejs'], env: INGRESS_ENV });
let user, visitor, a, b, shop;

beforeAll(async () => {
  user = await cloud.newUser();
  visitor = await visitorOf(cloud);
  await user.post('/vpcs', { name: 'default' }, WAIT);
  [a, b] = await Promise.all(['a', 'b'].map((name) => balancedApp(user, name)));
});

const nameAt = async (url, options) => (await visitor.json(url, options)).name;
const remove = ({ id }) => user.delete(`/domains/${id}`, undefined, WAIT);
const tryDomain = (host, lb) => user.try.post('/domains', { host, load_balancer_id: lb.id });

longTest('a port that a resource publishes keeps the first domain from being made', async () => {
  const holder = await newBalancer(user, { host_port: HTTP_PORT });
  expect(refusal(await tryDomain('shop.localhost', a))).toMatchObject({
    type: 'PORT_CONFLICT',
    message: expect.stringContaining(`need port ${HTTP_PORT}`),
  });
  await user.delete(`/lb/${holder.id}`, undefined, WAIT);
});

test("a domain names the program's port that it waits for, and serves once that is free", async () => {
  const other = createServer().listen(HTTPS_PORT, '127.0.0.1');
  await once(other, 'listening');
  try {
    shop = await newDomain(user, 'shop.localhost', a);
  } finally {
    other.close();
  }
  const reason = expect.stringContaining(`Another program on the host uses port ${HTTPS_PORT}.`);
  expect(shop.observed).toMatchObject({ health: 'failed', settled: true, reason });
  expect(shop.observed.certificate).toBeUndefined();

  shop = await until(user, '/domains/shop.localhost', HEALTHY);
  expect(shop.url).toBe(`https://shop.localhost:${HTTPS_PORT}`);
  const { status, certificate } = await visitor.request(shop.url);
  expect(status).toBe(200);
  expect(shop.observed.certificate).toMatchObject({
    source: 'installation',
    fingerprint: certificate.fingerprint256,
    expires_at: new Date(certificate.valid_to).toISOString(),
  });
  const taken = await user.try.post('/lb', { name: 'x', vpc_id: 'default', port: HTTPS_PORT });
  expect(refusal(taken)).toMatchObject({ type: 'PORT_CONFLICT' });
});

test("HTTP is redirected, HTTP/2 is spoken, and a client's own forwarding headers are dropped", async () => {
  const moved = await visitor.request(`http://SHOP.localhost.:${HTTP_PORT}/cart?item=1`);
  expect([moved.status, moved.headers.location]).toEqual([308, `${shop.url}/cart?item=1`]);

  const session = connect(shop.url, { ...visitor.options, localAddress: '127.0.0.9' });
  const forged = ['x-forwarded-for', 'x-forwarded-proto', 'x-forwarded-host', 'x-real-ip'];
  forged.push('forwarded', 'x-forwarded-ssl', 'x_forwarded_for', 'x-cloudyard-target');
  const request = session.request(Object.fromEntries(forged.map((name) => [name, 'forged'])));
  const { headers } = await json(request).finally(() => session.close());
  expect(JSON.stringify(headers)).not.toContain('forged');
  expect(headers).toMatchObject({
    host: `shop.localhost:${HTTPS_PORT}`,
    'x-real-ip': '127.0.0.9',
    'x-forwarded-for': expect.stringMatching(/^127\.0\.0\.9, [\d.]+$/),
    'x-forwarded-proto': 'https',
    'x-forwarded-host': `shop.localhost:${HTTPS_PORT}`,
    'x-forwarded-port': String(HTTPS_PORT),
  });
});

test('the longest path prefix wins, and nothing else is passed on', async () => {
  const api = await newDomain(user, 'shop.localhost', b, { path_prefix: '/api/' });
  expect(api).toMatchObject({ name: 'shop.localhost/api', url: `${shop.url}/api`, ...HEALTHY });
  expect((await user.get('/domains/shop.localhost%2Fapi')).id).toBe(api.id);
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const names = [];
  for (const path of ['/api', '/', '/api/x', '/apis', '/api?x', '/x/api']) {
    names.push(await nameAt(shop.url + path, { agent }));
  }
  agent.destroy();
  expect(names.join('')).toBe('bababa');

  const statusOf = async (options) =>
    (await visitor.request(shop.url, { servername: 'shop.localhost', ...options })).status;
  expect(await statusOf({ path: `/.well-known/acme-challenge/${'t'.repeat(43)}` })).toBe(404);
  expect(await statusOf({ headers: { host: `${b.ip}:80` } })).toBe(404);
  expect(await statusOf({ path: `http://${b.ip}/`, headers: { host: b.ip } })).toBe(404);
  expect(await statusOf({ headers: { host: 'shop.localhost/api' } })).toBe(400);
  await expect(visitor.request(`https://other.localhost:${HTTPS_PORT}`)).rejects.toThrow(/alert/);

  await remove(api);
  expect(await nameAt(api.url)).toBe('a');
});

test('changes to domains and certificates fail no request and cut no WebSocket', async () => {
  const socket = await visitor.webSocket(shop.url);
  const load = visitor.steadyLoad(shop.url);
  try {
    const blog = await newDomain(user, 'blog.localhost', b);
    expect(await nameAt(blog.url)).toBe('b');
    await user.patch(`/domains/${shop.id}`, { load_balancer_id: b.id }, WAIT);
    expect(await nameAt(shop.url)).toBe('b');
    const { observed } = await user.post(`/domains/${shop.id}/renew`, undefined, WAIT);
    expect(observed.certificate.fingerprint).not.toBe(shop.observed.certificate.fingerprint);
    const { certificate } = await visitor.request(shop.url);
    expect(certificate.fingerprint256).toBe(observed.certificate.fingerprint);
    await remove(blog);
    await expect(visitor.request(blog.url)).rejects.toThrow(/alert/);
  } finally {
    await load.stop();
  }
  expect([load.failures, load.answered > 0]).toEqual([[], true]);
  expect(await socket.say('still here')).toBe('a still here');
  socket.terminate();

  expect(refusal(await user.try.delete(`/lb/${b.id}`))).toMatchObject({
    status: 409,
    message: expect.stringContaining('the domain "shop.localhost"'),
  });
});

longTest("the installation's own certificate is renewed by itself", async () => {
  const served = async () => (await visitor.request(shop.url)).certificate.fingerprint256;
  const before = await served();
  await cloud.sql('UPDATE host_names SET renews_at = now()');
  await cloud.sql("UPDATE job_executions SET due_at = now() WHERE kind = 'certificate'");
  await eventually(async () => (await served()) !== before);
  await until(user, `/domains/${shop.id}`, {
    observed: { certificate: { fingerprint: await served() } },
  });
});

longTest('a request wakes a group that sleeps', async () => {
  const lb = await newBalancer(user);
  const sleeping = { load_balancer_id: lb.id, target_port: 80 };
  const group = await newGroup(user, { ...appNamed('woken'), ...sleeping });
  const domain = await newDomain(user, 'sleepy.localhost', lb);
  expect(await group.members()).toEqual([]);
  expect(await nameAt(domain.url, { timeoutMs: 60_000 })).toBe('woken');
  await remove(domain);
  await group.delete();
});

longTest(
  "a VPC's forced deletion takes its domains, and the ingress is no way into another VPC",
  async () => {
    const vpc = await user.post('/vpcs', { name: 'other' }, WAIT);
    const outsider = await launch(user, { vpc_id: vpc.id });
    const router = vpc.cidr_block.replace(/0\/\d+$/, '1');
    const places = {
      ingress: `${router}:${HTTP_PORT}`,
      balancer: `${b.ip}:80`,
      own: outsider.private_ip,
    };
    expect(await reachedFrom(user, outsider, places)).not.toContain('ingress');
    expect(await reachedFrom(user, outsider, places)).not.toContain('balancer');

    const domain = await newDomain(
      user,
      'doomed.localhost',
      await newBalancer(user, { vpc_id: vpc.id }),
    );
    await user.delete(`/vpcs/${vpc.id}?force=true`, undefined, WAIT);
    await eventually(async () => (await user.try.get(`/domains/${domain.id}`)).status === 404);
    await expect(visitor.request(domain.url)).rejects.toThrow(/alert/);
  },
);

longTest(
  'the ingress serves on with no control plane, also after a restart, and then serves the API',
  async () => {
    await cloud.api.kill();
    await (await ingressOf(cloud)).restart({ t: 0 });
    expect(await eventually(() => nameAt(shop.url))).toBe('b');

    // The API's domain changes HAProxy's own configuration, which takes a reload.
    const socket = await visitor.webSocket(shop.url);
    const load = visitor.steadyLoad(shop.url);
    try {
      await cloud.connect(await cloud.spawn('all', { CLOUDYARD_API_DOMAIN: 'Cloud.localhost' }));
      await eventually(() => visitor.text(`${API}/health/live`));
    } finally {
      await load.stop();
    }
    expect([load.failures, await socket.say('hello')]).toEqual([[], 'b hello']);
    socket.terminate();
    user = user.with({}, cloud.api.url);
  },
);

longTest(
  "through the ingress the API knows its client's address, and hides its metrics",
  async () => {
    const forged = { 'X-Real-IP': '192.0.2.7', 'X-Forwarded-For': '192.0.2.7' };
    const headers = { ...user.headers, ...forged, 'X-Cloudyard-Ingress': 'guessed' };
    const fromConsole = { headers: { ...headers, Origin: API }, localAddress: '127.0.0.9' };
    const post = { ...fromConsole, method: 'POST', body: '{"name":"outside"}' };
    expect((await visitor.request(`${API}/queues`, post)).status).toBe(201);
    await user.post('/queues', { name: 'direct' }, headers);
    const entries = await cloud.sql(
      "SELECT ip_address FROM audit_entries WHERE action = 'queue.create' ORDER BY created_at",
    );
    expect(entries.map((it) => it.ip_address)).toEqual(['127.0.0.9', '127.0.0.1']);

    expect((await fetch(`${cloud.api.url}/metrics`)).status).toBe(200);
    for (const path of ['/metrics', '/metrics/', '/%6detrics']) {
      expect([path, (await visitor.request(API + path)).status]).toEqual([path, 403]);
    }
    expect(await visitor.text(API)).toContain('<html');
    expect(refusal(await tryDomain('cloud.localhost', a))).toMatchObject({
      status: 409,
      message: expect.stringContaining('reserved'),
    });
  },
);

longTest('a public ingress listens on every address, and still on none for a VPC', async () => {
  const elsewhere = await visitorOf(cloud, { address: '127.0.0.2' });
  await expect(elsewhere.request(shop.url)).rejects.toThrow('ECONNREFUSED');
  await cloud.api.kill();
  await cloud.connect(await cloud.spawn('all', { CLOUDYARD_PUBLIC_INGRESS: 'on' }));
  user = user.with({}, cloud.api.url);
  expect((await eventually(() => elsewhere.json(shop.url))).name).toBe('b');
  await expect(ask(b.endpoint.replace('127.0.0.1', '127.0.0.2'))).rejects.toThrow('ECONNREFUSED');

  const { cidr_block: block } = await user.get('/vpcs/default');
  const places = { ingress: `${block.replace(/0\/\d+$/, '1')}:${HTTP_PORT}`, own: `${b.ip}:80` };
  expect(await reachedFrom(user, await launch(user), places)).toEqual(['own']);
});

longTest('a removed ingress is made again, and the last domain gives the ports back', async () => {
  await (await ingressOf(cloud)).remove({ force: true });
  expect(await eventually(() => nameAt(shop.url))).toBe('b');

  await cloud.api.kill();
  await cloud.connect(await cloud.spawn('all'));
  user = user.with({}, cloud.api.url);
  await remove(shop);
  await expect(visitor.request(shop.url)).rejects.toThrow('ECONNREFUSED');
  expect(await cloud.sql('SELECT host FROM host_names')).toEqual([]);
  expect(await newBalancer(user, { host_port: HTTPS_PORT })).toMatchObject({ status: 'ACTIVE' });
});
