// Causes each default alert for real, with the default settings. It must arrive once, within a minute,
// and be followed by one message when its cause is mended.
import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { selfSigned } from '../support/acme.js';
import { newFlakyJob, newWebhook } from '../support/alerts.js';
import { makeBackupDue, newRecovery, nextBackup } from '../support/control-backups.js';
import { newJob, tick } from '../support/cron.js';
import { containerOf, newDatabase, runIn } from '../support/databases.js';
import { INGRESS_ENV, newDomain } from '../support/domains.js';
import { Endpoint, hold, reply } from '../support/endpoint.js';
import { Fleet, on } from '../support/fleet.js';
import { eventually, launch, shell, times, until, WAIT } from '../support/index.js';
import { refuseWrites } from '../support/pressure.js';
import { newGroup } from '../support/scaling.js';
import { SmallDiskCloud } from '../support/small-disk.js';
import { launchOn, newVolume } from '../support/storage.js';
import { addTarget, ask, launchServer, newBalancer } from '../support/traffic.js';

globalThis.expect = expect;

const LIMIT_SECONDS = 60;
const PATIENT = { withinMs: 240_000, everyMs: 250 };
/** Longer than any problem takes to raise an alert, so that a second one would show. */
const QUIET_MS = 45_000;
const ENV = { CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1' };
const SMALL = { instance_type: 'basic-1' };
const NO_WAIT = { Prefer: 'wait=0' };
const HEALTHY = { observed: { health: 'healthy' } };

const endpoint = new Endpoint();

/** It answers 500 for `/broken`, and exits at once for as long as `/tmp/crash` exists. */
const APP = {
  ...SMALL,
  image: 'cloudyard/haproxy',
  env: [
    `CONFIG=defaults
       mode http
       timeout client 1m
     frontend web
       bind :80
       http-request return status 500 if { path /broken }
       http-request return status 200`,
  ],
  cmd: [
    ...['sh', '-c'],
    `echo "$CONFIG" >/tmp/config; haproxy -db -f /tmp/config & trap exit TERM
     until [ -e /tmp/crash ]; do sleep 0.5; done; exit 1`,
  ],
};

async function balancedGroup(user, fields) {
  await user.post('/vpcs', { name: 'default' }, WAIT);
  const lb = await newBalancer(user);
  const group = await newGroup(user, {
    ...APP,
    load_balancer_id: lb.id,
    desired_count: 1,
    ...fields,
  });
  await until(user, `/lb/${lb.id}`, HEALTHY, PATIENT);
  return { lb, group };
}

/** Four requests a second, until the function that it returns is called. */
function visit({ endpoint: address }, path = '/') {
  const timer = setInterval(() => Promise.allSettled([ask(address, { path })]), 250).unref();
  return () => clearInterval(timer);
}

/**
 * Each is given a tenant of its own, and arranges a healthy resource. It resolves to the rule that is
 * expected, to what causes the fault, and to what mends it.
 */
const OF_TENANTS = {
  'an instance whose image does not exist': ({ user }) => ({
    rule: 'failed',
    cause: () => user.post('/instances', { name: 'web', image: 'cloudyard/absent', ...SMALL }),
    mend: () => user.delete('/instances/web'),
  }),

  'a target that fails its health check': async ({ user }) => {
    const server = await launchServer(user, 'web', SMALL);
    const lb = await newBalancer(user, { health_check: { path: '/health', interval_seconds: 2 } });
    await addTarget(user, lb, server);
    await until(user, `/lb/${lb.id}`, HEALTHY, PATIENT);
    const request = `printf 'GET /recover HTTP/1.0\\r\\n\\r\\n' | socat - TCP:127.0.0.1:80`;
    return {
      rule: 'degraded',
      cause: () => ask(lb.endpoint, { path: '/fall-ill' }),
      mend: () => shell(user, server, request),
    };
  },

  'a rollout of a version that exits': async ({ user }) => {
    const { group } = await balancedGroup(user);
    return {
      rule: 'rollout_halted',
      cause: () => group.change({ cmd: ['false'] }, NO_WAIT),
      mend: () => group.change({ cmd: APP.cmd }, NO_WAIT),
    };
  },

  'an instance in a crash loop': async ({ user }) => {
    const instance = await launch(user, { ...APP, restart_policy: 'always' });
    return {
      rule: 'crash_loop',
      cause: () => shell(user, instance, 'touch /tmp/crash'),
      mend: () => user.post(`/instances/${instance.id}/stop`),
    };
  },

  "a group's only member in a crash loop, behind a balancer with visitors": async ({ user }) => {
    const { lb, group } = await balancedGroup(user, { unready_timeout_seconds: 600 });
    const [member] = await group.members();
    visit(lb);
    return {
      rule: 'crash_loop',
      cause: () => shell(user, { id: member.instance_id }, 'touch /tmp/crash'),
      mend: () => group.change({ env: [...APP.env, 'FIXED=1'] }, NO_WAIT),
    };
  },

  'a cron job whose target answers 500': async ({ cloud, user }) => {
    const job = await newFlakyJob(cloud, user, endpoint);
    return { rule: 'job_failed', cause: job.fail, mend: job.succeed };
  },

  'a cron job that misses a run, since the last has not ended': async ({ cloud, user }) => {
    const target = endpoint.route(hold);
    const job = await newJob(user, target, { timeout_seconds: 300 });
    await tick(cloud, job);
    const [{ response }] = await target.received(1);
    return {
      rule: 'job_failed',
      cause: () => tick(cloud, job),
      async mend() {
        target.answer = reply(200);
        response.end();
        await eventually(async () => (await user.get(`/cron/jobs/${job.id}/runs`)).length === 2);
        await tick(cloud, job);
      },
    };
  },

  'a one-off job that exits with 1': async ({ user }) => {
    const group = await newGroup(user, SMALL);
    return {
      rule: 'job_failed',
      cause: () => group.run(['false']),
      mend: () => group.run(['true']),
    };
  },

  'a volume that is 88% full': async ({ user }) => {
    const instance = await launchOn(user, await newVolume(user), SMALL);
    return {
      rule: 'disk_nearly_full',
      cause: () => shell(user, instance, 'fallocate -l 900M /data/filler'),
      mend: () => shell(user, instance, 'rm /data/filler'),
    };
  },

  "an instance's own files at 88% of its type's disk": async ({ user }) => {
    const instance = await launch(user, SMALL);
    return {
      rule: 'disk_nearly_full',
      cause: () => shell(user, instance, 'fallocate -l 7200M /filler'),
      mend: () => shell(user, instance, 'rm /filler'),
    };
  },

  'a database whose disk is full': async ({ cloud, user }) => {
    const container = await containerOf(cloud, user, await newDatabase(user, 'postgres'));
    const inData = (script) => runIn(container, `. /etc/cloudyard/plan; cd $DATA; ${script}`);
    return {
      rule: 'disk_nearly_full',
      cause: () =>
        inData('fallocate -l $(($(df -B1 --output=avail . | tail -n 1) - 20000000)) filler'),
      mend: () => inData('rm filler'),
    };
  },

  'a certificate with 5 days left': async ({ user }) => {
    const domain = await newDomain(user, 'shop.localhost', (await balancedGroup(user)).lb);
    const upload = (days) => {
      const { certificate, private_key } = selfSigned('DNS:shop.localhost', { days });
      return user.put(`/domains/${domain.id}/certificate`, { certificate, private_key });
    };
    return { rule: 'certificate_expiring', cause: () => upload(5), mend: () => upload(90) };
  },

  'a page that answers 500': async ({ user }) => {
    const { lb } = await balancedGroup(user);
    let stop;
    visit(lb);
    return {
      rule: 'server_errors',
      cause: () => (stop = visit(lb, '/broken')),
      mend: () => stop(),
    };
  },

  "a blob store that refuses a database's backup": async ({ cloud, user }) => {
    const database = await newDatabase(user, 'postgres', { backup_schedule: '0 3 * * *' });
    await user.post(`${database.path}/snapshots`, {}, WAIT);
    let allowWrites;
    return {
      rule: 'backup_failed',
      async cause() {
        allowWrites = refuseWrites(cloud);
        // Its scheduled time comes now.
        const due = 'UPDATE replica_sets SET next_backup_at = now() WHERE tenant_id = $1';
        await cloud.sql(due, [user.tenantId]);
        await cloud.sql("UPDATE job_executions SET due_at = now() WHERE kind = 'backups'");
      },
      mend: () => allowWrites(),
    };
  },
};

const secondsSince = (ms) => Math.round((performance.now() - ms) / 1000);

/** @param webhooks must each be told of the fault once, and of nothing else. */
async function measure(fault, { rule, cause, mend }, ...webhooks) {
  const before = webhooks.map((it) => it.messages().length);
  const toldOf = () =>
    webhooks.map((it, at) =>
      it
        .messages()
        .slice(before[at])
        .map(({ event, alert }) => `${event} ${alert.rule}`),
    );
  const timeOf = async (act, event) => {
    const startedMs = performance.now();
    await act();
    const hasCome = () => toldOf().every((told) => told.includes(`${event} ${rule}`));
    const [{ status }] = await Promise.allSettled([eventually(hasCome, PATIENT)]);
    const seconds = status === 'fulfilled' ? secondsSince(startedMs) : 'never';
    await sleep(QUIET_MS);
    return seconds;
  };
  const arrived_s = await timeOf(cause, 'opened');
  const cleared_s = await timeOf(mend, 'resolved');
  const isOnce = toldOf().every((told) => told.join() === `opened ${rule},resolved ${rule}`);
  if (!isOnce)
    console.error(
      fault,
      webhooks.map((it) => it.messages().map(({ text }) => text)),
    );
  return {
    fault,
    rule,
    arrived_s,
    cleared_s,
    once: isOnce,
    met: isOnce && arrived_s <= LIMIT_SECONDS,
  };
}

async function tenantOf(cloud) {
  const user = await cloud.newUser();
  return { cloud, user, webhook: await newWebhook(user, endpoint) };
}

async function onOneHost() {
  const recovery = await newRecovery();
  const cloud = new SmallDiskCloud();
  try {
    await cloud.start({
      images: ['postgres17'],
      env: { ...ENV, ...INGRESS_ENV, ...recovery.settings },
    });
    const operators = await newWebhook(cloud.operator, endpoint, '/admin/alerts');
    const arranged = [];
    for (const [fault, arrange] of Object.entries(OF_TENANTS)) {
      const tenant = await tenantOf(cloud);
      arranged.push([fault, await arrange(tenant), tenant.webhook]);
    }
    await nextBackup(cloud);
    const { store } = recovery;
    const controlBackup = {
      rule: 'backup_failed',
      cause() {
        renameSync(store, `${store}.away`);
        writeFileSync(store, '');
        return makeBackupDue(cloud);
      },
      mend() {
        rmSync(store);
        renameSync(`${store}.away`, store);
      },
    };
    arranged.push([
      'a store that refuses the backup of the control database',
      controlBackup,
      operators,
    ]);
    const results = await Promise.all(arranged.map((it) => measure(...it)));

    const leftMb = Number(cloud.env.CLOUDYARD_DISK_RESERVE_MB) * 0.75;
    const hostDisk = {
      rule: 'disk_nearly_full',
      cause: () =>
        execFileSync('fallocate', [
          '-l',
          `${cloud.freeMb - leftMb}M`,
          cloud.disk.file('other-files'),
        ]),
      mend: () => cloud.giveBack(),
    };
    results.push(await measure("a host's disk that is nearly full", hostDisk, operators));

    const { user, webhook } = await tenantOf(cloud);
    await launch(user, SMALL);
    const engine = {
      rule: 'host_lost',
      cause: () => cloud.engine.stop(),
      mend: () => cloud.engine.start(),
    };
    results.push(await measure("the only host's engine, stopped", engine, operators, webhook));
    return { results, errors: cloud.errorsLogged() };
  } finally {
    await cloud.stop();
  }
}

async function onThreeHosts() {
  const fleet = new Fleet();
  try {
    await fleet.start({ env: ENV });
    await fleet.grow();
    const machine = fleet.machines.at(-1);
    const { user, webhook } = await tenantOf(fleet.cloud);
    await fleet.only(machine, () => balancedGroup(user, { desired_count: 2 }));
    await times(3, () => launch(user, { ...SMALL, ...on(machine) }));
    const operators = await newWebhook(fleet.operator, endpoint, '/admin/alerts');
    const loss = { rule: 'host_lost', cause: () => machine.kill(), mend: () => machine.boot() };
    const fault = 'one of three hosts, killed with 3 instances, a group and its balancer';
    return {
      results: [await measure(fault, loss, operators, webhook)],
      errors: fleet.cloud.errorsLogged(),
    };
  } finally {
    await fleet.stop();
  }
}

const PARTS = { 'one-host': onOneHost, 'three-hosts': onThreeHosts };
const named = Object.keys(PARTS).filter((name) => process.argv.includes(name));
const [results, errors] = [[], []];
await endpoint.start('127.0.0.1');
try {
  for (const name of named.length > 0 ? named : Object.keys(PARTS)) {
    const part = await PARTS[name]();
    results.push(...part.results);
    errors.push(...part.errors);
  }
} finally {
  endpoint.stop();
}
if (process.argv.includes('--json')) console.log(JSON.stringify({ results, errors }));
else {
  console.log({ errors });
  console.table(results);
}
if (results.some(({ met }) => !met) || errors.length > 0) process.exitCode = 1;
