import fc from 'fast-check';
import { planScaleDown, planScaleUp } from '#scaling';
import { group, near, node, replicas, sceneOf, size } from '../support/node-scenes.js';

const ZONE = 'topology.kubernetes.io/zone';
const small = group('small', 2, 4);
const large = group('large', 8, 32);
const added = (scene, expander = 'least_waste') =>
  Object.fromEntries(planScaleUp(scene, expander).additions.map((it) => [it.group, it.nodes]));

describe('scaling up', () => {
  const gpu = group('gpu', 2, 4, {
    labels: { gpu: 'yes' },
    taints: [{ key: 'gpu', effect: 'NoSchedule' }],
  });
  const onGpu = { nodeTerms: [[{ key: 'gpu', operator: 'Exists' }]] };
  const zones = ['a', 'b'].map((zone) => group(zone, 2, 4, { labels: { [ZONE]: zone } }));
  const tiny = size(0.1, 0.1);

  test.each([
    [
      'packs the large first',
      [small],
      [replicas('a', 3, size(0.5, 1)), replicas('b', 3, size(1.5, 1))],
      { small: 3 },
    ],
    [
      'takes the group that wastes least',
      [large, small],
      [replicas('a', 2, size(1, 2))],
      { small: 1 },
    ],
    [
      'takes a second group for what the first cannot',
      [small, large],
      [replicas('a', 2, size(1, 2)), replicas('b', 1, size(3, 1))],
      { small: 1, large: 1 },
    ],
    [
      'keeps out what does not tolerate a taint',
      [gpu, small],
      [replicas('a', 1, tiny)],
      { small: 1 },
    ],
    [
      'lets in what tolerates a taint',
      [small, gpu],
      [replicas('b', 1, tiny, { ...onGpu, tolerations: [{ key: 'gpu' }] })],
      { gpu: 1 },
    ],
    [
      'keeps replicas apart',
      [small],
      [replicas('a', 3, tiny, { antiAffinity: near('a') })],
      { small: 3 },
    ],
    [
      "honours another's anti-affinity",
      [small],
      [replicas('a', 1, size(1, 1), { antiAffinity: near('b') }), replicas('b', 2, tiny)],
      { small: 2 },
    ],
    [
      'keeps replicas in different zones',
      zones,
      [replicas('a', 3, tiny, { antiAffinity: near('a', ZONE) })],
      { a: 1, b: 1 },
    ],
    [
      'keeps replicas in one zone',
      zones,
      [replicas('a', 3, size(2, 1), { affinity: near('a', ZONE) })],
      { a: 3 },
    ],
    [
      'gives each user of a port a node',
      [small],
      [replicas('a', 2, tiny, { claims: [{ name: '80', perNode: 1 }] })],
      { small: 2 },
    ],
    [
      'leaves room for daemons',
      [small],
      [replicas('d', 1, size(0.5, 1), { isDaemon: true }), replicas('a', 2, size(1, 1))],
      { small: 2 },
    ],
    [
      'balances similar groups',
      [{ ...zones[0], size: 2 }, zones[1]],
      [replicas('a', 4, size(2, 1))],
      { a: 1, b: 3 },
    ],
    [
      'counts nodes that are starting',
      [{ ...small, size: 2, starting: 2 }],
      [replicas('a', 3, size(2, 1))],
      { small: 1 },
    ],
    [
      'stops at max_size',
      [{ ...small, size: 1, max: 2 }],
      [replicas('a', 5, size(2, 1))],
      { small: 1 },
    ],
    [
      'passes over a group that is backed off',
      [{ ...small, backoff: 'It failed.' }, large],
      [replicas('a', 1, size(2, 4))],
      { large: 1 },
    ],
  ])('%s', (_, groups, work, expected) => {
    expect(added(sceneOf(groups, work))).toEqual(expected);
  });

  test('chooses by priority or by price if asked to, and says why', () => {
    const scene = sceneOf(
      [small, { ...large, priority: 5, price: 1 }],
      [replicas('a', 1, size(2, 4))],
    );
    expect([added(scene, 'priority'), added(scene, 'price')]).toEqual([{ large: 1 }, { large: 1 }]);
    expect(planScaleUp(scene, 'least_waste').additions[0].reason).toContain(
      '0% unused, and large would leave 81% unused',
    );
  });

  test('adds nothing for work that fits where there is room, or fits no group', () => {
    const work = [
      replicas('fits', 1, tiny),
      replicas('huge', 2, size(3, 1)),
      replicas('lonely', 1, tiny, { affinity: near('none') }),
    ];
    const plan = planScaleUp(sceneOf([small, gpu], work, [node('n', small)]), 'least_waste');
    expect(plan).toMatchObject({ additions: [], awaited: 1 });
    expect(plan.unplaceable).toEqual([
      {
        work: 'huge-0',
        count: 2,
        reason: expect.stringMatching(/small has 2000m.*requests 3000m.*gpu has the taint/),
      },
      { work: 'lonely-0', count: 1, reason: expect.stringContaining('by the affinity') },
    ]);
  });

  test('work that its scheduler keeps refusing, though there is room, is reported and not awaited', () => {
    const [work] = replicas('a', 1, tiny);
    const scene = sceneOf(
      [small],
      [{ ...work, schedulerMessage: 'topology spread' }],
      [node('n', small)],
    );
    const unplaceable = [
      { reason: expect.stringContaining('its scheduler says: topology spread') },
    ];
    expect(planScaleUp(scene, 'least_waste')).toMatchObject({
      additions: [],
      awaited: 0,
      unplaceable,
    });
  });

  test('whatever is pending, the plan is enough, and asking again adds nothing', () => {
    const kind = fc.record({
      count: fc.integer({ min: 1, max: 12 }),
      cpus: fc.integer({ min: 1, max: 8 }),
      gib: fc.integer({ min: 1, max: 4 }),
      isApart: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(kind, { minLength: 1, maxLength: 6 }), (kinds) => {
        const work = kinds.map(({ count, cpus, gib, isApart }, n) =>
          replicas(
            `k${n}`,
            count,
            size(cpus / 4, gib),
            isApart ? { antiAffinity: near(`k${n}`) } : {},
          ),
        );
        const { small: nodes } = added(sceneOf([small], work));
        const sum = (of) => kinds.reduce((so, it) => so + it.count * of(it), 0);
        const apart = kinds.filter((it) => it.isApart).map((it) => it.count);
        expect(nodes).toBeGreaterThanOrEqual(
          Math.max(
            sum((it) => it.cpus / 8),
            sum((it) => it.gib / 4),
            ...apart,
          ),
        );
        const again = planScaleUp(
          sceneOf([{ ...small, size: nodes, starting: nodes }], work),
          'least_waste',
        );
        expect(again).toEqual({ additions: [], unplaceable: [], awaited: work.flat().length });
      }),
    );
  });
});

