// One installation's life, in order: it grows from one host to three, and gives one up again.
import { captureBetween } from '../support/capture.js';
import { psql } from '../support/clients.js';
import {
  addNote,
  connectionOf,
  createNotes,
  eventuallyHas,
  newDatabase,
  newReplica,
  notesOf,
  remove,
  settled,
} from '../support/databases.js';
import { Fleet, on } from '../support/fleet.js';
import { invoke, newFunction } from '../support/functions.js';
import {
  eventually,
  launch,
  longTest,
  page,
  refusal,
  sandboxedTest,
  TOOLBOX,
  until,
  WAIT,
} from '../support/index.js';
import { LAN_ADDRESS } from '../support/machines.js';
import { configOf, runOnce, serveGit } from '../support/pipelines.js';
import { isSandboxed } from '../support/sandbox.js';
import { newGroup } from '../support/scaling.js';
import { launchOn, newVolume, output, restore, snapshotOf } from '../support/storage.js';
import * as traffic from '../support/traffic.js';

const { addTarget, allow, ask, associate, join, newBalancer, reachedFrom, tally } = traffic;
const PATIENT = { withinMs: 120_000 };
const SMALL = { instance_type: 'basic-1' };

const fleet = new Fleet();
const { cloud } = fleet;
let user, operator, a, b, c, elder, far;

beforeAll(async () => {
  if (!isSandboxed) return;
  const images = process.env.CLOUDYARD_LONG_TESTS ? ['postgres', 'mariadb', 'nodejs', 'git'] : [];
  await fleet.start({
    images: ['floating', ...images],
    env: {
      CLOUDYARD_ELASTIC_IPS: '192.168.88.12, 192.168.88.13',
      CLOUDYARD_VPC_EGRESS_ALLOW: '192.168.88.12/32',
    },
  });
  [a, b, c] = fleet.machines;
  [user, operator] = [await cloud.newUser(), cloud.operator];
});
afterAll(() => isSandboxed && fleet.stop());
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

const drop = ({ id }) => user.delete(`/instances/${id}`, undefined, WAIT);
const reaches = (from, places, names) =>
  eventually(async () => expect(await reachedFrom(user, from, places)).toEqual(names));

sandboxedTest(
  'a VPC from before the second host comes to span them, and nothing restarts',
  async () => {
    elder = await launch(user, { ...SMALL, name: 'elder', ports: '0:80' });
    const startedAt = () => output(user, elder, "cut -d ' ' -f 22 /proc/1/stat");
    const before = await startedAt();
    await fleet.grow();

    far = await user.post('/instances', { ...SMALL, name: 'far', image: TOOLBOX, ...on(c) });
    expect(far.status_reason).toBe(
      'Its VPC or its volume is on one host, which is not the one asked for.',
    );
    await operator.post('/admin/vpcs/span', {}, WAIT);
    expect(await user.get('/vpcs/default')).toMatchObject({ status: 'active', spans_hosts: true });
    far = await until(user, `/instances/${far.id}`, { status: 'RUNNING', host_id: c.id });
    expect([await a.holdings(far.id), await c.holdings(far.id)]).toMatchObject([[], { length: 1 }]);

    await reaches(far, { name: 'elder:80', address: `${elder.private_ip}:80` }, [
      'address',
      'name',
    ]);
    await reaches(elder, { far: 'far:80' }, ['far']);
    expect(await startedAt()).toBe(before);
    expect(await page(elder)).toContain('elder');
  },
);

sandboxedTest("a capture between two hosts shows none of a tenant's bytes", async () => {
  const words = 'for-our-eyes-only';
  await output(user, elder, `yes ${words} | head -n 10000 >/srv/www/big`);
  const packets = await captureBetween(a, c, async () => {
    expect(await output(user, far, `curl -sm 20 elder/big | grep -c ${words}`)).toBe('10000');
  });
  expect(packets.length).toBeGreaterThan(10_000 * words.length);
  expect(packets.includes(words)).toBe(false);
  // This api is on none of the hosts.
  const { warnings } = await operator.get('/admin/hosts/c');
  expect(warnings.map(({ code }) => code)).toContain('api_not_encrypted');
});

sandboxedTest('a published port goes on answering as its floating address moves', async () => {
  const address = '192.168.88.200';
  const path = `/admin/floating-addresses/${address}`;
  const answers = () =>
    eventually(async () => {
      const endpoint = `${address}:${elder.endpoints[0].port}`;
      expect(await ask(endpoint, { timeoutMs: 1000 })).toContain('elder');
    });
  await operator.post('/admin/floating-addresses', { address }, WAIT);
  await answers();
  const first = fleet.machineOf(await until(operator, path, { observed: { health: 'healthy' } }));
  await first.docker.getContainer(`cloudyard-host-floating-${first.id}`).stop();
  await until(operator, path, { host_id: expect.stringMatching(`^(?!${first.id})`) });
  await answers();
  await operator.delete(path, undefined, WAIT);
});

