// A tenant that has one of everything, made without a worker.
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import ssh2 from 'ssh2';
import { selfSigned } from '../acme.js';
import { newJob } from '../cron.js';
import { ECHO, invokeLater, newFunction, zipOf } from '../functions.js';
import { PASSWORD, TOOLBOX } from '../index.js';
import { newBucket } from '../objects.js';
import { configOf } from '../pipelines.js';
import { cpu, external, manifestOf, newGroup, pods } from '../scaling.js';
import { newQueue, newTopic, publish, subscribe } from '../topics.js';
import { FRESH } from './schema-values.js';
import { pushEmptyImage, startBuild } from '../builds.js';
import { notify, WEBHOOK_SECRET } from '../previews.js';
import { makeAccounts } from './accounts.js';

export const AT_ONCE = { Prefer: 'wait=0' };
const NOWHERE = 'https://nowhere.invalid/path';
const SOCKET = JSON.stringify({ host: 'nowhere.invalid', port: 1 });
const QUOTA = { max_instances: 1000, max_vcpus: 1000, max_memory_mb: 1e6, max_storage_gb: 1e6 };

/** What a worker would have recorded, without which most changes are refused as too early. */
const SETTLED = `
  UPDATE hosts SET status = 'ready', seen_at = now(), cpus = 4096, memory_bytes = 1e13, scheduling = 'open',
    cpu_overcommit = NULL, memory_overcommit = NULL
    WHERE url IS NULL;
  UPDATE hosts SET address = '192.0.2.1' WHERE url IS NULL AND address IS NULL;
  INSERT INTO worker_sites VALUES ('stand-in', '{"sharedServers": {}}', now()) ON CONFLICT DO NOTHING;
  UPDATE vpcs SET status = 'active' WHERE status = 'creating';
  UPDATE instances SET status = 'RUNNING', settled_generation = generation, container_id = id
    WHERE wanted = 'running' AND deleted_at IS NULL AND settled_generation < generation;
  UPDATE volumes SET made_size_gb = size_gb, awaits_data = false WHERE made_size_gb IS NULL;
  UPDATE volumes SET attachment = 'attached' WHERE attachment = 'attaching';
  UPDATE snapshots SET status = 'AVAILABLE', completed_at = now() WHERE status = 'CREATING';
  UPDATE datastores SET status = 'RUNNING', served_data_generation = data_generation, is_streaming = true, container_id = id,
    server = '${SOCKET}'     WHERE status = 'CREATING';
  UPDATE replica_sets SET restore_source = NULL, proxy = '${SOCKET}' WHERE proxy IS NULL;
  UPDATE clusters SET condition = 'running', operation = NULL, is_repair_requested = false,
    settled_nodes_revision = nodes_revision WHERE deleted_at IS NULL;
  UPDATE replica_sets SET is_rotating = false, primary_change = NULL;
  UPDATE datastores SET promoted_to_set_id = NULL WHERE promoted_to_set_id IS NOT NULL;
  UPDATE jobs SET status = 'SUCCEEDED', finished_at = now() WHERE is_canceled AND finished_at IS NULL;
  UPDATE stack_runs SET status = 'CANCELED', finished_at = now() WHERE finished_at IS NULL;
  UPDATE builds SET status = 'CANCELED', finished_at = now() WHERE finished_at IS NULL;
  UPDATE cluster_backups SET status = 'available' WHERE status = 'pending'`;

export const settle = (cloud) => cloud.sql(SETTLED);

/** What is sealed for the workers needs their public key. Nobody has the other half of this one. */
function publishWorkerKey(cloud) {
  const key = generateKeyPairSync('x25519').publicKey.export({ format: 'der', type: 'spki' });
  return cloud.sql('UPDATE installation SET worker_public_key = $1', [key.toString('base64')]);
}