describe('scaling down', () => {
  const POLICY = { threshold: 0.5, unneededMs: 600_000 };
  const pool = { ...small, size: 2 };
  const idle = { unneededSinceMs: 0 };
  const verdicts = (scene, nowMs = 600_000) => planScaleDown(scene, POLICY, nowMs);
  const light = (more) => replicas('a', 1, size(0.5, 1), { on: 'one', ...more });
  const pair = (work, { first, of = pool, budgets } = {}) =>
    sceneOf(
      [of],
      [work, replicas('b', 1, size(1, 1), { on: 'two' })],
      [node('one', of, { ...idle, ...first }), node('two', of)],
      budgets,
    );

  test('a node goes once it has been under the threshold for the set time', () => {
    expect(verdicts(pair(light()), 599_999)).toMatchObject([
      { node: 'one', fate: 'unneeded' },
      { fate: 'needed' },
    ]);
    expect(verdicts(pair(light()))).toMatchObject([
      { fate: 'removed' },
      { reason: expect.stringContaining('request 50%') },
    ]);
  });

  test.each([
    [
      'work that must not move',
      pair(light({ evictionBlocker: 'has local storage' })),
      'a-0 has local storage',
    ],
    ['a spent budget', pair(light({ budgets: ['web'] }), { budgets: { web: 0 } }), 'budget web'],
    ['its mark', pair(light(), { first: { isScaleDownDisabled: true } }), 'scale-down-disabled'],
    ['its minimum', pair(light(), { of: { ...pool, min: 2 } }), 'min_size'],
    [
      'work that fits nowhere else',
      pair(light({ antiAffinity: near('b') })),
      'fit on no other node',
    ],
  ])('a node is kept by %s', (_, scene, words) => {
    expect(verdicts(scene)[0]).toEqual({
      node: 'one',
      fate: 'needed',
      reason: expect.stringContaining(words),
    });
  });

  test('a group goes to zero, whatever daemons it runs', () => {
    const daemon = replicas('d', 1, size(1.5, 1), {
      on: 'one',
      isDaemon: true,
      evictionBlocker: 'is a system pod',
    });
    expect(
      verdicts(sceneOf([{ ...small, size: 1 }], [daemon], [node('one', small, idle)])),
    ).toMatchObject([{ fate: 'removed' }]);
  });

  test('removals are judged together, for room and for budgets', () => {
    const names = ['a', 'b', 'c', 'd'];
    const removed = (budgets) => {
      const work = names.map((on) =>
        replicas(on, 1, size(0.9, 1), { on, budgets: Object.keys(budgets) }),
      );
      const scene = sceneOf(
        [{ ...small, size: 4 }],
        work,
        names.map((it) => node(it, small, idle)),
        budgets,
      );
      return verdicts(scene).filter(({ fate }) => fate === 'removed').length;
    };
    expect([removed({}), removed({ web: 1 })]).toEqual([2, 1]);
  });
});
