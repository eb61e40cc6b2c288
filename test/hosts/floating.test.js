// One installation, in order: an address floats on one host, then on three, and outlives its holder.
import { captureBetween } from '../support/capture.js';
import { Fleet, on } from '../support/fleet.js';
import { eventually, longTest, refusal, TOOLBOX, until, WAIT } from '../support/index.js';
import { LAN_ADDRESS } from '../support/machines.js';
import { isSandboxed } from '../support/sandbox.js';
import * as traffic from '../support/traffic.js';

const { addTarget, allow, ask, associate, converse, join, launchServer, newBalancer } = traffic;
const PATIENT = { withinMs: 180_000 };
const SMALL = { instance_type: 'basic-1' };
const [FLOATING, ELASTIC] = ['192.168.88.200', '192.168.88.201'];
const ADDRESSES = '/admin/floating-addresses';

const fleet = new Fleet();
const { cloud } = fleet;
const servers = new Map();
let user, operator, a, b, c;

beforeAll(async () => {
  if (!isSandboxed || !process.env.CLOUDYARD_LONG_TESTS) return;
  const env = { CLOUDYARD_ELASTIC_IPS: ELASTIC, CLOUDYARD_HOST_LOST_SECONDS: '5' };
  await fleet.start({ roles: ['api', 'worker'], images: ['floating'], env });
  [[a, b, c], user, operator] = [fleet.machines, await cloud.newUser(), cloud.operator];
});
afterAll(() => fleet.stop());
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

const add = (address) => operator.try.post(ADDRESSES, { address }, WAIT);
const drop = ({ id }) => user.delete(`/instances/${id}`, undefined, WAIT);
const containerOn = ({ docker, id }) => docker.getContainer(`cloudyard-host-floating-${id}`);
const holdersOf = (address) =>
  fleet.machines.filter((it) => it.run('ip', 'address').includes(` ${address}/`));
const endpointOf = ({ endpoints }, port = 80) =>
  `${FLOATING}:${endpoints.find((it) => it.container_port === port).port}`;
const answers = (endpoint, name) =>
  eventually(async () => expect(await ask(endpoint, { timeoutMs: 1000 })).toBe(name), PATIENT);

/** Resolves once the machines and the API agree on one holder. */
const soleHolderOf = (address) =>
  eventually(async () => {
    const seen = await operator.get(`${ADDRESSES}/${address}`);
    expect(seen.observed).toMatchObject({ health: 'healthy' });
    expect(holdersOf(address).map(({ id }) => id)).toEqual([seen.host_id]);
    return fleet.machineOf(seen);
  }, PATIENT);

longTest('an address that cannot float is refused, with what is wrong', async () => {
  expect(refusal(await add(FLOATING)).message).toContain('PATCH /admin/hosts/local');
  await operator.patch('/admin/hosts/local', { address: a.address });
  for (const address of ['10.99.0.1', '192.168.88.255', '224.0.0.18', 'any']) {
    expect(refusal(await add(address))).toMatchObject({
      status: 400,
      details: { fields: { address: expect.any(String) } },
    });
  }
  expect(refusal(await add(a.address))).toMatchObject({ status: 409 });
  expect(await operator.get(ADDRESSES)).toEqual([]);
});

longTest('one host can hold an address, and leaves nothing of it behind', async () => {
  const server = await launchServer(user, 'alone', { ...SMALL, ports: '0:80' });
  await add(FLOATING);
  await answers(endpointOf(server), 'alone');
  await until(user, `/instances/${server.id}`, { endpoints: [{ host: FLOATING }] });

  await operator.delete(`${ADDRESSES}/${FLOATING}`, undefined, WAIT);
  await until(user, `/instances/${server.id}`, { endpoints: [{ host: a.address }] });
  expect([holdersOf(FLOATING), a.run('ip', 'rule').includes('7948')]).toEqual([[], false]);
  expect((await a.holdings(a.id)).join()).not.toContain('cloudyard-host-floating');
  await user.delete('/vpcs/default?force=true', undefined, WAIT);
});

longTest('with a floating address, a port number belongs to one resource', async () => {
  await fleet.grow();
  const launchOn = (machine, port) =>
    user.try.post(
      '/instances',
      {
        ...SMALL,
        ...on(machine),
        name: `${machine.name}-${port}`,
        image: TOOLBOX,
        ports: `${port}:80`,
      },
      WAIT,
    );
  for (const machine of [b, c]) await launchOn(machine, 8080);
  expect(refusal(await add(FLOATING)).message).toContain('these ports: 8080.');
  await drop({ id: 'c-8080' });
  await add(FLOATING);
  for (const port of [8080, 7948]) {
    expect(refusal(await launchOn(c, port))).toMatchObject({ status: 409 });
  }
  await drop({ id: 'b-8080' });
});

longTest("every host's ports answer on it, and the hop between hosts is encrypted", async () => {
  for (const machine of fleet.machines) {
    const fields = { ...SMALL, ...on(machine), ports: '0:80,0:81' };
    servers.set(machine, await launchServer(user, `on-${machine.name}`, fields));
  }
  for (const [machine, server] of servers) {
    expect(server.endpoints).toMatchObject([{ host: FLOATING }, { host: FLOATING }]);
    await answers(endpointOf(server), `on-${machine.name}`);
  }
  const holder = await soleHolderOf(FLOATING);
  const other = fleet.machines.find((it) => it !== holder);
  const talk = await converse(endpointOf(servers.get(other), 81));
  const packets = await captureBetween(holder, other, async () => {
    expect(await talk.say('a-secret')).toBe(`on-${other.name} a-secret`);
  });
  expect(packets.includes('a-secret')).toBe(false);

  // A new port cuts no connection.
  const later = await launchServer(user, 'later', { ...SMALL, ports: '0:80' });
  await answers(endpointOf(later), 'later');
  expect(await talk.say('still')).toBe(`on-${other.name} still`);
  talk.close();
  await drop(later);
});