async function makeCompute(owner, settled) {
  const vpc = await owner.post('/vpcs', { name: 'main' });
  const inVpc = { name: 'main', vpc_id: vpc.id };
  const block = vpc.cidr_block.replace(/\d+$/, '24');
  const launch = { ...inVpc, image: TOOLBOX, labels: { env: 'prod' } };
  const instance = await settled('/instances', launch);
  const volume = await settled('/volumes', { name: 'main', size_gb: 1 });
  const group = await owner.post('/security-groups', inVpc);
  const fleet = await newGroup(owner, { vpc_id: vpc.id }, AT_ONCE);
  await fleet.autoscale({ metrics: [cpu(50)] });
  const cluster = await settled('/clusters', inVpc);
  const policy = { schedule: '@yearly', duration_seconds: 1, min_instances: 1 };
  const lb = await owner.post('/lb', { ...inVpc, port: 80, host_port: 0 });
  const host = `${randomUUID()}.localhost`;
  const domain = await owner.post('/domains', { host, load_balancer_id: lb.id });
  const signed = selfSigned(`DNS:${host}`);
  const certificate = { certificate: signed.certificate, private_key: signed.private_key };
  await owner.put(`/domains/${domain.id}/certificate`, certificate);
  const renewable = await owner.post('/domains', { host: `a.${host}`, load_balancer_id: lb.id });
  return {
    renewable,
    vpcs: vpc,
    instances: instance,
    logs: instance,
    'log-drains': await owner.post('/log-drains', { name: 'main', url: NOWHERE }),
    targets: instance,
    volumes: volume,
    groups: fleet,
    runningJob: await fleet.run(['true'], {}, AT_ONCE),
    endedJob: await settled(`/jobs/${(await fleet.run(['true'], {}, AT_ONCE)).id}/cancel`),
    bound: await newGroup(owner, { uses: [{ queue: (await newQueue(owner)).id }] }, AT_ONCE),
    'security-groups': group,
    clusters: cluster,
    tags: { id: 'env' },
    subnets: await owner.post(`/vpcs/${vpc.id}/subnets`, { name: 'main', cidr_block: block }),
    snapshots: await settled('/snapshots', { volume_id: volume.id }),
    rules: await owner.post(`/security-groups/${group.id}/rules`, { cidr: '10.0.0.0/8' }),
    lb,
    domains: domain,
    certificate,
    'elastic-ips': await owner.post('/elastic-ips'),
    policies: await fleet.addPolicy(policy),
    deployments: await owner.post('/containers/deployments', { ...launch, replicas: 0 }),
    nodegroups: await settled(`/clusters/${cluster.id}/nodegroups`, { name: 'main' }).then(() => ({
      id: 'main',
    })),
    backups: await settled(`/clusters/${cluster.id}/backups`),
  };
}

async function makeData(owner, settled) {
  const bucket = await newBucket(owner, { name: `bucket-${randomUUID()}` });
  await bucket.put('key', 'some bytes');
  const begin = () => owner.post(`/storage/multipart/init/${bucket.name}/key`);
  const complete = await begin();
  await owner.put(`/storage/multipart/upload/${complete.id}/parts?part=1`, 'some bytes');
  const database = await settled('/databases', { name: 'main', engine: 'postgres' });
  const add = async (what, body) => ({
    id: (await settled(`/databases/${database.id}/${what}`, body)).name,
  });
  const cache = await settled('/caches', { name: 'sessions' });
  const presign = async (method) => {
    const { url } = await owner.post(`/storage/presign/${bucket.name}/key`, { method });
    return Object.fromEntries(new URL(url).searchParams);
  };
  const secret = await owner.post('/secrets', { name: 'main', value: 'hidden' });
  await owner.post(`/secrets/${secret.id}/versions`, { value: 'newer' });
  return {
    secrets: secret,
    databases: database,
    'added databases': await add('databases', { name: 'spare' }),
    'added roles': await add('roles', { name: 'spare', access: 'read' }),
    caches: cache,
    'database-transfers': await owner.post(`/databases/${database.id}/imports`, {}),
    replica: await settled(`/databases/${database.id}/replicas`, { name: 'replica' }),
    databaseSnapshot: await settled(`/databases/${database.id}/snapshots`),
    cacheSnapshot: await settled(`/caches/${cache.id}/snapshots`),
    presigned: { get: await presign('GET'), put: await presign('PUT') },
    bucket,
    complete,
    upload: await begin(),
    abort: await begin(),
    versions: { id: '1' },
  };
}

async function makeMessaging(owner) {
  const queue = await newQueue(owner);
  const topic = await newTopic(owner);
  const fn = await newFunction(owner);
  const subscription = await subscribe(owner, topic, { url: NOWHERE });
  await publish(owner, topic, 'news');
  const busy = await newQueue(owner);
  await owner.post(`/queues/${busy.id}/messages`, { body: 'work' });
  const [{ receipt_handle: handle }] = await owner.get(
    `/queues/${busy.id}/messages?visibility_timeout=3600`,
  );
  const pipeline = await owner.post('/pipelines', {
    name: 'main',
    config: { ...configOf(['true']), previews: { name: 'main' } },
    repository_url: NOWHERE,
    webhook_secret: WEBHOOK_SECRET,
  });
  const feed = { queue_id: (await newQueue(owner)).id };
  await notify(owner, pipeline, { provider: 'gitlab', number: 1, commit: 'a'.repeat(40) });
  const stackRun = await owner.post('/stacks/runs', {
    name: 'main',
    resources: [{ kind: 'Topic', name: 'of-a-stack' }],
  });
  return {
    stacks: await owner.get('/stacks/main'),
    stackRun,
    previews: await owner.get('/previews/main-pr-1'),
    queues: queue,
    messages: { id: handle },
    topics: topic,
    channels: await owner.post('/alerts/channels', { name: 'main', topic: topic.id }),
    subscriptions: subscription,
    busy,
    functions: fn,
    pipelines: pipeline,
    webhook: { id: 'gitlab' },
    spare: await newQueue(owner),
    deliveries: (await owner.get(`/notify/subscriptions/${subscription.id}/deliveries`))[0],
    invocations: await invokeLater(owner, fn),
    triggers: await owner.post(`/functions/${fn.id}/triggers`, feed),
    jobs: await newJob(owner, { url: NOWHERE }),
    runs: await owner.post(`/pipelines/${pipeline.id}/runs`),
  };
}

