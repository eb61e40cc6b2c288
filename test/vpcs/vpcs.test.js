import { execFileSync } from 'node:child_process';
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

const cloud = useCloud();
let user;
beforeEach(async () => (user = await cloud.newUser()));

const fetchFrom = async (instance, host) =>
  (await shell(user, instance, `curl -sm 2 ${host}`)).stdout;
const ip = (line) => execFileSync('ip', line.split(' '));

test('instances find each other by name in a VPC, and nothing passes between VPCs', async () => {
  await times(2, (n) => user.post('/vpcs', { name: `net-${n}` }));
  const [web, near, far] = await Promise.all([
    launch(user, { name: 'web', vpc_id: 'net-0' }),
    launch(user, { vpc_id: 'net-0' }),
    launch(user, { vpc_id: 'net-1' }),
  ]);
  await eventually(async () => expect(await fetchFrom(near, 'web')).toContain('Hello from web'));
  expect(await fetchFrom(near, web.private_ip)).toContain('Hello from web');
  expect(await fetchFrom(far, 'localhost')).toContain('Hello');
  expect(await fetchFrom(far, web.private_ip)).toBe('');
  expect(await fetchFrom(far, 'web')).toBe('');
});

test('a subnet gives its own addresses, until it has none left', async () => {
  const vpc = await user.post('/vpcs', { name: 'net', cidr_block: '10.31.0.0/24' });
  const { IPAM } = await cloud.docker.getNetwork(vpc.network_id).inspect();
  expect(IPAM.Config).toMatchObject([{ Subnet: '10.31.0.0/24' }]);
  const subnet = await user.post('/vpcs/net/subnets', { name: 'low', cidr_block: '10.31.0.0/28' });

  const inside = await launch(user, { subnet_id: 'low' });
  const outside = await launch(user, { vpc_id: vpc.id });
  expect([inside.private_ip, outside.private_ip]).toEqual(['10.31.0.3', '10.31.0.16']);
  expect((await shell(user, inside, 'ip route')).stdout).toContain(
    `default via ${subnet.gateway_ip}`,
  );
  expect(await fetchFrom(inside, outside.name)).toContain('Hello');
  expect((await user.try.delete('/subnets/low')).status).toBe(409);

  // A launch that fails keeps its address and takes no container, which makes it a cheap filler.
  const filler = { subnet_id: 'low', image: 'cloudyard/none' };
  for (let n = 0; n < 11; n++) await launch(user, filler);
  const full = await user.try.post('/instances', { ...filler, name: 'late' });
  expect(refusal(full)).toMatchObject({
    status: 429,
    message: expect.stringMatching(/no free address/),
  });
  await user.delete(`/instances/${inside.id}`);
  expect((await launch(user, { subnet_id: 'low' })).private_ip).toBe('10.31.0.3');
});

test('subnets lie inside their VPC and apart from each other', async () => {
  await user.post('/vpcs', { name: 'net', cidr_block: '10.32.0.0/16' });
  await user.post('/vpcs', { name: 'other' });
  const make = (name, cidr_block) => user.try.post('/vpcs/net/subnets', { name, cidr_block });
  expect((await make('a', '10.32.0.0/24')).status).toBe(201);
  expect((await make('b', '10.33.0.0/24')).status).toBe(400);
  expect(refusal(await make('b', '10.32.0.0/23'))).toMatchObject({
    status: 409,
    details: { free_cidr_block: '10.32.2.0/23' },
  });
  const astray = { name: 'web', image: TOOLBOX, vpc_id: 'other', subnet_id: 'a' };
  expect((await user.try.post('/instances', astray)).status).toBe(400);
  await user.delete('/subnets/a');
  expect(await user.get('/vpcs/net/subnets')).toEqual([]);
});

test.each([
  ['8.8.0.0/16', /private range/],
  ['10.0.0.0/8', /from \/16 to \/28/],
  ['10.1.0.0/29', /from \/16 to \/28/],
  ['10.1.2.3/16', /first address: 10.1.0.0\/16/],
  ['010.1.0.0/16', /IPv4 block/],
  ['10.1.0.0', /IPv4 block/],
  ['fd00::/64', /IPv4 block/],
])('the block %s is refused with its fault', async (cidr_block, fault) => {
  const response = await user.try.post('/vpcs', { name: 'net', cidr_block });
  expect(refusal(response)).toMatchObject({ status: 400, message: expect.stringMatching(fault) });
});

