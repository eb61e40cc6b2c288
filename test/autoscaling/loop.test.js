// These tenants have no quota of vCPUs, so desired counts move and no container has to start.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { freePort } from '#dist/apps/cli/src/local/ports.js';
import { eventually, launch, longTest, refusal, scratch, useCloud } from '../support/index.js';
import { newQueue } from '../support/queues.js';
import { eager, external, having, manifestOf, newGroup, object, pods } from '../support/scaling.js';

const cloud = useCloud({
  roles: ['api', 'worker'],
  env: { CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1' },
});

async function onPaper(fields) {
  const user = await cloud.newUser();
  await cloud.setQuota(user, { max_vcpus: 0 });
  const group = await newGroup(user, { max_instances: 10, ...fields });
  const push = (value, more) =>
    user.post('/autoscaling/metrics', { metric: 'orders', value, ...more });
  return { user, group, push };
}

const orders = (behavior = eager()) => ({
  minReplicas: 0,
  maxReplicas: 10,
  metrics: [external('orders', 10)],
  behavior,
});
const blind = (words) => ({
  conditions: having('ScalingActive', { status: 'False', message: expect.stringContaining(words) }),
});

test('a change is listed with its inputs and its limit, and the status is in Kubernetes form', async () => {
  const { user, group, push } = await onPaper({ desired_count: 1 });
  await push(90);
  const slow = { scaleUp: { policies: [{ type: 'Pods', value: 2, periodSeconds: 600 }] } };
  await group.autoscale(orders(slow));
  const autoscaler = await group.status({
    desiredReplicas: 3,
    currentReplicas: 0,
    currentMetrics: [
      {
        type: 'External',
        external: { metric: { name: 'orders' }, current: { averageValue: '30' } },
      },
    ],
    conditions: having('ScalingLimited', { status: 'True', reason: 'ScaleUpLimit' }),
  });
  expect(await group.decisions()).toMatchObject([
    {
      cause: 'autoscaler',
      current_replicas: 1,
      recommended_replicas: 9,
      desired_replicas: 3,
      limited_by: 'ScaleUpLimit',
      metrics: [{ name: 'orders', total: 90, replicas: 9 }],
      explanation: [
        'orders is 90 in all against a target of 10 for each replica, so it asks for 9 replicas (90 ÷ 10).',
        'The group may scale up by 2 in 600 s, so the count is 3 and not 9.',
        'The count goes from 1 to 3 replicas.',
      ],
    },
  ]);
  expect((await user.put(`${group.path}/autoscaler`, autoscaler)).spec).toEqual(autoscaler.spec);

  await user.delete(`${group.path}/autoscaler`);
  expect((await user.try.get(`${group.path}/autoscaler`)).status).toBe(404);
  await eventually(async () => {
    const [{ memories }] = await cloud.sql(
      'SELECT memories FROM autoscaler_states WHERE group_id = $1',
      [group.id],
    );
    expect(memories).toEqual({});
  });
  expect(await group.get()).toMatchObject({ desired_count: 3, max_instances: 10 });
});

test("a missing or stale metric never scales in, and another tenant's is not seen", async () => {
  const { group, push } = await onPaper({ desired_count: 5 });
  await (await onPaper()).push(0);
  await group.autoscale(orders());
  await group.status({ desiredReplicas: 5, ...blind('nothing has been pushed') });
  await push(40, { labels: { shop: 'eu' }, ttl_seconds: 2 });
  await group.until({ desired_count: 4 });
  await group.status({ desiredReplicas: 4, ...blind('stale') });
  await push(20, { labels: { shop: 'us' } });
  await group.until({ desired_count: 6 });
  expect((await group.decisions()).map((it) => it.desired_replicas)).toEqual([6, 4]);
});

test("queue_messages counts what is in flight, and a queue's first message wakes a group", async () => {
  const { user, group } = await onPaper();
  const queue = await newQueue(user);
  const other = await newQueue(user, { name: 'other' });
  await other.send('not for it');
  await group.autoscale({
    minReplicas: 0,
    metrics: [external('queue_messages', 1, { queue: 'JOBS' })],
    behavior: eager(),
  });
  await group.status({ desiredReplicas: 0, metrics: [{ total: 0 }] });
  await queue.send('first');
  await group.until({ desired_count: 1 });
  const [message] = await queue.receive();
  await queue.send('second');
  await queue.send('later', { delay_seconds: 900 });
  await group.status({ desiredReplicas: 2, metrics: [{ total: 2 }] });
  await queue.delete(message);
  await group.until({ desired_count: 1 });
  await user.delete(queue.path);
  await group.status({ desiredReplicas: 1, ...blind('no queue matches') });
});

test('an Object metric can be pushed', async () => {
  const { group, push } = await onPaper();
  await push(100);
  await push(20, { object: { kind: 'Service', name: 'front' } });
  await group.autoscale({ ...orders(), metrics: [object('orders', 'Service', 10)] });
  await group.until({ desired_count: 2 });
});

test('tracking and steps keep to their steps and cooldowns, and the highest vote wins', async () => {
  const { user, group, push } = await onPaper({ desired_count: 1 });
  await push(90);
  const watching = { metric_type: 'external', metric_name: 'orders' };
  const tracking = await group.addPolicy({
    ...watching,
    target_value: 10,
    scale_out_step: 2,
    scale_in_step: 1,
  });
  await group.until({ desired_count: 3 });
  const up = await group.addPolicy({ ...watching, operator: '>=', threshold: 90, adjustment: 7 });
  await group.until({ desired_count: 7 });
  expect(await user.get(`${group.path}/policies`)).toMatchObject([
    { type: 'target_tracking', cooldown_sec: 300, last_scaled_at: expect.any(String) },
    { type: 'step', last_scaled_at: expect.any(String), reading: { total: 90 } },
  ]);

  await push(1);
  for (const { name } of [tracking, up]) await user.delete(`/autoscaling/policies/${name}`);
  await group.addPolicy({
    ...watching,
    operator: 'LT',
    threshold: 5,
    adjustment: -3,
    cooldown_sec: 0,
  });
  await group.until({ desired_count: 0 });
  expect((await group.decisions()).map((it) => it.desired_replicas)).toEqual([0, 1, 4, 7, 3]);
});

test('a schedule raises the minimum while it lasts', async () => {
  const { user, group } = await onPaper({ desired_count: 1 });
  const hour = (new Date().getUTCHours() + 12) % 24;
  await group.addPolicy({ schedule: `0 ${hour} * * *`, duration_seconds: 3600, min_instances: 9 });
  const always = await group.addPolicy({
    schedule: '@hourly',
    timezone: 'asia/tokyo',
    duration_seconds: 3600,
    min_instances: 4,
  });
  await group.until({ desired_count: 4 });
  await user.delete(`/autoscaling/policies/${always.id}`);
  await group.until({ desired_count: 1 });
  expect(await group.decisions()).toMatchObject([
    { cause: 'schedule' },
    { cause: 'schedule', limited_by: 'Schedule' },
  ]);
});

test.each([
  [{ metric_type: 'cpu', target_value: 60 }, 'scale_out_step is required'],
  [{ metric_type: 'cpu', target_value: 0.6, scale_out_step: 1, scale_in_step: 1 }, 'such as 60'],
  [
    { metric_type: 'cpu', operator: '>', threshold: 1, adjustment: 1, queue: 'jobs' },
    'queue has no meaning',
  ],
  [
    { metric_type: 'requests_per_second', operator: '>', threshold: 1, adjustment: 1 },
    'no balancer',
  ],
  [{ schedule: '@daily', duration_seconds: 1, min_instances: 5 }, 'maximum of 4'],
])('the policy %j is refused', async (policy, words) => {
  const { path } = await newGroup(cloud.operator);
  const refused = refusal(
    await cloud.operator.try.post(`${path}/policies`, { name: 'p', ...policy }),
  );
  expect(refused).toMatchObject({ status: 400, message: expect.stringContaining(words) });
});

test('a forecast raises the count ahead of the load, and stands down once it has been wrong', async () => {
  const { user, group, push } = await onPaper();
  await push(10);
  // For two days: a demand of 1, and of 6 from this time of day on.
  await cloud.sql(
    `INSERT INTO group_loads (group_id, at, totals, demand)
     SELECT $1, now() - n * interval '5 minutes', jsonb_build_object('orders', demand * 10), demand
     FROM generate_series(1, 600) n, LATERAL (SELECT CASE WHEN n % 288 > 270 OR n % 288 = 0 THEN 6 ELSE 1 END AS demand) d`,
    [group.id],
  );
  const predictive = { 'cloudyard/predictive': 'true' };
  await group.autoscale(orders(), predictive);
  await group.status({ desiredReplicas: 6, conditions: having('Forecasting', { status: 'True' }) });
  expect((await group.decisions())[0]).toMatchObject({
    cause: 'forecast',
    recommended_replicas: 1,
  });
  const replayed = await user.post('/autoscaling/simulate', {
    group_id: group.name,
    hours: 30,
    manifest: manifestOf(orders()),
  });
  expect(replayed.timeline.map(({ ready }) => ready)).toEqual([1, 1, 6, 1]);

  await cloud.sql(
    `UPDATE group_loads SET demand = 3 WHERE group_id = $1 AND at > now() - interval '2 hours'`,
    [group.id],
  );
  await group.autoscale(orders(), predictive);
  await group.status({
    desiredReplicas: 1,
    conditions: having('Forecasting', { reason: 'ErrorTooHigh' }),
  });
});

longTest(
  'a query to a real Prometheus is an External metric, behind the guard on addresses',
  async () => {
    const folder = scratch();
    writeFileSync(folder.file('prometheus.yml'), '{}');
    const address = `127.0.0.1:${await freePort()}`;
    const options = [
      `--web.listen-address=${address}`,
      '--config.file=prometheus.yml',
      '--storage.tsdb.path=data',
    ];
    const prometheus = spawn('prometheus', options, { cwd: folder.path, stdio: 'ignore' });
    try {
      const { group } = await onPaper();
      const ask = (query, server = address) =>
        group.autoscale(orders(), {
          'metric-config.external.orders.prometheus/query': query,
          'metric-config.external.orders.prometheus/prometheus-server': `http://${server}`,
        });
      await ask('vector(10) + 10 or label_replace(vector(10), "shop", "eu & us", "", "")');
      await group.until({ desired_count: 3 });
      for (const [query, words, server] of [
        ['absent_metric', 'no series'],
        ['rate(', 'parse error'],
        ['0', 'CLOUDYARD_OUTBOUND_ALLOW', address.replace('.1:', '.2:')],
      ]) {
        await ask(query, server);
        await group.status({ desiredReplicas: 3, ...blind(words) });
      }
    } finally {
      prometheus.kill('SIGKILL');
    }
  },
);

test('a Prometheus inside the VPC is asked from there', async () => {
  const user = await cloud.newUser();
  const answer = { status: 'success', data: { resultType: 'scalar', result: [0, '0'] } };
  const script = `mkdir -p /srv/www/api/v1; echo '${JSON.stringify(answer)}' >/srv/www/api/v1/query; exec start`;
  await launch(user, { name: 'monitor', cmd: ['sh', '-c', script] });
  const group = await newGroup(user);
  await group.autoscale(orders(), {
    'metric-config.external.orders.prometheus/query': '$(reboot)',
    'metric-config.external.orders.prometheus/prometheus-server': 'http://monitor',
  });
  await group.status({ metrics: [{ total: 0 }] });
});

longTest(
  "members' own metrics and their memory are measured, and their load is recorded",
  async () => {
    const user = await cloud.newUser();
    const script = `(n=0; while n=$((n + 10)); do
      printf '# HELP sessions Open.\\nsessions{kind="web"} 15\\nsessions{kind="bot"} 900\\nhits_total %s\\n' $n >/tmp/next
      mv /tmp/next /srv/www/metrics; sleep 0.2
    done) & exec start`;
    const group = await newGroup(user, {
      desired_count: 1,
      cmd: ['sh', '-c', script],
      requests: { memory: '1Gi' },
    });
    const memory = {
      type: 'Resource',
      resource: { name: 'memory', target: { type: 'Utilization', averageUtilization: 50 } },
    };
    const web = pods('sessions', 10, { matchLabels: { kind: 'web' } });
    await group.autoscale({
      maxReplicas: 2,
      metrics: [web, pods('hits_per_second', 1000), memory],
      behavior: eager(),
    });
    await group.until({ ready_count: 2 });
    await eventually(async () => {
      const {
        metrics: [sessions, hits, used],
      } = (await user.get(`${group.path}/autoscaler`)).status;
      expect([sessions.total, hits.value > 20 && hits.value < 60, used.total > 1e5]).toEqual([
        30,
        true,
        true,
      ]);
    });

    await group.autoscale({ maxReplicas: 2, metrics: [pods('absent', 10)], behavior: eager() });
    await group.status({ desiredReplicas: 2, ...blind('no such series') });
    const replayed = await eventually(() =>
      user.post('/autoscaling/simulate', {
        group_id: group.id,
        manifest: manifestOf({ metrics: [web] }),
      }),
    );
    expect(replayed.timeline[0].demand).toBeGreaterThanOrEqual(1.5);
    await group.delete();
  },
);

test('a new leader goes on with the windows and the rate limits of the old', async () => {
  const { group, push } = await onPaper({ desired_count: 1 });
  await push(90, { ttl_seconds: 600 });
  const slow = { scaleUp: { policies: [{ type: 'Pods', value: 2, periodSeconds: 600 }] } };
  await group.autoscale(orders(slow));
  await group.until({ desired_count: 3 });

  await cloud.workers[0].kill();
  const diedAt = new Date().toISOString();
  await cloud.spawn('worker');
  const { status } = await eventually(async () => {
    const autoscaler = await group.status({});
    return autoscaler.status.lastEvaluationTime > diedAt && autoscaler;
  });
  expect(status).toMatchObject({
    desiredReplicas: 3,
    conditions: having('ScalingLimited', { reason: 'ScaleUpLimit' }),
  });
  await push(0);
  await group.status({
    desiredReplicas: 3,
    explanation: expect.arrayContaining([expect.stringContaining('highest recommendation was 9')]),
  });
});
