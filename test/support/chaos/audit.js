// Compares what tenants were told, what the API says, and what the engine has.
import { expect } from 'expect';
import { KINDS } from './operations.js';

const PHASES = { RUNNING: ['running'], STOPPED: ['exited', 'created'] };
/** Each tenant has one, and may have a gateway in any. */
const UNASKED = (kind, it) =>
  (kind === 'vpc' && it.name === 'default') ||
  (kind === 'instance' && it.labels?.['cloudyard.group']) ||
  (kind === 'volume' && it.database_id);

const sum = (some, of) => some.reduce((total, it) => total + of(it), 0);
const idOf = ({ Labels }) => Labels['cloudyard.id'];

/** Resolves to all that the API lists of the tenant, once that is what it was promised. */
async function auditTenant(tenant, client) {
  const listed = {};
  for (const [kind, { path }] of Object.entries(KINDS)) {
    listed[kind] = await client.get(`${path}?limit=100`);
    const asked = listed[kind].filter((it) => !UNASKED(kind, it));
    const promised = tenant.all(kind).map(({ id, name, expected }) => ({ id, name, ...expected }));
    const shown = asked.map((it) => ({ instance_id: undefined, ...it }));
    expect({ [kind]: shown }).toMatchObject({ [kind]: promised });
  }
  const members = listed.instance.length - tenant.all('instance').length;
  expect(members).toBe(sum(listed.group, (it) => it.desired_count));
  return listed;
}

async function auditContainers(cloud, { instance, lb, cache }) {
  const isWorkload = ({ Labels }) => !/^(gateway|helper)/.test(Labels['cloudyard.kind']);
  const containers = (await cloud.containers()).filter(isWorkload);
  const owners = [...instance, ...lb, ...cache];
  expect(containers.map(idOf).sort()).toEqual(owners.map(({ id }) => id).sort());
  const limits = new Map();
  for (const container of containers) {
    const { id, status } = owners.find((it) => it.id === idOf(container));
    expect([id, container.State]).toEqual([
      id,
      expect.stringMatching((PHASES[status] ?? ['running']).join('|')),
    ]);
    limits.set(id, (await cloud.docker.getContainer(container.Id).inspect()).HostConfig);
  }
  return limits;
}

export async function audit(cloud, tenants, url) {
  const unsettled = await cloud.sql(
    `SELECT kind, resource_id, reason FROM job_executions
     WHERE dead_at IS NOT NULL OR (tenant_id IS NOT NULL AND settled_generation < generation)`,
  );
  expect(unsettled).toEqual([]);

  const clients = tenants.map(({ user }) => user.with({}, url));
  const lists = await Promise.all(tenants.map((tenant, at) => auditTenant(tenant, clients[at])));
  const all = Object.fromEntries(
    Object.keys(KINDS).map((kind) => [kind, lists.flatMap((it) => it[kind])]),
  );
  const ids = (some) => some.map(({ id }) => id).sort();
  const limits = await auditContainers(cloud, all);
  expect((await cloud.networks()).map(idOf).sort()).toEqual(ids(all.vpc));
  const { Volumes } = await cloud.docker.listVolumes();
  const ours = Volumes.filter(
    ({ Labels }) => Labels?.['cloudyard.installation'] === cloud.installation,
  );
  expect([...new Set(ours.map(idOf))].sort()).toEqual(ids(all.volume));

  // Quota, against the limits that the engine has in force.
  const memoryMbOf = ({ id }) => limits.get(id).Memory / 2 ** 20;
  for (const [at, { instance, cache, volume }] of lists.entries()) {
    expect(await clients[at].get(`/tenants/${clients[at].tenantId}/quota`)).toMatchObject({
      used_instances: instance.length,
      used_vcpus: sum([...instance, ...cache], ({ id }) => limits.get(id).NanoCpus / 1e9),
      used_memory_mb: sum([...instance, ...cache], memoryMbOf),
      used_storage_gb: sum(volume, (it) => it.size_gb),
    });
  }
  const host = await cloud.operator.with({}, url).get('/admin/hosts/local');
  expect(host).toMatchObject({
    orphans: [],
    placements: sum([all.instance, all.lb, all.cache, all.volume, all.vpc], (it) => it.length),
    capacity: { reserved_memory_mb: sum([...all.instance, ...all.cache], memoryMbOf) },
  });
  const held = await cloud.sql(
    'SELECT holder_id AS id FROM vpc_addresses UNION SELECT holder_id FROM host_ports',
  );
  expect(ids(held)).toEqual([...limits.keys()].sort());

  const deleted = tenants.flatMap((tenant) => tenant.deleted);
  const buried = await cloud.sql('SELECT resource_id AS id FROM tombstones');
  for (const id of new Set([...deleted, ...ids(buried)])) {
    expect([id, await cloud.leftovers(id)]).toEqual([id, []]);
  }
  return Object.fromEntries(Object.entries(all).map(([kind, some]) => [kind, some.length]));
}
