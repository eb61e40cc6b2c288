// Builds the Dockerfile and runs docker-compose.yml, on stand-ins for the base images.
import { appendFileSync, readFileSync } from 'node:fs';
import { expect } from 'expect';
import { parse } from 'yaml';
import { OwnEngine, systemImageNames } from '#dist/apps/cli/src/local/index.js';
import { connectDocker } from '#drivers';
import { invoke, newFunction } from '../support/functions.js';
import { Client, eventually, launch, page, scratch, shell } from '../support/index.js';
import { ALERTS, PANEL_QUERIES } from '../support/monitoring.js';
import { isSandboxed } from '../support/sandbox.js';
import { Project } from './deploy/project.js';
import { buildStandIns } from './deploy/stand-ins.js';

const API = 'http://127.0.0.1:8080';
const PROMETHEUS = 'http://127.0.0.1:9090/api/v1';
const WORKERS = 3;
const PATIENTLY = { withinMs: 10 * 60_000, everyMs: 1000 };
const SOON = { withinMs: 120_000, everyMs: 1000 };

if (!isSandboxed) throw new Error('This needs root on Debian, for an engine of its own.');

const engine = new OwnEngine(scratch('engine'));
const seconds = {};
let project, operator, web;

async function step(name, body) {
  const startedMs = performance.now();
  await body();
  seconds[name] = Math.round((performance.now() - startedMs) / 1000);
  console.error(`ok  ${name} (${seconds[name]} s)`);
}

const up = (...services) =>
  project.compose('up', '--detach', `--scale=worker=${WORKERS}`, ...services);
const servers = async () => [
  ...(await project.inspect('api')),
  ...(await project.inspect('worker')),
];

const allHealthy = () =>
  eventually(async () => {
    const health = (await servers()).map(({ State }) => State.Health.Status);
    expect(health).toEqual(Array(1 + WORKERS).fill('healthy'));
  }, SOON);

async function prometheus(path, query) {
  const answer = await (await fetch(`${PROMETHEUS}/${path}?${new URLSearchParams(query)}`)).json();
  expect(answer).toMatchObject({ status: 'success' });
  return answer.data;
}

async function refuseWithoutSecrets() {
  await expect(up()).rejects.toThrow('run sh deploy/make-env.sh');
  await project.makeEnv();
  const { env } = project;
  await expect(project.makeEnv()).rejects.toThrow('.env exists');
  expect(project.env).toEqual(env);
  // One setting of every role, and one of workers.
  const settings = 'CLOUDYARD_RATE_LIMIT=0\nCLOUDYARD_PUBLIC_HOST=localhost\n';
  appendFileSync(project.folder.file('.env'), settings);
  operator = new Client(API, undefined, { 'X-API-Key': env.CLOUDYARD_OPERATOR_KEY });
}

async function buildSystemImages() {
  await eventually(
    async () => (await project.inspect('images'))[0].State.Status === 'exited',
    PATIENTLY,
  );
  expect((await project.inspect('images'))[0].State.ExitCode).toBe(0);
  // The function that a later step runs must wait for its image.
  await eventually(async () => {
    const tags = (await project.docker.listImages()).flatMap(({ RepoTags }) => RepoTags);
    const built = systemImageNames().filter((name) => tags.includes(`cloudyard/${name}:latest`));
    expect(built).toEqual(['disks', 'haproxy', 'toolbox']);
  }, PATIENTLY);
}

async function launchAndCall() {
  web = await launch(operator, { name: 'web', ports: '8081:80' });
  expect(web).toMatchObject({ status: 'RUNNING', endpoints: [{ host: 'localhost' }] });
  expect(await page(web)).toContain('Hello from web');
  await eventually(async () => {
    const { stdout } = await shell(operator, web, 'curl -sm 5 $CLOUDYARD_API_URL/health');
    expect(stdout).toContain('UP');
  }, SOON);
}

/** The api stores the code, and a worker runs it under a script from libs/drivers. */
async function runFunction() {
  const code = { 'index.js': 'exports.handler = async ({ a, b }) => a + b;' };
  const answer = await invoke(operator, await newFunction(operator, code), { a: 1, b: 2 });
  expect(answer).toMatchObject({ status: 'SUCCESS', result: 3 });
}

