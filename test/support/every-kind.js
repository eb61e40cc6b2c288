// Makes one resource of each kind, for checks of what a release stores.
import { newCluster } from './clusters.js';
import { newJob, runsOf, tick } from './cron.js';
import { newCache, newDatabase } from './databases.js';
import { invoke, newFunction } from './functions.js';
import { TOOLBOX, WAIT } from './index.js';
import { newBucket } from './objects.js';
import { configOf, runOnce, serveGit } from './pipelines.js';
import { cpu, newGroup } from './scaling.js';
import { launchOn, newVolume, snapshotOf } from './storage.js';
import { newQueue, newTopic, publish, subscribe } from './topics.js';
import * as traffic from './traffic.js';

export const CLOUD_OPTIONS = {
  roles: ['api', 'worker'],
  images: ['postgres17', 'postgres', 'redis', 'nodejs', 'git', 'swarm'],
  shared: ['postgres'],
};

// Each maker resolves to the paths that show what it made.

async function makeCompute(user) {
  const volume = await newVolume(user);
  const web = await launchOn(user, volume, { name: 'web', ports: '0:80', labels: { env: 'prod' } });
  await snapshotOf(user, volume);
  const group = await traffic.newGroup(user, { cidr: '0.0.0.0/0' });
  await traffic.join(user, web, group);
  const balancer = await traffic.newBalancer(user);
  await traffic.addTarget(user, balancer, web);
  await traffic.associate(user, await user.post('/elastic-ips'), web);
  return [
    ...['/vpcs', '/instances', '/volumes', '/snapshots', '/elastic-ips', '/lb'],
    ...[`/security-groups/${group.id}`, `/lb/${balancer.id}/targets`],
  ];
}

async function makeGroups(user) {
  const group = await newGroup(user, { desired_count: 1 });
  await group.autoscale({ metrics: [cpu(50)] });
  await group.addPolicy({ schedule: '@yearly', duration_seconds: 1, min_instances: 1 });
  await user.post('/containers/deployments', { name: 'idle', image: TOOLBOX, replicas: 0 }, WAIT);
  const parts = ['', '/members', '/autoscaler', '/policies', '/decisions'];
  return ['/containers/deployments', ...parts.map((part) => group.path + part)];
}

/** A release that has no TLS has none of these either. */
async function makeAdditions(user, { path, tls_enabled: hasTls }) {
  if (!hasTls) return [];
  await user.post(`${path}/databases`, { name: 'added' }, WAIT);
  await user.post(`${path}/roles`, { name: 'reader', access: 'read' }, WAIT);
  return ['databases', 'roles', 'connection?role=reader'].map((part) => `${path}/${part}`);
}

async function makeStores(user) {
  const dedicated = await newDatabase(user, 'postgres');
  const added = await makeAdditions(user, dedicated);
  await user.post(`${dedicated.path}/snapshots`, {}, WAIT);
  const shared = await user.post(
    '/databases',
    { name: 'shared', engine: 'postgres', tier: 'shared' },
    WAIT,
  );
  const cache = await newCache(user);
  const secret = await user.post('/secrets', { name: 'kept', value: 'of a test fixture' });
  const bucket = await newBucket(user);
  await bucket.put('key', 'bytes');
  await user.post(`/storage/multipart/init/${bucket.name}/unfinished`);
  return [
    ...['/databases', `${dedicated.path}/snapshots`, `${dedicated.path}/connection`],
    ...added,
    ...[`/databases/${shared.id}/connection`, '/caches', `${cache.path}/connection`],
    ...[`/secrets/${secret.id}`, '/storage/buckets', bucket.path],
  ];
}

async function makeMessaging(user, cloud) {
  const topic = await newTopic(user);
  const queue = await newQueue(user);
  const fn = await newFunction(user);
  const subscription = await subscribe(user, topic, queue);
  await subscribe(user, topic, { url: `${cloud.api.url}/health/live` });
  await publish(user, topic, 'kept');
  await invoke(user, fn, { kept: true });
  await user.post(`/functions/${fn.id}/triggers`, { queue_id: (await newQueue(user)).id });
  const job = await newJob(user, { url: `${cloud.api.url}/health/live` });
  await tick(cloud, job);
  await runsOf(user, job, 1);
  return [
    ...['/queues', '/notify/topics', `/notify/topics/${topic.id}/subscriptions`],
    ...[`/notify/subscriptions/${subscription.id}/deliveries`],
    ...['/functions', `/functions/${fn.id}/logs`, `/functions/${fn.id}/triggers`],
    ...['/cron/jobs', `/cron/jobs/${job.id}/runs`],
  ];
}

async function makePipeline(user) {
  await serveGit(user);
  const run = await runOnce(user, configOf(['cat VERSION']));
  const parts = ['', '/steps', '/logs'];
  return ['/pipelines', ...parts.map((part) => `/pipelines/runs/${run.id}${part}`)];
}

async function makeCluster(user, cloud) {
  const [{ tenant_id }] = await user.get('/vpcs');
  await cloud.setQuota({ tenantId: tenant_id }, { clusters_allowed: true });
  const { path } = await newCluster(user);
  return [path, `${path}/nodes`, `${path}/autoscaler`];
}

async function makeAccess(user) {
  await user.post('/rbac/roles', { name: 'auditor', permissions: ['vpc:read'] });
  await user.post('/auth/access-keys');
  return ['/rbac/roles/auditor', '/auth/access-keys'];
}

/** Resolves to the paths that show them all. */
export async function makeEveryKind(cloud) {
  const makers = [
    makeCompute,
    makeGroups,
    makeStores,
    makeMessaging,
    makePipeline,
    makeCluster,
    makeAccess,
  ];
  const paths = [];
  for (const make of makers) paths.push(...(await make(cloud.operator, cloud)));
  return paths;
}