longTest("security groups see the client's own address", async () => {
  const holder = await soleHolderOf(FLOATING);
  const fields = { ...SMALL, ...on(fleet.machines.find((it) => it !== holder)), ports: '0:80' };
  const server = await launchServer(user, 'guarded', fields);
  await answers(endpointOf(server), 'guarded');
  const group = await traffic.newGroup(user, { port_min: 80, cidr: `${holder.address}/32` });
  await join(user, server, group);
  await expect(ask(endpointOf(server), { timeoutMs: 1000 })).rejects.toThrow();
  await allow(user, group, { port_min: 80, cidr: `${LAN_ADDRESS}/32` });
  await answers(endpointOf(server), 'guarded');
  await drop(server);
});

longTest(
  'it leads to no program of a host, even on a port that a tenant has reserved',
  async () => {
    const program = await b.docker.createContainer({
      Image: TOOLBOX,
      Cmd: ['httpd', '-f', '-p', '8099', '-h', '/etc'],
      HostConfig: { NetworkMode: 'host' },
    });
    const owner = await launchServer(user, 'owner', { ...SMALL, ...on(b), ports: '8099:80' });
    await answers(`${FLOATING}:8099`, 'owner');
    await user.post(`/instances/${owner.id}/stop`, undefined, WAIT);
    await program.start();
    const request = { path: '/passwd', timeoutMs: 2000 };
    await eventually(() => ask(`${b.address}:8099`, request));
    await expect(ask(`${FLOATING}:8099`, request)).rejects.toThrow();
    await program.remove({ force: true });
    await drop(owner);
  },
);

longTest(
  'with no worker, the address leaves a host that is cut off, and goes on answering',
  async () => {
    const holder = await soleHolderOf(FLOATING);
    await cloud.workers[0].kill();
    holder.cut();
    for (const [machine, server] of servers) {
      if (machine !== holder) await answers(endpointOf(server), `on-${machine.name}`);
    }
    holder.reconnect();
    await eventually(() => expect(holdersOf(FLOATING)).toHaveLength(1));
    for (const [machine, server] of servers)
      await answers(endpointOf(server), `on-${machine.name}`);
    await cloud.spawn('worker');
    await fleet.whole();
  },
);

longTest('a container that is removed is made anew, and one host has the address', async () => {
  const holder = await soleHolderOf(FLOATING);
  await containerOn(holder).remove({ force: true });
  await eventually(async () =>
    expect((await holder.holdings(holder.id)).join()).toContain('host-floating'),
  );
  await soleHolderOf(FLOATING);
  for (const [machine, server] of servers) await answers(endpointOf(server), `on-${machine.name}`);
});

longTest("a balancer's endpoint and an elastic IP survive the loss of their host", async () => {
  expect((await add(ELASTIC)).status).toBe(202);
  // Workers reach the first host through a socket that no cut affects, so both addresses go to the last.
  const holder = c;
  await eventually(async () => {
    for (const address of [FLOATING, ELASTIC]) {
      const now = await soleHolderOf(address);
      if (now !== holder) await containerOn(now).restart();
      expect(now.name).toBe(holder.name);
    }
  }, PATIENT);
  const survivor = fleet.machines.find((it) => it !== holder);
  const [target, name] = [servers.get(survivor), `on-${survivor.name}`];
  const lb = await fleet.only(holder, () => newBalancer(user));
  await addTarget(user, lb, target);
  expect(lb.endpoint).toContain(`${FLOATING}:`);
  await answers(lb.endpoint, name);
  await associate(user, await user.post('/elastic-ips'), target);
  await answers(`${ELASTIC}:80`, name);

  holder.cut();
  await answers(lb.endpoint, name);
  await answers(`${ELASTIC}:80`, name);
  // The moved balancer serves a moment before a worker records that it does.
  await eventually(async () =>
    expect(await user.get(`/lb/${lb.id}`)).toMatchObject({ endpoint: lb.endpoint }),
  );

  holder.reconnect();
  await fleet.whole();
  await soleHolderOf(FLOATING);
  await answers(lb.endpoint, name);
  await answers(`${ELASTIC}:80`, name);
});

longTest('a host that is removed hands the address over, and keeps nothing', async () => {
  const holder = await soleHolderOf(FLOATING);
  await drop(servers.get(holder));
  await operator.delete(`${ADDRESSES}/${ELASTIC}`, undefined, WAIT);
  for (const path of ['/elastic-ips', '/lb']) {
    for (const { id } of await user.get(path)) {
      if (path === '/elastic-ips')
        await user.try.post(`${path}/${id}/disassociate`, undefined, WAIT);
      await user.delete(`${path}/${id}`, undefined, WAIT);
    }
  }
  await operator.delete(`/admin/hosts/${holder.name}`, undefined, WAIT);
  const next = await soleHolderOf(FLOATING);
  await answers(endpointOf(servers.get(next)), `on-${next.name}`);
  await eventually(async () =>
    expect(await holder.docker.listContainers({ all: true })).toEqual([]),
  );
  expect([holdersOf(ELASTIC), holder.run('ip', 'rule').includes('794')]).toEqual([[], false]);
});
