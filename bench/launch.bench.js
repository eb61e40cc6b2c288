// Request to RUNNING, against a bare dockerode create and start of a like container on the same
// network. The two take turns within one run, and their medians are compared.
import { TOOLBOX } from '../test/support/cloud.js';
import { eventually, times } from '../test/support/wait.js';
import { benchmark, inTurns, median, timed } from './measure.js';

const TARGET_RATIO = 1.25;
const CASES = [
  { atOnce: 1, rounds: 21 },
  { atOnce: 20, rounds: 7 },
];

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
  const ways = [bare, throughCloudyard].map((way) => () => way(cloud, vpc, atOnce));
  const [bareMs, cloudyardMs] = (await inTurns(rounds, ways)).map(median);
  return {
    at_once: atOnce,
    rounds,
    bare_ms: Math.round(bareMs),
    cloudyard_ms: Math.round(cloudyardMs),
    ratio: Number((cloudyardMs / bareMs).toFixed(3)),
    met: cloudyardMs / bareMs <= TARGET_RATIO,
  };
}

await benchmark({ target_ratio: TARGET_RATIO }, async (cloud) => {
  const { tenant_id: tenantId } = await cloud.operator.get('/auth/me');
  await cloud.setQuota({ tenantId }, { max_instances: 20 });
  const vpc = await cloud.operator.post('/vpcs', { name: 'bench' });
  const results = [];
  for (const each of CASES) results.push(await compare(cloud, vpc, each));
  return results;
});
