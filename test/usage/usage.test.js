import { parse } from 'csv-parse/sync';
import { alertsOf, QUICK_ALERTS } from '../support/alerts.js';
import { Terminal } from '../support/command.js';
import { newDatabase } from '../support/databases.js';
import { eventually, launch, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { cpu, eager, external, newGroup } from '../support/scaling.js';
import { newVolume } from '../support/storage.js';
import { newBalancer } from '../support/traffic.js';

const MB = 2 ** 20;
const HOUR_MS = 3_600_000;
const cloud = useCloud({
  roles: ['api', 'worker'],
  images: process.env.CLOUDYARD_LONG_TESTS ? ['postgres17'] : [],
  env: { ...QUICK_ALERTS, CLOUDYARD_USAGE_SECONDS: '1' },
});
let user;
beforeEach(async () => (user = await cloud.newUser()));

const SERVER = `
defaults
  mode http
  timeout client 1m
frontend web
  bind :80
  http-request return status 500 if { path /broken }
  http-request return status 200
`;
const WEB = {
  image: 'cloudyard/haproxy',
  env: [`CONFIG=${SERVER}`],
  cmd: ['sh', '-c', 'echo "$CONFIG" >/tmp/config; exec haproxy -db -f /tmp/config'],
};

const nowOf = async ({ id }) => (await user.get('/usage/resources')).find((it) => it.id === id);
const pointsOf = async ({ id }, query = '') =>
  (await user.get(`/usage/resources/${id}${query}`)).points;
const sumOf = (points, field) => points.reduce((sum, point) => sum + (point[field] ?? 0), 0);
const linesOf = async (query = '') => (await user.get(`/usage/report?by=resource${query}`)).lines;
const measured = (resource, field) =>
  eventually(async () => {
    const now = await nowOf(resource);
    return now?.[field] !== undefined && now;
  });

test("an instance's use is shown, has gaps where it was not measured, and is reported after its deletion", async () => {
  const name = '-A1';
  const script = 'head -c 60m /dev/zero >/dev/shm/held; trap exit TERM; while :; do :; done';
  const instance = await launch(user, {
    name,
    instance_type: 'basic-1',
    cpu_limit: 0.2,
    cmd: ['sh', '-c', script],
  });
  await eventually(async () => {
    const { cpu_percent, memory_bytes } = await nowOf(instance);
    expect(Math.abs(cpu_percent - 20)).toBeLessThan(5);
    expect(memory_bytes).toBeGreaterThan(60 * MB);
    expect(memory_bytes).toBeLessThan(70 * MB);
  });
  const cli = new Terminal(user);
  expect(await cli.run('top')).toMatch(/-A1 +instance +[\d.]+% +[\d.]+ MiB .* - +- +-$/m);

  await user.post(`/instances/${instance.id}/stop`, undefined, WAIT);
  await eventually(async () => expect(await nowOf(instance)).not.toHaveProperty('cpu_percent'));
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  const hours = (Date.now() - Date.parse(instance.created_at)) / HOUR_MS;
  await eventually(async () => (await nowOf(instance)) === undefined);

  const fine = await cli.json('usage history --', name);
  expect(fine.step_seconds).toBe(60);
  expect(fine.points.at(-1)).not.toHaveProperty('requests');
  const coarse = await user.get(`/usage/resources/${instance.id}?hours=${15 * 24}`);
  expect(coarse.step_seconds).toBe(1800);
  expect(Math.max(...coarse.points.map((it) => it.memory_max_bytes))).toBeGreaterThan(60 * MB);

  const [line] = await linesOf();
  expect(line.instance_hours).toBeLessThanOrEqual(hours);
  expect(line.instance_hours).toBeGreaterThan(hours / 3);
  expect(line.reserved_cost).toBeCloseTo(line.instance_hours * 0.005, 7);
  expect(line.used_vcpu_hours).toBeGreaterThan(0);
  expect(line.used_cost).toBeLessThanOrEqual(line.reserved_cost);
  expect(parse(await cli.run('usage report --by resource --csv'), { columns: true })).toMatchObject(
    [{ resource_name: "'-A1", reserved_cost: line.reserved_cost.toFixed(8) }],
  );
  const ofAll = await new Terminal(cloud.operator).json('usage report --all-tenants');
  expect(ofAll).toContainEqual(
    expect.objectContaining({ tenant_id: user.tenantId, reserved_cost: line.reserved_cost }),
  );
  expect((await (await cloud.newUser()).get('/usage/report')).lines).toEqual([]);
});

test('requests and their 5xx are counted for a balancer and its group, and raise one alert', async () => {
  await user.post('/vpcs', { name: 'default' });
  const lb = await newBalancer(user);
  const group = await newGroup(user, { ...WEB, load_balancer_id: lb.id, desired_count: 1 });
  await measured(group, 'requests_per_second');
  for (let n = 0; n < 40; n++) await fetch(`http://${lb.endpoint}/${n % 4 ? '' : 'broken'}`);
  for (const resource of [lb, group]) {
    await eventually(async () => {
      const points = (await pointsOf(resource)).filter(({ requests }) => requests > 0);
      expect(sumOf(points, 'requests')).toBe(40);
      const errors = points.map((it) => ({ count: (it.requests * it.server_error_percent) / 100 }));
      expect(sumOf(errors, 'count')).toBeCloseTo(10, 1);
      expect(points[0].latency_ms).toBeGreaterThanOrEqual(0);
    });
  }
  await alertsOf(user, [{ rule: 'server_errors', resource_id: lb.id, status: 'open' }]);
  expect(await linesOf()).toMatchObject([
    { resource_id: group.id, resource_type: 'scaling group' },
  ]);

  await group.autoscale({ metrics: [cpu(10), external('orders', 5)], behavior: eager() });
  const cli = new Terminal(user);
  const autoscale = () =>
    cli.json(`group autoscale ${group.name} --min 1 --max 3 --cpu-percent 60`);
  const [first, second] = [await autoscale(), await autoscale()];
  expect(second.spec).toEqual(first.spec);
  expect((await cli.json(`group autoscale ${group.name} --max 3`)).spec).toEqual(first.spec);
  expect(second.spec).toMatchObject({
    maxReplicas: 3,
    metrics: [cpu(60), { type: 'External' }],
    behavior: eager(),
  });
  await group.delete();
});

test.each([
  ['/usage/resources/web?start_time=2020-01-01T00:00:00Z', /kept for only 31 days/],
  ['/usage/resources/web?hours=745', /hours .* 744/],
  ['/usage/resources/web?start_time=2999-01-01T00:00:00Z', /must be before now/],
  ['/usage/report?month=2001-01', /36 months/],
  ['/usage/report?month=2026-13', /a month, such as/],
])('%s is refused', async (path, message) => {
  expect(refusal(await user.try.get(path))).toMatchObject({
    status: 400,
    message: expect.stringMatching(message),
  });
});

longTest('group autoscale adds members to a busy group', async () => {
  const cmd = ['sh', '-c', 'trap exit TERM; while :; do :; done'];
  const group = await newGroup(user, { cmd, cpu_limit: 0.1, desired_count: 1 });
  await new Terminal(user).run(`group autoscale ${group.name} --max 2 --cpu-percent 30`);
  await group.until({ ready_count: 2 }, { withinMs: 120_000 });
  await group.delete();
});

longTest("latency is that of the balancer's slow target", async () => {
  const answer = 'read -r _; sleep 0.2; printf "HTTP/1.0 200 OK\\r\\n\\r\\n"';
  const cmd = [
    'sh',
    '-c',
    'echo "$ANSWER" >/tmp/answer; exec socat TCP-LISTEN:80,fork,reuseaddr "EXEC:sh /tmp/answer"',
  ];
  const instance = await launch(user, { image: WEB.image, env: [`ANSWER=${answer}`], cmd });
  const lb = await newBalancer(user);
  await user.post(`/lb/${lb.id}/targets`, { instance_id: instance.id, port: 80 }, WAIT);
  await until(user, `/lb/${lb.id}/targets`, [{ health: 'healthy' }]);
  for (let n = 0; n < 5; n++) await fetch(`http://${lb.endpoint}/`);
  for (const resource of [lb, instance]) {
    await eventually(async () => {
      const { latency_ms } = (await pointsOf(resource)).findLast(({ requests }) => requests > 0);
      expect(latency_ms).toBeGreaterThanOrEqual(200);
    });
  }
});

longTest(
  "a database's and a cache's CPU, memory and disk are recorded, and are priced",
  async () => {
    const database = await newDatabase(user, 'postgres');
    const cache = await user.post('/caches', { name: 'cache' }, WAIT);
    for (const resource of [database, cache]) {
      expect((await measured(resource, 'cpu_percent')).memory_bytes).toBeGreaterThan(MB / 2);
      await measured(resource, 'disk_bytes');
    }
    expect((await nowOf(database)).disk_bytes).toBeGreaterThan(10 * MB);
    const lines = await linesOf();
    expect(lines.map(({ resource_type }) => resource_type).sort()).toEqual(['cache', 'database']);
    for (const line of lines)
      expect(line.reserved_storage_gb_hours * line.reserved_cost).toBeGreaterThan(0);
  },
);

longTest(
  'a reservation is counted once through killed leaders, and what they did not measure is not made up',
  async () => {
    const instance = await launch(user, {
      cmd: ['sh', '-c', 'head -c 20m /dev/zero >/file; sleep 600'],
    });
    await measured(instance, 'cpu_percent');
    for (let n = 0; n < 3; n++) {
      await Promise.all(cloud.workers.map((worker) => worker.kill()));
      const killedAt = new Date().toISOString();
      await cloud.spawn('worker');
      await eventually(
        async () => (await measured(instance, 'cpu_percent')).measured_at > killedAt,
      );
    }
    const [{ hours, measuredHours, through }] = await cloud.sql(
      `SELECT sum(instance_hours) AS hours, sum(measured_hours) AS "measuredHours",
       (SELECT metered_through FROM usage_clock) AS through
     FROM usage_months WHERE resource_id = $1`,
      [instance.id],
    );
    expect(hours * HOUR_MS).toBeCloseTo(through - Date.parse(instance.created_at), -1);
    expect(measuredHours).toBeLessThan(hours - 1000 / HOUR_MS);
    expect((await measured(instance, 'disk_bytes')).disk_bytes / MB).toBeCloseTo(20, 0);
  },
);

longTest('minutes are dropped after a day, and half hours after 31', async () => {
  const instance = await launch(user);
  await measured(instance, 'cpu_percent');
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  await eventually(async () => (await nowOf(instance)) === undefined);
  const age = async (days) => {
    for (const table of ['usage_minutes', 'usage_half_hours']) {
      await cloud.sql(
        `UPDATE ${table} SET time = time - $2 * interval '1 day' WHERE resource_id = $1`,
        [instance.id, days],
      );
    }
    await cloud.sql(`UPDATE schedules SET next_at = now() WHERE kind = 'housekeeping'`);
  };
  const rowsIn = async (table) =>
    (await cloud.sql(`SELECT FROM ${table} WHERE resource_id = $1`, [instance.id])).length;
  await age(20);
  await eventually(async () => (await rowsIn('usage_minutes')) === 0);
  expect(await pointsOf(instance, `?hours=${21 * 24}`)).not.toEqual([]);
  expect(await pointsOf(instance, `?hours=${19 * 24}`)).toEqual([]);
  await age(12);
  await eventually(async () => (await rowsIn('usage_half_hours')) === 0);
});

longTest("a deleted tenant stays in the operator's report", async () => {
  const { id } = await user.post('/tenants', { name: 'Short-lived' });
  const owner = user.with({ 'X-Tenant-ID': id });
  const volume = await newVolume(owner);
  const isReported = async () =>
    (await cloud.operator.get('/admin/usage/report')).lines.some((it) => it.tenant_id === id);
  await eventually(isReported);
  await owner.delete(`/volumes/${volume.id}`, undefined, WAIT);
  await user.delete(`/tenants/${id}`);
  expect(await isReported()).toBe(true);
});
