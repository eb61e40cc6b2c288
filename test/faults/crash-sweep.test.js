import { crashSweep, rowsOf } from '../support/crash-sweep.js';
import { eventually, launch, page, TOOLBOX, until, useCloud, WAIT } from '../support/index.js';

const cloud = useCloud({ roles: ['api'] });
const AT_ONCE = { Prefer: 'wait=0' };
let user;
beforeAll(async () => (user = await cloud.newUser()));

const namesOf = (crashes) => crashes.map(({ name }) => name);

async function expectGone(path, id) {
  await eventually(async () => expect((await user.try.get(`${path}/${id}`)).status).toBe(404));
  expect([await cloud.containers(id), await cloud.networks(id)]).toEqual([[], []]);
  expect(await rowsOf(cloud, id)).toEqual([]);
}

async function freshVpc() {
  return user.post('/vpcs', { name: `vpc-${crypto.randomUUID().slice(0, 8)}` }, WAIT);
}

test('a launch ends in exactly one container, started once, wherever its worker is killed', async () => {
  let vpc;
  const crashes = await crashSweep(cloud, {
    arrange: async () => (vpc ??= await freshVpc()),
    act: async () => {
      const request = { name: 'web', image: TOOLBOX, ports: '0:80', vpc_id: vpc.id };
      return (await user.post('/instances', request)).id;
    },
    assert: async (id) => {
      const instance = await until(user, `/instances/${id}`, { status: 'RUNNING' });
      expect(await page(instance)).toContain('Hello from web');
      expect((await cloud.containers(id)).map(({ Id }) => Id)).toEqual([instance.container_id]);
      expect((await user.get(`/instances/${id}/logs`)).match(/Serving/g)).toHaveLength(1);
      const events = (await user.get('/events')).filter((event) => event.resource_id === id);
      expect(events.map(({ action }) => action)).toEqual(['INSTANCE_RUNNING', 'INSTANCE_LAUNCH']);
      await user.delete(`/instances/${id}`, undefined, WAIT);
      await expectGone('/instances', id);
    },
  });
  expect(namesOf(crashes)).toContain('docker: POST /containers/create');
  expect(namesOf(crashes)).toContain('docker: POST /containers/:id/start');
  expect(namesOf(crashes)).toContain('postgres: commit to instances, events');
  expect(namesOf(crashes)).toContain('postgres: return the lease');
});

test('a delete leaves no container, address, port or quota, wherever its worker is killed', async () => {
  const crashes = await crashSweep(cloud, {
    arrange: () => launch(user, { ports: '0:80' }),
    act: ({ id }) => user.delete(`/instances/${id}`, undefined, AT_ONCE).then(() => id),
    assert: async (id) => {
      await expectGone('/instances', id);
      expect((await user.get(`/tenants/${user.tenantId}/quota`)).used_instances).toBe(0);
    },
  });
  expect(namesOf(crashes)).toContain('docker: DELETE /containers/:id');
  expect(namesOf(crashes)).toContainEqual(expect.stringContaining('tombstones'));
});

test('a new VPC ends in exactly one network, wherever its worker is killed', async () => {
  const crashes = await crashSweep(cloud, {
    act: async () => (await user.post('/vpcs', { name: 'swept' }, AT_ONCE)).id,
    assert: async (id) => {
      const vpc = await until(user, `/vpcs/${id}`, { status: 'active' });
      expect((await cloud.networks(id)).map(({ Id }) => Id)).toEqual([vpc.network_id]);
      expect(await cloud.containers(id)).toEqual([]);
      await user.delete(`/vpcs/${id}`, undefined, WAIT);
    },
  });
  expect(namesOf(crashes)).toContain('docker: POST /networks/create');
});

test("a VPC's delete leaves no network, wherever its worker is killed", async () => {
  const crashes = await crashSweep(cloud, {
    arrange: freshVpc,
    act: ({ id }) => user.delete(`/vpcs/${id}`, undefined, AT_ONCE).then(() => id),
    assert: (id) => expectGone('/vpcs', id),
  });
  expect(namesOf(crashes)).toContain('docker: DELETE /networks/:id');
});