longTest('a MySQL replica gets its copy from a primary on another host', async () => {
  const primary = await newDatabase(user, 'mysql');
  await createNotes(primary.connection);
  await addNote(primary.connection, 1);
  const replica = await newReplica(user, primary);
  expect(replica.host_id).not.toBe(primary.host_id);
  await addNote(primary.connection, 2);
  await eventuallyHas(replica.connection, [1, 2]);
  await remove(user, replica, primary);
});

sandboxedTest(
  'on another host an instance reaches the API, but no host and no other VPC',
  async () => {
    const vpc = await user.post('/vpcs', { name: 'other' });
    const stranger = await launch(user, { ...SMALL, vpc_id: vpc.id, ...on(c) });
    const wayOut = await output(
      user,
      stranger,
      "ip -4 -o address | grep -o '198.19[0-9.]*' | head -1",
    );
    const places = {
      api: '169.254.80.1:80/health',
      ownHost: c.address,
      otherHost: a.address,
      lan: LAN_ADDRESS,
      stranger: `${stranger.private_ip}:80`,
      besideIt: `${wayOut}:80`,
    };
    await reaches(far, places, ['api']);
    await user.delete(`/vpcs/${vpc.id}?force=true`, undefined, WAIT);
    await eventually(async () => {
      expect((await c.docker.listNetworks()).map(({ Name }) => Name).join()).not.toContain(vpc.id);
    });
  },
);

longTest('a workload stays with its volume, and a snapshot carries that elsewhere', async () => {
  const volume = await newVolume(user, on(b));
  const first = await launchOn(user, volume, SMALL);
  await output(user, first, 'echo kept >/data/note');
  await drop(first);
  const attaching = { instance_id: far.id, mount_path: '/data' };
  expect(refusal(await user.try.post(`/volumes/${volume.id}/attach`, attaching))).toMatchObject({
    status: 409,
  });
  const copy = await restore(user, await snapshotOf(user, volume), on(c));
  const holders = [await launchOn(user, volume, SMALL), await launchOn(user, copy, SMALL)];
  expect(holders.map((it) => fleet.machineOf(it).name)).toEqual(['b', 'c']);
  for (const holder of holders) expect(await output(user, holder, 'cat /data/note')).toBe('kept');
  await Promise.all(holders.map(drop));
  for (const { id } of [volume, copy]) await user.delete(`/volumes/${id}`, undefined, WAIT);
});

longTest('a launch that waits takes its new volume to whichever host has room first', async () => {
  const volume = await newVolume(user, on(b));
  const volumes = [{ volume_id: volume.id, mount_path: '/data' }];
  const placement = { zone: 'late' };
  const waiting = await user.post('/instances', { name: 'w', image: TOOLBOX, volumes, placement });
  await operator.patch('/admin/hosts/c', placement);
  await until(user, `/instances/${waiting.id}`, { status: 'RUNNING', host_id: c.id });
  await output(user, waiting, 'touch /data/note');
  await eventually(async () => expect(await b.holdings(volume.id)).toEqual([]));
  await drop(waiting);
  await user.delete(`/volumes/${volume.id}`, undefined, WAIT);
});

longTest("an instance that may reach another host cannot reach its Swarm's ports", async () => {
  const places = { engine: 2376, managers: 2377, gossip: 7946 };
  const tries = Object.entries(places).map(
    ([name, port]) => `if nc -z -w 1 ${b.address} ${port}; then echo ${name}; fi`,
  );
  expect(await output(user, far, tries.join('; '))).toBe('engine');
});

longTest(
  'security groups, readiness checks, balancers and elastic IPs work across hosts',
  async () => {
    const readiness = { readiness_check: { type: 'http', port: 80 } };
    const server = await traffic.launchServer(user, 'server', {
      ...SMALL,
      ...readiness,
      ...on(c),
      ports: '0:80',
    });
    await until(user, `/instances/${server.id}`, { ready: true });
    expect(server.endpoints).toMatchObject([{ host: c.address }]);
    const lb = await fleet.only(b, () => newBalancer(user));
    await addTarget(user, lb, server);
    await eventually(async () => expect(await tally(lb.endpoint, 2)).toEqual({ server: 2 }));

    const eip = await user.post('/elastic-ips');
    await associate(user, eip, server);
    expect([eip.public_ip, await ask(`${eip.public_ip}:80`)]).toEqual([b.address, 'server']);

    const group = await traffic.newGroup(user);
    await join(user, server, group);
    await reaches(elder, { server: 'server:80' }, []);
    await allow(user, group, {
      protocol: 'tcp',
      port_min: 80,
      port_max: 80,
      cidr: `${elder.private_ip}/32`,
    });
    await reaches(elder, { server: 'server:80' }, ['server']);
    await reaches(far, { server: 'server:80' }, []);
    await expect(
      ask(`${c.address}:${server.endpoints[0].port}`, { timeoutMs: 1000 }),
    ).rejects.toThrow();

    await drop(server);
    for (const path of [`/lb/${lb.id}`, `/elastic-ips/${eip.id}`]) {
      await user.delete(path, undefined, WAIT);
    }
  },
);

