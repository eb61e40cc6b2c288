// One installation, in order: a domain on one host, then on three, and on a floating address.
import { connect } from 'node:tls';
import { captureBetween } from '../support/capture.js';
import { INGRESS_ENV, newDomain, visitorOf } from '../support/domains.js';
import { Fleet } from '../support/fleet.js';
import { eventually, longTest, until, WAIT } from '../support/index.js';
import { isSandboxed } from '../support/sandbox.js';
import { addTarget, launchServer, newBalancer } from '../support/traffic.js';

const PATIENT = { withinMs: 180_000 };
const FLOATING = '192.168.88.200';
const PEER_PORT = 7950;

const fleet = new Fleet();
const { cloud } = fleet;
let user, a, b, c, near, far;

beforeAll(async () => {
  if (!isSandboxed || !process.env.CLOUDYARD_LONG_TESTS) return;
  await fleet.start({ images: ['floating'], env: INGRESS_ENV });
  [[a, b, c], user] = [fleet.machines, await cloud.newUser()];
});
afterAll(() => fleet.stop());
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

async function newSite(name) {
  const vpc = await user.post('/vpcs', { name }, WAIT);
  const server = await launchServer(user, name, { vpc_id: vpc.id, instance_type: 'basic-1' });
  const lb = await newBalancer(user, { vpc_id: vpc.id });
  await addTarget(user, lb, server);
  return newDomain(user, `${name}.localhost`, lb);
}

async function expectAt({ address }, { url }, name) {
  const visitor = await visitorOf(cloud, { address });
  await eventually(
    async () => expect(await visitor.text(url, { timeoutMs: 3000 })).toBe(name),
    PATIENT,
  );
}

longTest('hosts that join later serve the domains that exist', async () => {
  near = await newSite('near');
  await expectAt(a, near, 'near');
  await fleet.grow();
  for (const machine of [a, b, c]) await expectAt(machine, near, 'near');
});

longTest('every host reaches a balancer on another, and not in the clear', async () => {
  far = await fleet.only(c, () => newSite('far'));
  await until(user, `/domains/${far.id}`, { observed: { health: 'healthy' } }, PATIENT);
  for (const machine of [a, b, c]) await expectAt(machine, far, 'far');
  const visitor = await visitorOf(cloud, { address: a.address });
  const packets = await captureBetween(a, c, async () => {
    expect(await visitor.text(`${far.url}/a-secret-path`)).toBe('far');
  });
  expect([packets.length > 500, packets.includes('a-secret-path')]).toEqual([true, false]);
});

longTest('the port between hosts takes no request from a client', async () => {
  const socket = connect({ host: c.address, port: PEER_PORT, rejectUnauthorized: false });
  socket.write('GET / HTTP/1.1\r\nHost: far.localhost\r\n\r\n');
  const outcome = await new Promise((resolve) => socket.on('data', resolve).on('error', resolve));
  socket.destroy();
  expect(outcome.code).toMatch(/CERTIFICATE_REQUIRED|ECONNRESET/);
});

longTest('a floating address leads to the ingress', async () => {
  await cloud.operator.post('/admin/floating-addresses', { address: FLOATING }, WAIT);
  await expectAt({ address: FLOATING }, far, 'far');
  await expectAt({ address: FLOATING }, near, 'near');
});
