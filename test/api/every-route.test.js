// Walks the OpenAPI document, so a new route is covered as soon as it exists. A new kind of
// resource adds one line to `makeResources`, and these tests fail until it does.
import { randomUUID } from 'node:crypto';
import { newJob } from '../support/cron.js';
import { INGRESS_ENV, newDomain } from '../support/domains.js';
import { invokeLater, newFunction } from '../support/functions.js';
import { eventually, launch, refusal, TOOLBOX, useCloud, WAIT } from '../support/index.js';
import { newBucket } from '../support/objects.js';
import { configOf } from '../support/pipelines.js';
import { explainedApi, scansOf } from '../support/plans.js';
import { cpu, newGroup } from '../support/scaling.js';
import { newVolume, snapshotOf } from '../support/storage.js';
import { deliveriesOf, newQueue, newTopic, publish, subscribe } from '../support/topics.js';
import { allow, newBalancer } from '../support/traffic.js';
import { pushEmptyImage, tryBuild } from '../support/builds.js';
import { notify, WEBHOOK_SECRET } from '../support/previews.js';

const cloud = useCloud({
  shared: ['postgres', 'redis'],
  env: { ...INGRESS_ENV, CLOUDYARD_USAGE_SECONDS: '2' },
});

/** Anyone may call these, and making a route open must be a decision. */
const OPEN = [
  ...['get /health', 'get /health/live', 'get /health/ready', 'get /ca.pem'],
  ...['post /auth/forgot-password', 'post /auth/login', 'post /auth/register'],
  'post /auth/reset-password',
  ...['get /auth/sso', 'post /auth/sso/start', 'get /auth/sso/callback', 'post /auth/sso/finish'],
  ...['get /storage/presigned/{bucket}/{key}', 'put /storage/presigned/{bucket}/{key}'],
  'post /pipelines/{id}/webhook/{provider}',
].sort();
/** These change nothing but the caller's own account, so a viewer may call them. */
const OWN_ACCOUNT = [
  ...['delete /auth/keys/{id}', 'post /auth/keys', 'post /auth/keys/{id}/regenerate'],
  ...['post /auth/keys/{id}/rotate', 'post /invitations/accept', 'post /tenants/{id}/switch'],
  ...['post /auth/access-keys', 'delete /auth/access-keys/{id}'],
  ...['post /auth/sso/links', 'delete /auth/sso/links/{id}', 'post /auth/totp'],
  ...['post /auth/totp/confirm', 'post /auth/totp/disable', 'post /auth/totp/recovery-codes'],
].sort();

/** These are POSTs only for the sake of their bodies. */
const CHANGING_NOTHING = [
  'post /stacks/plan',
  'post /autoscaling/evaluate',
  'post /autoscaling/simulate',
  'post /storage/presign/{bucket}/{key}',
];

/** The digest in its path is that of its body, and names nobody else's resource. */
const MAKES_ITS_OWN = 'put /builds/contexts/{digest}';

/** These show a password, take a message or open a session, which a viewer is not to have. */
const READS_OF_SECRETS = [
  'secret:read',
  'db:update',
  'cache:update',
  'queue:write',
  'instance:update',
  'port:forward',
];
/** Without `?role=viewer`, they are an admin's. */
const CREDENTIALS = /\/(kubeconfig|bundle)$/;
/** The value of a plain variable, on everything that has variables. */
const PLAIN = 'value-of-a-variable';
const ENV = { env: [`PLAIN=${PLAIN}`] };
const SHARED = { name: 'private', tier: 'shared' };

/** These grow with the hosts, addresses and processes that an operator adds, and not with tenants. */
const SMALL_TABLES = [
  'installation',
  'access_policy',
  'worker_sites',
  'control_backup_statuses',
  'migrations',
  'leader_term',
  'usage_clock',
  'heartbeats',
  'hosts',
  'host_loads',
  'floating_addresses',
  'orphans',
  'shared_servers',
  'storage_pools',
  'storage_reservations',
  'elastic_ips',
];
/** Statements on these come with any request, or with none. */
const ANY_TIME = /api_keys|key_holders|api_addresses|FROM "installation"/;

let operations, owner, viewer, stranger, nobody, resources;