async function makeBuilds(owner) {
  const build = await startBuild(owner, 'FROM scratch');
  return {
    builds: build,
    contexts: { id: build.context },
    images: await pushEmptyImage(owner, 'main'),
  };
}

async function makeIdentity(owner, guest, member) {
  const invitation = { email: 'invited@example.com', role: 'viewer' };
  await owner.post(`/tenants/${owner.tenantId}/members`, { email: member.email, role: 'viewer' });
  const account = await owner.post('/service-accounts', { name: 'main', grants: [] });
  return {
    'service-accounts': account,
    accountKey: await owner.post(`/service-accounts/${account.id}/keys`),
    tenants: { id: owner.tenantId },
    members: { id: member.userId },
    users: { id: guest.userId },
    permissions: { id: 'vpc:read' },
    spareKey: await owner.post('/auth/keys', { name: 'spare' }),
    keys: await owner.post('/auth/keys', { name: 'main' }),
    'access-keys': await owner.post('/auth/access-keys'),
    invitations: await owner.post(`/tenants/${owner.tenantId}/invitations`, invitation),
    roles: await owner.post('/rbac/roles', { name: 'main', permissions: ['vpc:read'] }),
  };
}

/** By a field's name, the values that get a request past its lookups. No address leads anywhere. */
async function knownValues(has, guest) {
  const refs = (...kinds) => kinds.flatMap((it) => [has[it].id, has[it].name ?? has[it].id]);
  const metrics = [cpu(50), pods('sessions', 10), external('queue_messages', 30)];
  return {
    name: [FRESH],
    new_volume_name: [FRESH],
    slug: [FRESH],
    password: [PASSWORD],
    email: [guest.email, `${FRESH}@example.com`],
    user_identifier: [guest.email],
    vpc_id: refs('vpcs'),
    subnet_id: refs('subnets'),
    instance_id: refs('instances'),
    volume_id: refs('volumes'),
    snapshot_id: refs('snapshots'),
    backup_path: refs('backups'),
    group_id: refs('security-groups', 'groups'),
    source_group_id: refs('security-groups'),
    security_group_ids: [refs('security-groups')],
    secret_id: refs('secrets'),
    git_token_secret_id: refs('secrets'),
    load_balancer_id: refs('lb'),
    source_database_id: refs('databases', 'caches'),
    queue: refs('queues'),
    group: refs('groups'),
    permission: ['queue:read', 'vpc:read'],
    queue_id: refs('spare'),
    endpoint: [...refs('spare'), NOWHERE],
    dead_letter_queue_id: refs('spare'),
    destination_queue_id: refs('spare'),
    target_function_id: refs('functions'),
    receipt_handle: refs('messages'),
    target_url: [NOWHERE],
    repository_url: [NOWHERE],
    url: ['tcp://nowhere.invalid:2376'],
    resource_id: refs('instances'),
    host_id: refs('hosts'),
    host: [`${FRESH}.localhost`],
    context: [has.contexts.id],
    wait_seconds: [0],
    code: [await zipOf({ 'index.js': ECHO })],
    manifest: [manifestOf({ metrics: [cpu(50)] }), manifestOf({ metrics })],
  };
}

export async function makeWorld(cloud) {
  const owner = (await cloud.newUser()).with(AT_ONCE);
  const guest = await cloud.newUser();
  await cloud.setQuota(owner, { ...QUOTA, clusters_allowed: true });
  await publishWorkerKey(cloud);
  await settle(cloud);
  const settled = async (path, body) => {
    const made = await owner.post(path, body);
    await settle(cloud);
    return made;
  };
  const keys = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
  const has = {
    sshLogin: { private_key: keys.private, host_key: keys.public },
    hosts: (await cloud.operator.get('/admin/hosts'))[0],
    'domain-grants': await cloud.operator.post('/admin/domain-grants', {
      host: `${randomUUID()}.test`,
      tenant_id: guest.tenantId,
    }),
    ...(await makeCompute(owner, settled)),
    ...(await makeData(owner, settled)),
    ...(await makeMessaging(owner)),
    ...(await makeBuilds(owner)),
    ...(await makeIdentity(owner, guest, await cloud.newUser())),
  };
  has.resources = has.instances;
  await cloud.sql(
    `INSERT INTO usage_resources (id, tenant_id, type, name, measured_at, figures)
     VALUES ($1, $2, 'instance', $3, now(), '{}')`,
    [has.instances.id, owner.tenantId, has.instances.name],
  );
  // The installation's channels outlast a world.
  await cloud.sql('DELETE FROM alert_channels WHERE tenant_id IS NULL');
  const operatorsMail = { name: 'main', email: guest.email };
  has.adminChannel = await cloud.operator.post('/admin/alerts/channels', operatorsMail);
  const accessKey = await owner.post('/auth/access-keys');
  const accounts = await makeAccounts(cloud);
  return { owner, guest, has, accounts, accessKey, made: {}, known: await knownValues(has, guest) };
}