test('a clash names a block that is free, and nothing of the other tenant', async () => {
  const other = await cloud.newUser();
  const theirs = await other.post('/vpcs', { name: 'secret-plans', cidr_block: '10.40.8.0/24' });
  const clash = await user.try.post('/vpcs', { name: 'net', cidr_block: '10.40.0.0/16' });
  expect(clash.status).toBe(409);
  for (const fact of [theirs.name, theirs.id, theirs.cidr_block, other.tenantId]) {
    expect(clash.text).not.toContain(fact);
  }
  const cidr_block = clash.body.error.details.free_cidr_block;
  expect(clash.body.error.message).toContain(cidr_block);
  expect(await user.post('/vpcs', { name: 'net', cidr_block })).toMatchObject({ status: 'active' });
});

sandboxedTest(
  "a block on a host's route fails, is a dead letter, and can be redriven",
  async () => {
    ip('link add lan type bridge');
    ip('address add 10.50.0.1/24 dev lan');
    ip('link set lan up');
    // The route is newer than the last survey, so only the worker can find the clash.
    const block = { name: 'net', cidr_block: '10.50.0.0/16' };
    const vpc = await user.post('/vpcs', block);
    expect(vpc).toMatchObject({
      status: 'failed',
      status_reason: expect.stringMatching(/route of the host/),
    });
    expect(await cloud.networks(vpc.id)).toEqual([]);
    expect(
      (await user.try.post('/instances', { name: 'a', image: TOOLBOX, vpc_id: 'net' })).status,
    ).toBe(409);

    ip('address add 10.51.0.1/24 dev lan');
    await cloud.operator.post('/admin/leader/resign');
    await eventually(async () =>
      expect((await cloud.operator.get('/admin/hosts'))[0].routes).toContain('10.51.0.0/24'),
    );
    expect(
      (await user.try.post('/vpcs', { name: 'early', cidr_block: '10.51.0.0/16' })).status,
    ).toBe(409);

    ip('link delete lan');
    const letters = await cloud.operator.get('/admin/dead-letters');
    expect(letters).toMatchObject([
      { kind: 'vpc', resource_id: vpc.id, reason: vpc.status_reason },
    ]);
    await cloud.operator.post(`/admin/dead-letters/${letters[0].id}/redrive`);
    await until(user, '/vpcs/net', { status: 'active', status_reason: '' });
    expect(await cloud.operator.get('/admin/dead-letters')).toEqual([]);
  },
);

test('a VPC in use lists what uses it, and force really deletes that first', async () => {
  const vpc = await user.post('/vpcs', { name: 'net' });
  const web = await launch(user, { name: 'web', vpc_id: 'net' });
  expect(refusal(await user.try.delete('/vpcs/net'))).toMatchObject({
    status: 409,
    details: { used_by: [{ type: 'instance', id: web.id, name: 'web' }] },
  });
  await user.post('/rbac/roles', { name: 'networks', permissions: ['vpc:delete'] });
  const networker = await cloud.newMember(user, 'networks');
  expect((await networker.try.delete('/vpcs/net?force=true')).status).toBe(403);

  await user.patch('/vpcs/net', { name: 'renamed' });
  expect((await user.delete('/vpcs/renamed?force=true', undefined, WAIT)).message).toMatch(
    /is deleted/,
  );
  expect([await cloud.containers(web.id), await cloud.networks(vpc.id)]).toEqual([[], []]);
  expect([await user.get('/instances'), await user.get('/vpcs')]).toEqual([[], []]);
});

test("someone else's container on the network is detached, and is left running", async () => {
  const vpc = await user.post('/vpcs', { name: 'net' });
  const proxy = await cloud.docker.createContainer({
    Image: TOOLBOX,
    HostConfig: { NetworkMode: vpc.network_id },
  });
  try {
    await proxy.start();
    await user.delete('/vpcs/net', undefined, WAIT);
    expect(await cloud.networks(vpc.id)).toEqual([]);
    expect((await proxy.inspect()).State.Running).toBe(true);
  } finally {
    await proxy.remove({ force: true });
  }
});
