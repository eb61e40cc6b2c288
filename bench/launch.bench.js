// Request to RUNNING, against a bare dockerode create and start of a like container on the same
// network. The two take turns within one run, and their medians are compared.
import { cpus } from 'node:os';
import { Cloud, TOOLBOX } from '../test/support/cloud.js';
import { eventually, times } from '../test/support/wait.js';

const TARGET_RATIO = 1.25;
const CASES = [
  { atOnce: 1, rounds: 21 },
  { atOnce: 20, rounds: 7 },
];

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function timed(work) {
  const startedMs = performance.now();
  const result = await work();
  return [performance.now() - startedMs, result];
}

async function bare(cloud, vpc, count) {
  const [ms, containers] = await timed(() =>
    times(count, async () => {
      const HostConfig = { NetworkMode: vpc.network_id };
      const container = await cloud.docker.createContainer({ Image: TOOLBOX, HostConfig });
      await container.start();
      return container;
    }),
  );
  await Promise.all(containers.map((container) => container.remove({ force: true })));
  return ms;
}

async function throughCloudyard(cloud, vpc, count) {
  const { url, headers } = cloud.operator;
  const [ms, instances] = await timed(() =>
    times(count, async (n) => {
      const response = await fetch(`${url}/instances`, {
        method: 'POST',
        headers: { ...headers, Prefer: 'wait=120' },
        body: JSON.stringify({ name: `n${n}`, image: TOOLBOX, vpc_id: vpc.id }),
      });
      const answer = await response.json();
      if (answer.data?.status !== 'RUNNING') throw new Error(JSON.stringify(answer));
      return answer.data;
    }),
  );
  await Promise.all(instances.map(({ id }) => cloud.operator.delete(`/instances/${id}`)));
  await eventually(async () => (await cloud.operator.get('/instances')).length === 0);
  return ms;
}

async function compare(cloud, vpc, { atOnce, rounds }) {
  const samples = new Map([bare, throughCloudyard].map((way) => [way, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const way of round % 2 ? [bare, throughCloudyard] : [throughCloudyard, bare]) {
      const ms = await way(cloud, vpc, atOnce);
      // The first round warms both up.
      if (round > 0) samples.get(way).push(ms);
    }
  }
  const [bareMs, cloudyardMs] = [...samples.values()].map(median);
  return {
    at_once: atOnce,
    rounds,
    bare_ms: Math.round(bareMs),
    cloudyard_ms: Math.round(cloudyardMs),
    ratio: Number((cloudyardMs / bareMs).toFixed(3)),
    met: cloudyardMs / bareMs <= TARGET_RATIO,
  };
}

const cloud = new Cloud();
try {
  await cloud.start({ roles: ['api', 'worker'] });
  const { tenant_id: tenantId } = await cloud.operator.get('/auth/me');
  await cloud.setQuota({ tenantId }, { max_instances: 20 });
  const vpc = await cloud.operator.post('/vpcs', { name: 'bench' });
  const results = [];
  for (const each of CASES) results.push(await compare(cloud, vpc, each));

  const machine = { cores: cpus().length, docker: (await cloud.docker.version()).Version };
  if (process.argv.includes('--json')) {
    console.log(JSON.stringify({ target_ratio: TARGET_RATIO, ...machine, results }));
  } else {
    console.log(`${machine.cores} cores, Docker ${machine.docker}; the target is ${TARGET_RATIO}`);
    console.table(results);
  }
} finally {
  await cloud.stop();
}
