// What watching an idle estate costs: the whole machine's CPU time with a worker, and with none.
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, launch, times, WAIT } from '../test/support/index.js';
import { percentOfCore } from './machine-cpu.js';
import { benchmark, median, rounded } from './measure.js';

/** Each estate is the one before it and these tenants. A tenant may have only 20 balancers. */
const ESTATES = [
  { name: 'small', mostPercent: 10, tenants: [{ instances: 20, balancers: 5, databases: 3 }] },
  {
    name: 'large',
    mostPercent: 25,
    tenants: [
      { instances: 90, balancers: 13, databases: 0 },
      { instances: 90, balancers: 12, databases: 0 },
    ],
  },
];
const ROUNDS = 3;
/** Each host is surveyed once a minute, so a round with a worker holds one whole survey. */
const ROUND_SECONDS = { with: 60, without: 20 };
/** For a new leader's check of every resource, which is not idle work. */
const SETTLE_SECONDS = 10;
const LAUNCHES_AT_ONCE = 10;

/** Resolves to the new tenant's client. Each instance is a target of one balancer. */
async function addTenant(cloud, { instances, balancers, databases }) {
  const user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 1000, max_vcpus: 1000, max_memory_mb: 1_000_000 });
  const { id: vpc_id } = await user.post('/vpcs', { name: 'estate' }, WAIT);
  const readiness_check = { type: 'http', port: 80, path: '/' };
  const fields = { vpc_id, instance_type: 'basic-1', readiness_check };
  const launched = [];
  while (launched.length < instances) {
    launched.push(...(await times(LAUNCHES_AT_ONCE, () => launch(user, fields))));
  }
  for (let n = 0; n < balancers; n++) {
    const { id } = await user.post(
      '/lb',
      { name: `lb-${n}`, vpc_id, port: 80, host_port: 0 },
      WAIT,
    );
    for (const instance of launched.filter((_, at) => at % balancers === n)) {
      await user.post(`/lb/${id}/targets`, { instance_id: instance.id, port: 80 });
    }
  }
  for (let n = 0; n < databases; n++) {
    const request = { name: `db-${n}`, engine: 'postgres', vpc_id, allocated_storage: 1 };
    const { id } = await user.post('/databases', request, WAIT);
    await user.post(`/databases/${id}/replicas`, { name: `db-${n}-replica` }, WAIT);
  }
  return user;
}

async function untilIdle(cloud, users) {
  const paths = ['/instances', '/lb', '/databases'];
  const options = { withinMs: 120_000, everyMs: 1000 };
  await eventually(async () => {
    const all = await Promise.all(
      users.flatMap((user) => paths.map((path) => user.get(`${path}?limit=200`))),
    );
    return all.flat().every(({ observed }) => observed.health === 'healthy');
  }, options);
  await sleep(SETTLE_SECONDS * 1000);
  const due = 'SELECT FROM job_executions WHERE due_at <= now()';
  await eventually(async () => (await cloud.sql(due)).length === 0, options);
}

async function leasesOfEstate(cloud) {
  const [{ count }] = await cloud.sql(
    `SELECT sum(fencing_token)::integer AS count FROM job_executions
     WHERE kind IN ('instance', 'lb', 'replica-set', 'database')`,
  );
  return count;
}

async function measure(cloud, users) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    await untilIdle(cloud, users);
    const leasesBefore = await leasesOfEstate(cloud);
    const watched = await percentOfCore('With a worker', ROUND_SECONDS.with);
    const leases = (await leasesOfEstate(cloud)) - leasesBefore;
    await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
    await sleep(2000);
    const unwatched = await percentOfCore('With none', ROUND_SECONDS.without);
    rounds.push({ watched, leases, unwatched });
    await cloud.spawn('worker');
  }
  const medianOf = (valueOf) => rounded(median(rounds.map(valueOf)));
  return {
    no_worker_percent: medianOf(({ unwatched }) => unwatched),
    worker_percent: medianOf(({ watched }) => watched),
    added_percent: medianOf(({ watched, unwatched }) => watched - unwatched),
    leases: medianOf(({ leases }) => leases),
  };
}

await benchmark(
  { rounds: ROUNDS },
  async (cloud) => {
    const named = ESTATES.filter(({ name }) => process.argv.includes(name));
    const measured = named.length > 0 ? named : ESTATES;
    const users = [];
    const results = [];
    for (const estate of ESTATES.slice(0, ESTATES.indexOf(measured.at(-1)) + 1)) {
      for (const tenant of estate.tenants) users.push(await addTenant(cloud, tenant));
      if (!measured.includes(estate)) continue;
      const figures = await measure(cloud, users);
      const met = figures.added_percent <= estate.mostPercent;
      results.push({ estate: estate.name, ...figures, most_percent: estate.mostPercent, met });
    }
    return results;
  },
  { images: ['postgres17'] },
);
