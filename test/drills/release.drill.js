// Writes test/ops/releases/schema-N.json: the rows that this release stores for one resource of
// each kind, and what it answers about them.
import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { STATUS_LASTS_MS } from '#dist/libs/resources/autoscaling/manifests/autoscaler.entity.js';
import { MIGRATIONS } from '#migrations';
import { newCluster } from '../support/clusters.js';
import { newJob, runsOf, tick } from '../support/cron.js';
import { newCache, newDatabase } from '../support/databases.js';
import { invoke, newFunction } from '../support/functions.js';
import { Cloud, TOOLBOX, WAIT } from '../support/index.js';
import { newBucket } from '../support/objects.js';
import { configOf, runOnce, serveGit } from '../support/pipelines.js';
import { cpu, newGroup } from '../support/scaling.js';
import { launchOn, newVolume, snapshotOf } from '../support/storage.js';
import { newQueue, newTopic, publish, subscribe } from '../support/topics.js';
import * as traffic from '../support/traffic.js';

/** A migration's name ends in its number. */
const SCHEMA = Number(MIGRATIONS.at(-1).name.slice(-4));
const FILE = `test/ops/releases/schema-${SCHEMA}.json`;
const KEYS = {
  CLOUDYARD_MASTER_KEY: Buffer.alloc(32, 1).toString('base64'),
  CLOUDYARD_WORKER_KEY: Buffer.alloc(32, 2).toString('base64'),
  CLOUDYARD_OPERATOR_KEY: 'operator-of-a-test-fixture',
};
const HISTORY_ROWS = 3;
/** What an answer has from the clock and not from the rows, and what only repeats a password. */
const LEFT_OUT = /^(observed|last_accessed_at|oldest_.*|.*connection_string|command)$/;

// Each maker resolves to the paths whose answers are kept.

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

async function makeStores(user) {
  const dedicated = await newDatabase(user, 'postgres');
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

async function shortenHistory(cloud) {
  for (const table of ['events', 'audit_entries']) {
    await cloud.sql(
      `DELETE FROM ${table} WHERE id NOT IN (SELECT id FROM ${table} ORDER BY position LIMIT $1)`,
      [HISTORY_ROWS],
    );
  }
}

async function rowsOf(cloud) {
  const rows = {};
  const tables = await cloud.sql(
    `SELECT tablename FROM pg_tables
     WHERE schemaname = 'public' AND tablename <> 'migrations' ORDER BY 1`,
  );
  for (const { tablename } of tables) {
    const [{ all }] = await cloud.sql(`SELECT json_agg(it) AS all FROM ${tablename} it`);
    if (all) rows[tablename] = all;
  }
  return rows;
}

/** A line for each answer and each table, without this machine's folder and name. */
function textOf({ answers, rows }) {
  const kept = (key, value) => (LEFT_OUT.test(key) ? undefined : value);
  const linesOf = (part, replacer) =>
    Object.entries(part)
      .map(([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value, replacer)}`)
      .join(',\n');
  const text = `{
  "migrations": ${MIGRATIONS.length},
  "env": ${JSON.stringify(KEYS)},
  "answers": {\n${linesOf(answers, kept)}\n  },
  "rows": {\n${linesOf(rows)}\n  }
}\n`;
  return text
    .replaceAll(process.env.CLOUDYARD_TEST_FOLDER, '/var/lib/cloudyard')
    .replaceAll(new RegExp(`"${hostname()}(?=["/:-])`, 'g'), '"machine');
}

// The makers that tests share assert as they go.
globalThis.expect = expect;

const cloud = new Cloud();
try {
  await cloud.start({
    roles: ['api', 'worker'],
    images: ['postgres', 'redis', 'nodejs', 'git', 'swarm'],
    shared: ['postgres'],
    env: { ...KEYS, CLOUDYARD_SHARED_POOL: '1' },
  });
  const makers = [makeCompute, makeGroups, makeStores, makeMessaging, makePipeline, makeCluster];
  // These come first, since reading a secret adds to them.
  const paths = ['/events', '/audit'];
  for (const make of [...makers, makeAccess]) paths.push(...(await make(cloud.operator, cloud)));

  // So that the rows stand still between the answers and the dump.
  await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
  // Readings are shown only while they are fresh, and an autoscaler's last longest.
  await sleep(STATUS_LASTS_MS);
  await shortenHistory(cloud);
  const answers = {};
  for (const path of paths) answers[path] = await cloud.operator.get(path);
  await shortenHistory(cloud);
  writeFileSync(FILE, textOf({ answers, rows: await rowsOf(cloud) }));
  console.log(`Wrote ${FILE}`);
} finally {
  await cloud.stop();
}
