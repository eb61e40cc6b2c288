// What a tenant does at random, and what it may expect once that has been accepted.
import { TOOLBOX } from '../cloud.js';

/** Each kind's route, and how many of it one tenant keeps at most. */
export const KINDS = {
  instance: { path: '/instances', most: 4 },
  volume: { path: '/volumes', most: 2 },
  vpc: { path: '/vpcs', most: 2 },
  lb: { path: '/lb', most: 1 },
  cache: { path: '/caches', most: 1 },
  group: { path: '/autoscaling/groups', most: 1 },
  queue: { path: '/queues', most: 2 },
  secret: { path: '/secrets', most: 3 },
};

const pathOf = ({ kind, id }) => `${KINDS[kind].path}/${id}`;
const TYPES = { 'basic-1': 512, 'basic-2': 1024 };

/** Each resolves to a request and its effect on the model, or to nothing if it has no subject now. */
const create = (kind, fieldsOf) => (tenant) => {
  if (tenant.all(kind).length >= KINDS[kind].most) return undefined;
  const name = tenant.newName(kind);
  const { body, expected } = fieldsOf(tenant);
  return {
    method: 'POST',
    path: KINDS[kind].path,
    body: { name, ...body },
    effect: ({ id }) => tenant.model.set(id, { kind, id, name, expected }),
  };
};

const change = (kind, requestOf) => (tenant) => {
  const subject = tenant.dice.pick(tenant.all(kind));
  const request = subject && requestOf(subject, tenant);
  if (!request) return undefined;
  const { method = 'POST', suffix = '', body, expected, effect } = request;
  return {
    method,
    path: pathOf(subject) + suffix,
    body,
    effect: effect ?? (() => Object.assign(subject.expected, expected)),
  };
};

const remove = (kind) =>
  change(kind, ({ id }, tenant) => ({
    method: 'DELETE',
    effect() {
      tenant.model.delete(id);
      tenant.deleted.push(id);
      for (const { expected } of tenant.all('volume')) {
        if (expected.instance_id === id) Object.assign(expected, FREE);
      }
    },
  }));

const FREE = { status: 'AVAILABLE', instance_id: undefined };
const anyVpc = (tenant) => tenant.dice.pick([{ id: 'default' }, ...tenant.all('vpc')]).id;

const launch = create('instance', (tenant) => ({
  body: {
    image: TOOLBOX,
    instance_type: 'basic-1',
    vpc_id: anyVpc(tenant),
    ports: tenant.dice.pick(['0:80', undefined]),
  },
  expected: { status: 'RUNNING', instance_type: 'basic-1' },
}));

const WEIGHTED = [
  [10, launch],
  [7, remove('instance')],
  [5, change('instance', () => ({ suffix: '/stop', expected: { status: 'STOPPED' } }))],
  [6, change('instance', () => ({ suffix: '/start', expected: { status: 'RUNNING' } }))],
  [
    4,
    change('instance', (_, { dice }) => {
      const body = { instance_type: dice.pick(Object.keys(TYPES)) };
      return { suffix: '/resize', body, expected: body };
    }),
  ],
  [3, create('volume', () => ({ body: { size_gb: 1 }, expected: { ...FREE, size_gb: 1 } }))],
  [2, remove('volume')],
  [
    2,
    change('volume', ({ name }, tenant) => {
      const { id } = tenant.dice.pick(tenant.all('instance')) ?? {};
      const body = { mount_path: `/${name}` };
      const expected = { status: 'IN-USE', instance_id: id };
      return id && { suffix: '/attach', body: { ...body, instance_id: id }, expected };
    }),
  ],
  [2, change('volume', () => ({ suffix: '/detach', expected: FREE }))],
  [3, create('vpc', () => ({ expected: { status: 'active' } }))],
  [3, remove('vpc')],
  [
    2,
    create('lb', (tenant) => ({
      body: { vpc_id: anyVpc(tenant), port: 80, host_port: 0 },
      expected: { status: 'ACTIVE' },
    })),
  ],
  [1, remove('lb')],
  [1, create('cache', () => ({ expected: { status: 'RUNNING' } }))],
  [1, remove('cache')],
  [
    2,
    create('group', () => ({
      body: { image: TOOLBOX, instance_type: 'basic-1', max_instances: 2, desired_count: 1 },
      expected: { desired_count: 1, ready_count: 1 },
    })),
  ],
  [
    3,
    change('group', (_, { dice }) => {
      const body = { desired_count: dice.below(3) };
      return { method: 'PATCH', body, expected: { ...body, ready_count: body.desired_count } };
    }),
  ],
  [1, remove('group')],
  [3, create('queue', () => ({ expected: { depth: { visible: 0 } } }))],
  [1, remove('queue')],
  [
    12,
    change('queue', ({ expected }) => ({
      suffix: '/messages',
      body: { body: 'once' },
      effect: () => expected.depth.visible++,
    })),
  ],
  [4, create('secret', () => ({ body: { value: 'hidden' }, expected: {} }))],
  [3, remove('secret')],
];

export const OPERATIONS = WEIGHTED.flatMap(([weight, operation]) => Array(weight).fill(operation));
