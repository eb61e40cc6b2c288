// Every process is restarted in turn behind a balancer that repeats nothing, under load.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { freePort } from '#dist/apps/cli/src/local/index.js';
import { audit, diceOf, living, Tenant, totalsOf } from '../support/chaos/index.js';
import { Cloud, eventually, launch, shell, times } from '../support/index.js';

const ROUNDS = 2;
const SETBACKS = ['retry', 'dead', 'lease_lost', 'unrecorded'];
const cloud = new Cloud();

const balancerOf = (port, apiPorts) => `defaults
  mode http
  retries 0
  timeout connect 5s
  timeout client 1m
  timeout server 1m
listen api
  bind 127.0.0.1:${port}
  option httpchk GET /health/ready
  timeout check 10s
${apiPorts.map((it) => `  server api${it} 127.0.0.1:${it} check inter 250ms fall 1 rise 1\n`).join('')}`;

async function startBalancer(apiPorts) {
  const port = await freePort();
  const container = await cloud.docker.createContainer({
    Image: 'cloudyard/haproxy',
    Env: [`CONFIG=${balancerOf(port, apiPorts)}`],
    Cmd: ['sh', '-c', 'echo "$CONFIG" >/tmp/config; exec haproxy -db -f /tmp/config'],
    HostConfig: { NetworkMode: 'host' },
  });
  await container.start();
  const url = `http://127.0.0.1:${port}`;
  await eventually(async () => (await fetch(`${url}/health/ready`)).ok);
  return { url, container };
}

/** The next is not stopped until this one's successor is ready. */
async function restart(server) {
  const PORT = new URL(server.url).port;
  const exitCode = await server.kill('SIGTERM');
  const { url } = await cloud.spawn(server.role, { PORT });
  await eventually(async () => (await fetch(`${url}/health/ready`)).ok);
  await sleep(1000);
  return exitCode;
}

let balancer;
try {
  const roles = ['api', 'api', 'worker', 'worker', 'worker'];
  await cloud.start({ roles, images: ['redis'], env: { CLOUDYARD_SHUTDOWN_DELAY_SECONDS: '2' } });
  balancer = await startBalancer(living(cloud, 'api').map(({ url }) => new URL(url).port));
  const way = { urlsOf: () => [balancer.url], isPatient: false };
  const tenants = await times(
    3,
    async (n) => new Tenant(await cloud.newUser(), diceOf('rolling', n), way),
  );

  // One more tenant asks what only a worker can answer, and what an api holds open.
  const reader = (await cloud.newUser()).with({}, balancer.url);
  const instance = await launch(reader);
  const queue = await reader.post('/queues', { name: 'idle' });
  const asks = [
    async () =>
      expect((await shell(reader, instance, 'sleep 0.3; echo here')).stdout).toBe('here\n'),
    () => reader.get(`/instances/${instance.id}`),
    () => reader.get(`/queues/${queue.id}/messages?wait_seconds=5`),
  ];

  let isOver = false;
  let requests = 0;
  const failures = [];
  const keep = async (request, paceMs) => {
    for (; !isOver; requests++) {
      await request().catch((error) => failures.push(`${error.message} ${error.cause ?? ''}`));
      await sleep(paceMs);
    }
  };
  const load = [
    ...tenants.map((it) => keep(() => it.act(), 1000)),
    ...asks.map((it) => keep(it, 50)),
  ];
  const exitCodes = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const server of cloud.processes.filter(({ isAlive }) => isAlive)) {
      exitCodes.push(await restart(server));
    }
  }
  isOver = true;
  await Promise.all(load);

  await reader.delete(`/instances/${instance.id}`);
  await reader.delete('/vpcs/default');
  await eventually(() => audit(cloud, tenants, balancer.url), { withinMs: 120_000, everyMs: 1000 });
  const runs = cloud.processes.flatMap(({ logs }) =>
    logs.filter(({ msg }) => msg === 'reconciled'),
  );
  const failedJobs = runs.filter(({ outcome }) => SETBACKS.includes(outcome));
  const result = {
    restarts: exitCodes.length,
    uncleanExits: exitCodes.filter((code) => code !== 0).length,
    requests,
    changes: totalsOf(tenants).accepted,
    failures,
    handedBack: runs.filter(({ outcome }) => outcome === 'handed_back').length,
    failedJobs,
    errors: cloud.errorsLogged(),
  };
  console.log(process.argv.includes('--json') ? JSON.stringify(result) : result);
  if (result.uncleanExits + failures.length + failedJobs.length + result.errors.length > 0) {
    process.exitCode = 1;
  }
} finally {
  await balancer?.container.remove({ force: true });
  await cloud.stop();
}