async function checkConfinement() {
  for (const service of ['postgres', 'redis', 'api', 'worker', 'prometheus']) {
    const containers = await project.inspect(service);
    expect(containers).toHaveLength(service === 'worker' ? WORKERS : 1);
    for (const { State, NetworkSettings } of containers) {
      const status = readFileSync(`/proc/${State.Pid}/status`, 'utf8');
      expect(status).toMatch(/^Uid:(\t[1-9]\d*){4}$/m);
      expect(status).toMatch(/^CapBnd:\t0+$/m);
      expect(readFileSync(`/proc/${State.Pid}/mounts`, 'utf8')).toMatch(/^\S+ \/ \S+ ro,/m);
      const bindings = Object.values(NetworkSettings.Ports).flatMap((it) => it ?? []);
      expect(bindings.filter(({ HostIp }) => HostIp !== '127.0.0.1')).toEqual([]);
    }
  }
  const [{ Config, Mounts }] = await project.inspect('api');
  expect(Config.Env).toContain('CLOUDYARD_RATE_LIMIT=0');
  expect(Config.Env.join()).not.toContain(project.env.CLOUDYARD_WORKER_KEY);
  expect(Mounts.map(({ Destination }) => Destination)).toEqual(['/var/lib/cloudyard']);
}

async function scrape() {
  await eventually(async () => {
    const { activeTargets } = await prometheus('targets');
    expect(activeTargets.map(({ labels, health }) => `${labels.job} ${health}`).sort()).toEqual([
      'cloudyard-api up',
      ...Array(WORKERS).fill('cloudyard-worker up'),
    ]);
    const { groups } = await prometheus('rules');
    const rules = groups.flatMap(({ rules }) => rules);
    expect(rules.map(({ health }) => health)).toEqual(ALERTS.map(() => 'ok'));
    // A small machine may well be nearly full.
    const raised = rules.filter(({ state }) => state !== 'inactive');
    expect(raised.filter(({ name }) => name !== 'CloudyardHostNearlyFull')).toEqual([]);
  }, SOON);
  for (const query of PANEL_QUERIES) {
    await prometheus('query', { query: query.replaceAll('$__rate_interval', '1m') });
  }
}

async function stopAndStart() {
  await project.compose('stop', 'api', 'worker');
  expect((await servers()).map(({ State }) => State.ExitCode)).toEqual(Array(1 + WORKERS).fill(0));
  expect(await project.compose('logs', 'api', 'worker')).not.toMatch(/"level":"(error|fatal)"/);
  await project.compose('--profile=monitoring', 'down');
  expect(await page(web)).toContain('Hello from web');
  await up();
  await allHealthy();
  expect(await shell(operator, web, 'hostname')).toMatchObject({ stdout: 'web\n' });
}

try {
  await engine.start();
  project = new Project(engine.host, await connectDocker(engine.host));
  const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
  await step('Compose refuses to start until .env is made', refuseWithoutSecrets);
  await step('the stand-ins are built', () => buildStandIns(project.docker, services));
  await step('the image is built, and the services start', up);
  await step('the api and three workers are healthy', allHealthy);
  await step('Prometheus starts', () => project.compose('up', '--detach', 'prometheus'));
  await step(
    'workers build the system images that every host needs, and no other',
    buildSystemImages,
  );
  await step('an instance answers, and reaches the api', launchAndCall);
  await step('a worker runs a function that the api stored', runFunction);
  await step('no service is root, or open beyond loopback', checkConfinement);
  await step('Prometheus scrapes every server, and runs every query', scrape);
  await step('the servers drain, and come back to their instance', stopAndStart);
  if (process.argv.includes('--json')) console.log(JSON.stringify({ seconds }));
} catch (error) {
  console.error(error);
  process.exitCode = 1;
  if (operator) console.error(await project.compose('--profile=monitoring', 'logs', '--tail=15'));
} finally {
  await engine.stop();
}
