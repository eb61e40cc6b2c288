// The node planner alone, on seeded workloads.
import { planScaleDown, planScaleUp } from '#scaling';
import { GIB, group, near, node, replicas, sceneOf, size } from '../../test/support/node-scenes.js';
import { median, timed } from '../measure.js';

const NODES = 1000;
const PENDING = 10_000;
const RUNNING_ON_EACH = 10;
const ROUNDS = 7;
const SEEDS = 20;
const SHAPES = [
  [2, 8],
  [4, 16],
  [8, 32],
  [8, 16],
  [16, 64],
];

/** Park and Miller's generator. It gives a whole number from `least` to `most`. */
function diceOf(seed) {
  let state = seed * 7919;
  return (least, most) => least + ((state = (state * 48_271) % 2_147_483_647) % (most - least + 1));
}

/** @param most replicas of one kind. */
function workloadOf(dice, total, most, demandsOf = () => ({})) {
  const work = [];
  while (work.length < total) {
    const name = `app${work.length}`;
    const requests = size(dice(1, 40) / 20, dice(1, 64) / 8);
    work.push(
      ...replicas(name, Math.min(dice(1, most), total - work.length), requests, demandsOf(name)),
    );
  }
  return work;
}

function largeScene(most) {
  const dice = diceOf(1);
  const groups = SHAPES.map(([cpus, gib], n) =>
    group(`g${n}`, cpus, gib, { size: NODES / SHAPES.length, labels: { tier: `${n % 2}` } }),
  );
  const nodes = Array.from({ length: NODES }, (_, n) => node(`n${n}`, groups[n % groups.length]));
  const running = nodes.map(({ name: on, allocatable }) =>
    replicas(
      `old${dice(1, 200)}`,
      RUNNING_ON_EACH,
      size((allocatable.milliCpus * dice(2, 9)) / 100_000, 0.5),
      { on },
    ),
  );
  const tier = { nodeTerms: [[{ key: 'tier', operator: 'In', values: ['1'] }]] };
  const demandsOf = (name) => [{ antiAffinity: near(name) }, tier][dice(0, 9)] ?? {};
  return sceneOf(groups, [...running, workloadOf(dice, PENDING, most, demandsOf)], nodes);
}

export async function speeds(limitMs) {
  const plans = {
    'up, replicas of 1 to 40': [largeScene(40), (it) => planScaleUp(it, 'least_waste')],
    'up, no two alike': [largeScene(1), (it) => planScaleUp(it, 'least_waste')],
    down: [largeScene(40), (it) => planScaleDown(it, { threshold: 0.5, unneededMs: 0 }, 0)],
  };
  const rows = [];
  for (const [name, [scene, plan]] of Object.entries(plans)) {
    const times = [];
    while (times.length < ROUNDS) times.push(Math.round((await timed(() => plan(scene)))[0]));
    const worst = Math.max(...times);
    rows.push({ measure: `plan ${name} (ms)`, median: median(times), worst, met: worst < limitMs });
  }
  return rows;
}

/** Nodes added, against the fewest that the sums of the requests allow. */
export function packings() {
  return [SHAPES[1], SHAPES[4]].map(([cpus, gib]) => {
    const ratios = Array.from({ length: SEEDS }, (_, seed) => {
      const work = workloadOf(diceOf(seed + 1), 1000, 40);
      const sum = (name) =>
        work.reduce((so, { constraints }) => so + constraints.requests[name], 0);
      const bound = Math.ceil(
        Math.max(sum('milliCpus') / (cpus * 1000), sum('memoryBytes') / (gib * GIB)),
      );
      const [{ nodes }] = planScaleUp(
        sceneOf([group('only', cpus, gib)], [work]),
        'least_waste',
      ).additions;
      return Number((nodes / bound).toFixed(3));
    });
    return {
      measure: `nodes of ${cpus} CPUs against the bound`,
      median: median(ratios),
      worst: Math.max(...ratios),
    };
  });
}