/** What stands in a path parameter, by the segment before it, or by the whole path before it. */
async function makeResources() {
  const vpc = await owner.post('/vpcs', { name: 'private' });
  const subnet = { name: 'inner', cidr_block: vpc.cidr_block.replace(/\d+$/, '24') };
  const invitation = { email: 'guest@example.com', role: 'viewer' };
  const instance = await launch(owner, { vpc_id: vpc.id, labels: { env: 'prod' }, ...ENV });
  const volume = await newVolume(owner);
  const group = await owner.post('/security-groups', { name: 'private', vpc_id: vpc.id });
  const topic = await newTopic(owner);
  const subscription = await subscribe(
    owner,
    topic,
    await newQueue(owner, { max_message_size: 1 }),
  );
  await publish(owner, topic, 'too large');
  const fleet = await newGroup(owner, { vpc_id: vpc.id, ...ENV });
  await fleet.autoscale({ metrics: [cpu(50)] });
  const bucket = await newBucket(owner);
  await bucket.put('key', 'hidden');
  const upload = await owner.post(`/storage/multipart/init/${bucket.name}/key`);
  const pipeline = await owner.post('/pipelines', {
    name: 'private',
    vpc_id: vpc.id,
    config: {
      ...configOf([{ commands: ['true'], environment: { OF_STEP: PLAIN } }]),
      environment: { PLAIN },
      previews: { name: 'private', environment: { PLAIN } },
    },
    webhook_secret: WEBHOOK_SECRET,
    repository_url: `http://${instance.private_ip}/none.git`,
  });
  const fn = await newFunction(owner);
  await owner.patch(`/functions/${fn.id}`, { env_vars: [{ key: 'PLAIN', value: PLAIN }] });
  const feed = { queue_id: (await newQueue(owner)).id };
  await cloud.setQuota(owner, { clusters_allowed: true });
  const cluster = await owner.post('/clusters', {
    name: 'private',
    vpc_id: vpc.id,
    engine: 'swarm',
  });
  const lb = await newBalancer(owner, { vpc_id: vpc.id });
  const account = await owner.post('/service-accounts', { name: 'private', grants: [] });
  const build = await tryBuild(owner, 'no Dockerfile', {
    name: 'private',
    vpc_id: vpc.id,
    args: { PLAIN },
  });
  const resources = [{ kind: 'Queue', name: 'of-a-stack' }];
  const stackRun = await owner.post('/stacks/runs', { name: 'private', resources }, WAIT);
  await notify(cloud.anonymous, pipeline, { number: 1, commit: 'a'.repeat(40) });
  const database = await owner.post('/databases', { ...SHARED, engine: 'postgres' }, WAIT);
  // Only a dedicated database has these, and that would take long to make.
  const [transfer] = await cloud.sql(
    `INSERT INTO database_transfers
       (tenant_id, user_id, set_id, datastore_id, direction, database_name, status, finished_at)
     SELECT tenant_id, user_id, set_id, id, 'import', name, 'SUCCEEDED', now() FROM datastores WHERE id = $1
     RETURNING id`,
    [database.id],
  );
  return {
    'database-transfers': transfer,
    stacks: { id: stackRun.stack_id },
    '/stacks/runs': stackRun,
    '/databases/{id}/databases': { id: 'added' },
    '/databases/{id}/roles': { id: 'added' },
    previews: await owner.get('/previews/private-pr-1'),
    builds: build,
    contexts: { id: build.context },
    images: await pushEmptyImage(owner, 'private'),
    clusters: cluster,
    nodegroups: { id: 'default-pool' },
    bucket,
    upload,
    complete: upload,
    abort: upload,
    vpcs: vpc,
    subnets: await owner.post(`/vpcs/${vpc.id}/subnets`, subnet),
    instances: instance,
    logs: instance,
    'log-drains': await owner.post('/log-drains', { name: 'private', url: cloud.api.url }),
    volumes: volume,
    snapshots: await snapshotOf(owner, volume),
    'security-groups': group,
    rules: await allow(owner, group, { cidr: '0.0.0.0/0' }),
    lb,
    domains: await newDomain(owner, 'private.localhost', lb),
    'domain-grants': { id: randomUUID() },
    targets: instance,
    'elastic-ips': await owner.post('/elastic-ips'),
    secrets: await owner.post('/secrets', { name: 'private', value: 'hidden' }),
    databases: database,
    caches: await owner.post('/caches', SHARED, WAIT),
    functions: fn,
    invocations: await invokeLater(owner, fn),
    triggers: await owner.post(`/functions/${fn.id}/triggers`, feed),
    queues: await owner.post('/queues', { name: 'private' }),
    messages: { id: 'handle' },
    redrives: { id: randomUUID() },
    'access-keys': { id: (await owner.post('/auth/access-keys')).id },
    versions: { id: '1' },
    tags: { id: 'env' },
    keys: await owner.post('/auth/keys', { name: 'private' }),
    'service-accounts': account,
    '/service-accounts/{id}/keys': await owner.post(`/service-accounts/${account.id}/keys`),
    tenants: { id: owner.tenantId },
    members: { id: viewer.userId },
    users: { id: owner.userId },
    invitations: await owner.post(`/tenants/${owner.tenantId}/invitations`, invitation),
    roles: await owner.post('/rbac/roles', { name: 'private', permissions: ['vpc:read'] }),
    permissions: { id: 'vpc:read' },
    topics: topic,
    subscriptions: subscription,
    deliveries: (await deliveriesOf(owner, subscription, 'FAILED'))[0],
    jobs: await newJob(owner, { url: `${cloud.api.url}/health/live` }),
    groups: fleet,
    '/jobs': await fleet.run(['true']),
    pipelines: pipeline,
    runs: await owner.post(`/pipelines/${pipeline.id}/runs`),
    policies: await fleet.addPolicy({ schedule: '@yearly', duration_seconds: 1, min_instances: 1 }),
    deployments: await owner.post('/containers/deployments', {
      name: 'private',
      image: TOOLBOX,
      replicas: 0,
      vpc_id: vpc.id,
    }),
    links: { id: randomUUID() },
    'dead-letters': { id: randomUUID() },
    hosts: { id: 'local' },
    'floating-addresses': { id: randomUUID() },
    orphans: { id: randomUUID() },
    strays: { id: randomUUID() },
    dependencies: vpc,
    channels: await owner.post('/alerts/channels', { name: 'private', topic: topic.id }),
    resources: await eventually(() => owner.get(`/usage/resources/${volume.id}`)),
  };
}

