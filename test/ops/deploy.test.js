import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { run } from '#dist/apps/cli/src/local/programs.js';
import { DRAIN_SECONDS, readConfiguration } from '#platform';
import { Client, eventually, longTest, useCloud } from '../support/index.js';
import { ALERTS, metricOf, metricsIn, PANEL_QUERIES } from '../support/monitoring.js';

/** The Docker client reads these itself. */
// Libraries read these.
const DOCKER_TLS = ['DOCKER_CERT_PATH', 'DOCKER_TLS_VERIFY'];
const TRACING = ['OTEL_EXPORTER_OTLP_HEADERS', 'OTEL_TRACES_SAMPLER', 'OTEL_TRACES_SAMPLER_ARG'];

const DISCOVERY_TOKEN = 'token-for-discovery';
const SLOW_READS = 'cloudyard_database_slow_queries_total{statement="select",table="secrets"}';

const cloud = useCloud({ docker: false, env: { CLOUDYARD_DISCOVERY_TOKEN: DISCOVERY_TOKEN } });

const text = (file) => readFileSync(file, 'utf8');
const textsIn = (folder) => readdirSync(folder).map((file) => text(join(folder, file)));
const notIn = (known, names) => [...new Set(names)].filter((name) => !known.includes(name));

const { services } = parse(text('docker-compose.yml'), { merge: true });
const manifests = textsIn('deploy/kubernetes').flatMap((file) =>
  parseAllDocuments(file).map((document) => document.toJS()),
);
const pods = manifests.map(({ spec }) => spec?.template?.spec).filter(Boolean);

/** Offered every name in the settings' source, a role keeps those that it reads. */
function settingsOf(ROLE) {
  const names = text('libs/platform/config/settings.ts').match(/\b[A-Z][A-Z\d_]+\b/g);
  const blanks = Object.fromEntries(names.map((name) => [name, '']));
  return Object.keys(readConfiguration({ ...blanks, ...cloud.env, ROLE }).settings);
}

async function exportedMetrics() {
  const page = await (await fetch(`${cloud.api.url}/metrics`)).text();
  return [...page.matchAll(/^# TYPE (\S+) (\S+)$/gm)].flatMap(([, name, type]) =>
    type === 'histogram' ? ['bucket', 'count', 'sum'].map((part) => `${name}_${part}`) : name,
  );
}

test('every query of the dashboard and the alerts names only metrics that a server exports', async () => {
  const exported = await exportedMetrics();
  const alertQueries = ALERTS.map(({ expr }) => expr);
  const nameless = [...PANEL_QUERIES, ...alertQueries].filter((it) => metricsIn(it).length === 0);
  expect(nameless).toEqual([]);
  expect(notIn(exported, PANEL_QUERIES.flatMap(metricsIn))).toEqual([]);
  // Prometheus makes `up` itself, and nothing else can tell of a server that is gone.
  expect(notIn([...exported, 'up'], alertQueries.flatMap(metricsIn))).toEqual([]);
});

test("the control database's slow queries and table sizes are exported", async () => {
  const slowBefore = (await metricOf(cloud.api, SLOW_READS)) ?? 0;
  const holder = cloud.sql('DO $$ BEGIN LOCK secrets; PERFORM pg_sleep(1.5); END $$');
  const isLocked = `SELECT FROM pg_locks WHERE relation = 'secrets'::regclass AND granted`;
  await eventually(async () => (await cloud.sql(isLocked)).length > 0);
  await Promise.all([cloud.operator.get('/secrets'), holder]);
  expect(await metricOf(cloud.api, SLOW_READS)).toBeGreaterThan(slowBefore);
  expect(cloud.api.logs).toContainEqual(
    expect.objectContaining({
      msg: 'slow query',
      sql: expect.stringMatching(/^SELECT .*secrets/i),
    }),
  );

  const [{ bytes }] = await cloud.sql(`SELECT pg_total_relation_size('secrets')::int AS bytes`);
  expect(await metricOf(cloud.api, 'cloudyard_database_table_bytes{table="secrets"}')).toBe(bytes);
});

test("only the discovery token lists every tenant's exporters, and never inside a VPC", async () => {
  const statusWith = async (token, headers) =>
    (
      await new Client(cloud.api.url).try.get('/metrics/database-exporters', undefined, {
        ...(token && { Authorization: `Bearer ${token}` }),
        ...headers,
      })
    ).status;
  expect(await statusWith(DISCOVERY_TOKEN)).toBe(200);
  expect(await statusWith()).toBe(401);
  expect(await statusWith(`${DISCOVERY_TOKEN}x`)).toBe(401);
  expect(await statusWith(DISCOVERY_TOKEN, { Host: '169.254.80.1' })).toBe(403);
});

test('every alert has a section in the runbook, and a test in which it fires', () => {
  const names = ALERTS.map(({ alert }) => alert);
  expect(text('docs/operating/alerts.md').match(/(?<=^## ).*/gm)).toEqual(names);
  const fired = parse(text('deploy/prometheus/alerts.test.yml'))
    .tests.flatMap(({ alert_rule_test }) => alert_rule_test)
    .filter(({ exp_alerts }) => exp_alerts.length > 0)
    .map(({ alertname }) => alertname);
  expect(notIn(fired, names)).toEqual([]);
});

longTest('promtool accepts the configuration, and the rules pass their tests', async () => {
  const promtool = (...args) => run(['promtool', ...args], { cwd: 'deploy/prometheus' });
  expect(await promtool('check', 'config', 'prometheus.yml')).toContain(
    `SUCCESS: ${ALERTS.length} rules found`,
  );
  expect(await promtool('test', 'rules', 'alerts.test.yml')).toContain('SUCCESS');
});

test('the Compose file and the Kubernetes manifests name only settings that exist', () => {
  const ours = Object.values(services).filter(({ image }) => image.startsWith('cloudyard'));
  const { configMapGenerator } = manifests.find(({ kind }) => kind === 'Kustomization');
  const named = [
    ...ours.flatMap(({ environment }) => Object.keys(environment)),
    ...pods.flatMap(({ containers: [{ env }] }) => env.map(({ name }) => name)),
    ...configMapGenerator.flatMap(({ literals }) => literals.map((it) => it.split('=')[0])),
  ];
  const known = [...settingsOf('worker'), ...DOCKER_TLS, ...TRACING, 'CONDA_CHANNEL_ALIAS'];
  expect(notIn(known, named)).toEqual([]);
});

test("Compose passes the api each of its settings, and nothing of a worker's", () => {
  const { environment, env_file, volumes } = services.api;
  expect(Object.keys(environment).sort()).toEqual([...settingsOf('api'), ...TRACING].sort());
  expect(env_file).toBeUndefined();
  expect(volumes.join()).not.toContain('docker.sock');
});

test('a server is given the time that it needs to drain', () => {
  for (const { stop_grace_period } of [services.api, services.worker]) {
    expect(parseInt(stop_grace_period)).toBeGreaterThan(DRAIN_SECONDS);
  }
  const servers = pods.filter(({ containers }) => containers[0].readinessProbe);
  expect(servers).toHaveLength(2);
  for (const { containers, terminationGracePeriodSeconds } of servers) {
    const delay = containers[0].env.find(({ name }) => name === 'CLOUDYARD_SHUTDOWN_DELAY_SECONDS');
    const needed = DRAIN_SECONDS + Number(delay?.value ?? 0);
    expect(terminationGracePeriodSeconds).toBeGreaterThan(needed);
  }
});
