import { DEFAULT_SETTINGS, decideGroupSize, readManifest, SETTLED_REPLICA } from '#scaling';
import { eventually, times } from '../../test/support/index.js';
import { newQueue } from '../../test/support/queues.js';
import { cpu, external, manifestOf, newGroup } from '../../test/support/scaling.js';
import { median, timed } from '../measure.js';

const TENANTS = 10;
const GROUPS_EACH = 100;
const GROUPS = TENANTS * GROUPS_EACH;
const MEMBERS_EACH = 10;
const PASSES = 31;
const LIMIT_MS = 1000;

const specOf = (name) => ({
  minReplicas: 0,
  maxReplicas: 2 * MEMBERS_EACH,
  behavior: {},
  metrics: [
    cpu(50),
    external('queue_messages', 30, { queue: name }),
    external('orders', 10, { shop: name }),
  ],
});

const rowOf = (what, samples) => ({
  what,
  median_ms: Math.round(median(samples)),
  worst_ms: Math.round(Math.max(...samples)),
  met: Math.max(...samples) < LIMIT_MS,
});

async function fillTenant(cloud) {
  const user = await cloud.newUser();
  const names = Array.from({ length: GROUPS_EACH }, (_, n) => `app-${n}`);
  for (const name of names) {
    await newQueue(user, { name });
    await (await newGroup(user, { name })).autoscale(specOf(name));
  }
  const sample = { metric: 'orders', value: 0, ttl_seconds: 3600 };
  const metrics = names.map((shop) => ({ ...sample, labels: { shop } }));
  await user.post('/autoscaling/metrics', { metrics });
}

/** The leader's own timing of whole passes: reading, deciding and recording. */
async function livePasses(cloud) {
  await times(TENANTS, () => fillTenant(cloud));
  const read = async () => {
    const page = await (await fetch(`${cloud.workers[0].url}/metrics`)).text();
    const value = (part) => page.match(`cloudyard_autoscaler_pass_seconds_${part} (.+)`)[1];
    return { count: Number(value('count')), ms: value('sum') * 1000 };
  };
  const samples = [];
  for (let last = await read(); samples.length < PASSES;) {
    const next = await eventually(async () => read().then((it) => it.count > last.count && it), {
      everyMs: 300,
    });
    samples.push((next.ms - last.ms) / (next.count - last.count));
    last = next;
  }
  return samples;
}

/** One host cannot run that many members, so the part that grows with them is timed apart. */
async function decisionsAlone() {
  const { spec } = readManifest(manifestOf(specOf('app')));
  const seats = [{ id: 'manifest', recommender: { is: 'manifest', ...spec } }];
  const sceneOf = (n) => ({
    count: MEMBERS_EACH,
    settings: DEFAULT_SETTINGS,
    objects: [],
    replicas: Array.from({ length: MEMBERS_EACH }, (_, at) => ({
      ...SETTLED_REPLICA,
      requests: new Map([['cpu', 1000n]]),
      usage: new Map([['cpu', BigInt((n * 37 + at) % 1000)]]),
    })),
    externals: [
      { metric: 'queue_messages', labels: { queue: 'app' }, value: BigInt(n * 400) },
      { metric: 'orders', labels: { shop: 'app' }, value: BigInt(n * 100) },
    ],
  });
  let memories = Array(GROUPS).fill({});
  const samples = [];
  for (let pass = 0; pass < PASSES; pass++) {
    const ballot = { min: 0, max: spec.maxReplicas, nowMs: pass * 1000 };
    const decide = (before, n) =>
      decideGroupSize(seats, [], { ...ballot, input: sceneOf(n + pass) }, before).memories;
    const [ms, after] = await timed(() => memories.map(decide));
    memories = after;
    samples.push(ms);
  }
  return samples;
}

export const manyGroups = async (cloud) => [
  rowOf(`deciding for ${GROUPS} groups of ${MEMBERS_EACH}`, await decisionsAlone()),
  rowOf(`a live pass over ${GROUPS} sleeping groups`, await livePasses(cloud)),
];
