// One tenant's launch on an idle engine, and the same while another has a thousand launches queued.
import { eventually, launch, times, TOOLBOX } from '../test/support/index.js';
import { QuickClient } from '../test/support/quick-client.js';
import { benchmark, median, rounded, timed } from './measure.js';

const TARGETS = { queued: 1000, most_ratio: 3 };
const ROUNDS = 15;
const CLIENTS = 5;
const ROOMY = { max_instances: 10_000, max_vcpus: 10_000, max_memory_mb: 10_000_000 };

async function timeLaunch(user) {
  const [ms, instance] = await timed(() => launch(user));
  if (instance.status !== 'RUNNING') throw new Error(`Not launched: ${instance.status_reason}`);
  await user.delete(`/instances/${instance.id}`);
  await eventually(async () => (await user.get('/instances')).length === 0);
  return ms;
}

async function measure(cloud) {
  const modest = await cloud.newUser();
  const greedy = await cloud.newUser();
  await cloud.setQuota(greedy, ROOMY);
  await timeLaunch(modest);
  const usual = [];
  while (usual.length < ROUNDS) usual.push(await timeLaunch(modest));

  const client = new QuickClient(greedy);
  const count = async (status) => {
    const sql = 'SELECT count(*)::integer FROM instances WHERE tenant_id = $1 AND status = $2';
    return (await cloud.sql(sql, [greedy.tenantId, status]))[0].count;
  };
  let asked = 0;
  /** With some to spare for those that start meanwhile. */
  const fillQueue = async () => {
    for (let lacking; (lacking = TARGETS.queued + 20 - (await count('STARTING'))) > 5;) {
      await times(CLIENTS, async () => {
        while (lacking-- > 0)
          await client.call('POST', '/instances', { name: `n${asked++}`, image: TOOLBOX });
      });
    }
  };
  const crowded = [];
  while (crowded.length < ROUNDS) {
    await fillQueue();
    crowded.push(await timeLaunch(modest));
  }
  await client.close();

  const ratio = median(crowded) / median(usual);
  return [
    {
      usual_ms: Math.round(median(usual)),
      crowded_ms: Math.round(median(crowded)),
      worst_ms: Math.round(Math.max(...crowded)),
      others_started: await count('RUNNING'),
      ratio: rounded(ratio),
      met: ratio <= TARGETS.most_ratio,
    },
  ];
}

await benchmark(TARGETS, measure);