beforeAll(async () => {
  ({ operations } = cloud.anonymous.contract);
  [owner, stranger] = [await cloud.newUser(), await cloud.newUser()];
  viewer = await cloud.newMember(owner, 'viewer');
  await owner.post('/rbac/roles', { name: 'nothing' });
  nobody = await cloud.newMember(owner, 'nothing');
  resources = await makeResources();
});

const nameOf = ({ method, path }) => `${method} ${path}`;
const accessOf = (operation) => operation['x-access'];
const guarded = () => operations.filter((operation) => accessOf(operation) !== 'open');
const jsonOf = ({ requestBody }) => requestBody?.content['application/json'];
const schemaOf = ({ $ref }) => cloud.anonymous.contract.components.schemas[$ref.split('/').at(-1)];

/** A body that passes validation, made of the document's own examples. */
function bodyOf(operation) {
  if (!jsonOf(operation)) return undefined;
  const { required = [], properties } = schemaOf(jsonOf(operation).schema);
  return Object.fromEntries(required.map((name) => [name, properties[name].example ?? []]));
}

function urlOf({ path }, by = 'id') {
  const filled = path
    .replace('{bucket}/{key}', '{bucket}/key')
    .replace('{bucket}', resources.bucket[by])
    .replace(/parts$/, '$&?part=1')
    .replace(/^\/instances.*port-forward$/, '$&?port=80');
  return filled.replace(/([\w-]+)\/{\w+}/g, (_, kind, at) => {
    const resource = resources[filled.slice(0, at) + kind] ?? resources[kind];
    if (!resource) throw new Error(`makeResources lacks one of the ${kind}`);
    return `${kind}/${resource[by] ?? resource.id}`;
  });
}

async function expectEach(some, client, expected, by) {
  expect(some.length).toBeGreaterThan(0);
  const before = await cloud.sql('SELECT count(*) FROM audit_entries');
  for (const operation of some) {
    const response = await client.try[operation.method](urlOf(operation, by), bodyOf(operation));
    expect([nameOf(operation), refusal(response)]).toMatchObject([nameOf(operation), expected]);
  }
  expect(await cloud.sql('SELECT count(*) FROM audit_entries')).toEqual(before);
}

test('only the routes that are meant to be open are', () => {
  const open = operations.filter((operation) => accessOf(operation) === 'open');
  expect(open.map(nameOf).sort()).toEqual(OPEN);
  console.log(`${operations.length} routes walked`);
});

test('every other route refuses a missing key and a wrong one', async () => {
  const unauthorized = { status: 401, type: 'UNAUTHORIZED' };
  await expectEach(guarded(), cloud.anonymous, unauthorized);
  await expectEach(
    guarded(),
    cloud.anonymous.with({ Authorization: 'Bearer cyk_0' }),
    unauthorized,
  );
});