longTest('an image is built on the host that first needs it, and copied to the next', async () => {
  const image = 'cloudyard/pgbouncer';
  const buildsOf = () =>
    cloud.processes
      .flatMap(({ logs }) => logs)
      .filter((it) => it.msg === 'building a system image');
  // Another file may have built the image in the engine that these machines were equipped from.
  for (const { docker } of fleet.machines) {
    const found = await docker.listImages({ filters: { reference: [image] } });
    if (found.length > 0) await docker.getImage(image).remove();
  }
  const ids = [];
  for (const machine of [c, b]) {
    const fields = { ...SMALL, image, cmd: ['sleep', '600'], ...on(machine) };
    const instance = await launch(user, fields);
    await until(user, `/instances/${instance.id}`, { status: 'RUNNING' }, PATIENT);
    ids.push((await machine.docker.getImage(image).inspect()).Id);
    await drop(instance);
  }
  expect([ids[1], buildsOf().length]).toEqual([ids[0], 1]);
});

longTest('functions and pipelines run on any host', async () => {
  await fleet.only(a, () => serveGit(user));
  await fleet.only(b, async () => {
    const code = `exports.handler = async () => (await fetch('http://far')).text();`;
    const fn = await newFunction(user, { 'index.js': code }, { vpc_id: 'default' });
    expect((await invoke(user, fn, {})).result).toContain('Hello from far');
    const run = await runOnce(user, configOf(['grep "version 3" VERSION'], ['curl -sf far']));
    expect(run).toMatchObject({ status: 'SUCCEEDED' });
  });
});

longTest(
  'a host that answers nothing holds up no other, and its work is done afterwards',
  async () => {
    b.signalEngine('STOP');
    // More than a worker has slots.
    const stuck = [];
    await cloud.setQuota(user, { max_instances: 50, max_vcpus: 100, max_memory_mb: 50_000 });
    for (let n = 0; n < 24; n++) {
      const tiny = { name: `stuck-${n}`, image: TOOLBOX, cpu_limit: 0.1, memory_limit: 2 ** 24 };
      stuck.push(await user.post('/instances', { ...tiny, ...on(b) }));
    }
    const other = await launch(user, { ...SMALL, ...on(c) });
    expect(other).toMatchObject({ status: 'RUNNING' });
    await fleet.until(b, 'unavailable');
    for (const { id } of stuck.slice(1))
      await user.delete(`/instances/${id}`, undefined, { Prefer: 'wait=0' });

    b.signalEngine('CONT');
    await until(user, `/instances/${stuck[0].id}`, { status: 'RUNNING' }, PATIENT);
    await Promise.all([other, stuck[0]].map(drop));
    await fleet.whole();
  },
);

longTest(
  'a drain moves what can move, and the emptied host is removed without a trace',
  async () => {
    const [primary, lb] = await fleet.only(b, () =>
      Promise.all([newDatabase(user, 'postgres'), newBalancer(user)]),
    );
    const replica = await newReplica(user, primary);
    await createNotes(primary.connection);
    await addNote(primary.connection, 1);
    const group = await newGroup(user, { ...SMALL, desired_count: 3, load_balancer_id: lb.id });
    const fixed = await launch(user, { ...SMALL, ...on(b) });

    await fleet.schedule(b, 'drain');
    await eventually(async () => {
      expect(await operator.get('/admin/hosts/b/placements')).toMatchObject([{ id: fixed.id }]);
    }, PATIENT);
    await group.until({ ready_count: 3 });
    await settled(user, replica, { role: 'PRIMARY' });
    await settled(user, primary, { role: 'REPLICA', is_streaming: true }, PATIENT);
    const connection = await connectionOf(user, replica);
    await psql(connection.connection_string, 'INSERT INTO notes VALUES (2)');
    expect(await notesOf(connection)).toEqual([1, 2]);
    expect(await ask((await user.get(`/lb/${lb.id}`)).endpoint)).toContain('Hello');
    expect(refusal(await operator.try.delete('/admin/hosts/b'))).toMatchObject({ status: 409 });

    await drop(fixed);
    await operator.delete('/admin/hosts/b', undefined, WAIT);
    expect((await operator.get('/admin/hosts')).map(({ name }) => name).sort()).toEqual([
      'c',
      'local',
    ]);
    expect(await b.docker.listContainers({ all: true })).toEqual([]);
    expect((await b.docker.listVolumes()).Volumes).toEqual([]);
    expect((await b.docker.info()).Swarm.LocalNodeState).toBe('inactive');
    await reaches(far, { elder: 'elder:80' }, ['elder']);
    await remove(user, primary, replica);
  },
);