test.each(['id', 'name'])(
  "every route hides another tenant's resource, asked for by %s",
  async (by) => {
    const onOne = guarded().filter((it) => it.path.includes('{') && accessOf(it) !== 'operator');
    await expectEach(
      onOne.filter((it) => nameOf(it) !== MAKES_ITS_OWN),
      stranger,
      { status: 404, type: expect.stringMatching(/^(LB_|BUCKET_)?NOT_FOUND$/) },
      by,
    );
  },
);

test("no list shows another tenant's resource, and X-Tenant-ID opens no door", async () => {
  const lists = guarded().filter((it) => it.method === 'get' && !/{|stream|admin/.test(it.path));
  for (const { path } of lists) {
    const { status, text } = await stranger.try.get(path);
    const leaked = Object.values(resources).filter(
      ({ id }) => id.length === 36 && text.includes(id),
    );
    expect([path, status, leaked]).toEqual([path, 200, []]);
  }
  const byHeader = guarded().filter(({ path }) => !path.startsWith('/tenants/{id}'));
  await expectEach(byHeader, stranger.with({ 'X-Tenant-ID': owner.tenantId }), { status: 403 });
});

test("every write refuses a viewer, but for those on the viewer's own account", async () => {
  const writes = guarded().filter(
    (it) => it.method !== 'get' && !CHANGING_NOTHING.includes(nameOf(it)),
  );
  const own = writes.filter((operation) => accessOf(operation) === 'self');
  expect(own.map(nameOf).sort()).toEqual(OWN_ACCOUNT);
  const others = writes.filter((operation) => !/^(self|member)$/.test(accessOf(operation)));
  const run = { resources: [{ kind: 'Queue', name: 'by-a-viewer' }] };
  expect((await viewer.try.post('/stacks/runs', run)).status).toBe(403);
  await expectEach(others, viewer, { status: 403, type: 'FORBIDDEN' });
});

test('every read that takes a permission answers a viewer, and refuses a role without it', async () => {
  const reads = guarded().filter((it) => it.method === 'get' && accessOf(it).includes(':'));
  await expectEach(reads, nobody, { status: 403 });
  for (const read of reads.filter(({ path }) => !path.endsWith('/stream'))) {
    const { status } = await viewer.try.get(urlOf(read));
    expect([nameOf(read), status]).toEqual([
      nameOf(read),
      READS_OF_SECRETS.includes(accessOf(read)) || CREDENTIALS.test(read.path) ? 403 : 200,
    ]);
  }
});

test('no read shows a viewer the value of a plain variable, until the operator allows it', async () => {
  const group = { kind: 'ScalingGroup', name: resources.groups.name, image: TOOLBOX };
  const changed = { resources: [{ ...group, env: [`PLAIN=${PLAIN}`, 'MORE=1'] }] };
  await owner.post('/stacks/runs', changed, WAIT);
  const reads = guarded().filter(
    (it) => it.method === 'get' && !/stream|admin|stats/.test(it.path),
  );
  const showing = async (client) => {
    const paths = [];
    for (const read of reads) {
      if ((await client.try.get(urlOf(read))).text?.includes(PLAIN)) paths.push(read.path);
    }
    const plan = await client.post('/stacks/plan', { resources: [{ ...group, env: ['A=b'] }] });
    return JSON.stringify(plan).includes(PLAIN) ? [...paths, '/stacks/plan'] : paths;
  };
  expect(await showing(viewer)).toEqual([]);
  expect((await viewer.get(`/instances/${resources.instances.id}`)).env).toEqual([
    'PLAIN=(hidden)',
  ]);

  const shown = await showing(await cloud.newMember(owner, 'developer'));
  const kinds = ['/instances', '/autoscaling/groups/{id}/revisions', '/functions', '/pipelines'];
  expect(shown).toEqual(
    expect.arrayContaining([...kinds, '/builds', '/stacks/runs', '/stacks/plan']),
  );
  expect(JSON.stringify(await owner.get('/audit?scope=tenant&limit=1000'))).not.toContain(PLAIN);
  expect(JSON.stringify(await owner.get('/events?limit=1000'))).not.toContain(PLAIN);
  await cloud.operator.patch('/admin/policy', { viewers_see_variables: true });
  expect(await showing(viewer)).toEqual(shown);
});

test("a pipeline starts nothing with a disabled author's permissions, until someone saves it", async () => {
  const author = await cloud.newMember(owner, 'developer');
  const path = `/pipelines/${resources.pipelines.id}`;
  await author.put(path, { branch: 'main' });
  await cloud.operator.post(`/admin/users/${author.email}/disable`);
  const push = () =>
    notify(cloud.anonymous, resources.pipelines, { number: 1, commit: 'b'.repeat(40) });
  await expect(owner.post(`${path}/runs`)).rejects.toThrow(author.email);
  await expect(push()).rejects.toThrow(author.email);
  await owner.put(path, { branch: 'main' });
  expect(await push()).toBe('accepted');
});

test("every route under /admin needs an operator, which a tenant's owner is not", async () => {
  const admin = operations.filter(({ path }) => path.startsWith('/admin'));
  expect(new Set(admin.map(accessOf))).toEqual(new Set(['operator']));
  await expectEach(admin, owner, { status: 403 });
});

test('every field of every body refuses a wrong type, a NUL and a huge number by name', async () => {
  const { operator, anonymous } = cloud;
  for (const operation of operations.filter(jsonOf)) {
    const client = { open: anonymous, operator }[accessOf(operation)] ?? owner;
    const { properties } = schemaOf(jsonOf(operation).schema);
    for (const field of Object.keys(properties)) {
      for (const value of [[[1]], 'a\0b', 1e300, -7.5]) {
        const body = { ...bodyOf(operation), [field]: value };
        const response = await client.try[operation.method](urlOf(operation), body);
        const expected = { status: 400, message: expect.stringContaining(field) };
        expect([nameOf(operation), body, refusal(response)]).toMatchObject([
          nameOf(operation),
          body,
          expected,
        ]);
      }
    }
  }
});

test('no path parameter, however odd, is a server error', async () => {
  const odd = ['%00', '%ff', '%20', "';--", '%F0%9F%98%80', '__proto__', 'x'.repeat(3000)];
  for (const operation of guarded().filter(({ path }) => path.includes('{'))) {
    for (const text of odd) {
      const url = operation.path.replace(/{\w+}/g, text);
      const { status } = await cloud.operator.try[operation.method](url, bodyOf(operation));
      expect([nameOf(operation), text, status >= 400 && status < 500]).toEqual([
        nameOf(operation),
        text,
        true,
      ]);
    }
  }
});

test('every route has a summary, and every field a description and an example', () => {
  expect(operations.filter(({ summary }) => !summary).map(nameOf)).toEqual([]);
  const fields = Object.entries(cloud.anonymous.contract.components.schemas).flatMap(
    ([name, { properties }]) =>
      Object.entries(properties).map(([field, schema]) => ({
        name: `${name}.${field}`,
        ...schema,
      })),
  );
  const isComposed = ({ allOf, $ref, items }) => allOf ?? $ref ?? items?.$ref;
  const bare = fields.filter((it) => !it.description || !('example' in it || isComposed(it)));
  expect(bare.map(({ name }) => name)).toEqual([]);
});

describe('at any size', () => {
  let api;
  beforeAll(async () => void (api = await explainedApi(cloud)));

  test('no list makes a query for each of its rows', async () => {
    const statementsFor = async (client, path) => {
      await client.with({}, api.url).get(path);
      return api.take().map(({ text }) => text);
    };
    const lists = guarded().filter((it) => it.method === 'get' && !/{|stream|admin/.test(it.path));
    for (const { path } of lists) {
      // What is asked only once there are rows must be asked of all of them together.
      const ofNone = await statementsFor(stranger, path);
      const added = (await statementsFor(owner, path)).filter((text) => !ofNone.includes(text));
      const forOneRow = added.filter(
        (text) => !/ IN \(|= ANY\(/.test(text) && !ANY_TIME.test(text),
      );
      expect([path, forOneRow]).toEqual([path, []]);
    }
  });

  // It comes last, since it carries out the changes, and then the deletes from the inside out.
  test('no route reads the whole of a table that grows', async () => {
    const rank = ({ method, path }) => (method === 'delete' ? 1 + 1 / path.length : 0);
    const calls = guarded().filter((it) => !/stream|\/stats|\/auth\/keys/.test(it.path));
    for (const operation of calls.toSorted((one, other) => rank(one) - rank(other))) {
      const isOperators = accessOf(operation) === 'operator';
      if (isOperators && operation.method !== 'get') continue;
      // It answers for every resource of every tenant.
      if (operation.path === '/admin/risks') continue;
      const client = (isOperators ? cloud.operator : owner).with({ Prefer: 'wait=0' }, api.url);
      const url = urlOf(operation).replace(/invoke$/, '$&?async=true');
      await client.try[operation.method](url, bodyOf(operation));
    }
    const statements = api.take();
    expect(statements.length).toBeGreaterThan(calls.length);
    const scans = (await scansOf(cloud, statements)).filter(
      ({ table }) => !SMALL_TABLES.includes(table),
    );
    expect(scans).toEqual([]);
  });
});
