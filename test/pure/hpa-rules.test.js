import {
  decide,
  DEFAULT_SETTINGS,
  MAX_COUNT,
  MAX_MILLI,
  milliOf,
  parseQuantity,
  readManifest,
  SETTLED_REPLICA,
} from '#scaling';
import { cpu, external, manifestOf, object, pods } from '../support/scaling.js';

const amounts = (name, quantity) =>
  new Map(quantity === undefined ? [] : [[name, milliOf(quantity)]]);

/** It asks for one core, and `used` is also its value of the Pods metric `jobs`. */
const using = (used, more) => ({
  ...SETTLED_REPLICA,
  requests: amounts('cpu', 1),
  usage: amounts('cpu', used),
  metrics: amounts('jobs', used),
  ...more,
});
const all = (copies, used, more) => using(used, { copies, ...more });
const orders = (value, labels = {}) => ({ metric: 'orders', labels, value: milliOf(value) });
const whole = (value) => external('orders', { type: 'Value', value });

function decision(spec, { recommended = [], changed = [], replicas = [], ...scene }) {
  const count = replicas.reduce((sum, { copies }) => sum + copies, 0);
  return decide(
    readManifest(manifestOf({ maxReplicas: 1000, ...spec })).spec,
    { count, replicas, objects: [], externals: [], settings: DEFAULT_SETTINGS, ...scene },
    {
      recommendations: recommended.map(([secondsAgo, replicas]) => ({ secondsAgo, replicas })),
      scaleEvents: changed.map(([secondsAgo, change]) => ({ secondsAgo, change })),
    },
  );
}

const asked = (metric, replicas, scene) =>
  decision({ metrics: [metric] }, { replicas, ...scene }).recommended;

/** What becomes of a recommendation: the count, and the reason of each condition. */
function outcome(count, wanted, spec, history) {
  const scene = { count, externals: [orders(wanted)], ...history };
  const { desired, conditions } = decision({ metrics: [external('orders', 1)], ...spec }, scene);
  return [desired, conditions[0].reason, conditions[2]?.reason];
}

const policy = (type, value, periodSeconds = 60) => ({ type, value, periodSeconds });
const READY = 'ReadyForNewScale';
const FREE = 'DesiredWithinRange';

test('no replicas with a minimum above 0 is off, and a count past a bound jumps to it', () => {
  const off = decision({ minReplicas: 2 }, { count: 0 });
  expect([off.desired, off.conditions[1].reason]).toEqual([0, 'ScalingDisabled']);
  expect(outcome(1, 50, { minReplicas: 3 })).toEqual([3, READY, undefined]);
  expect(outcome(9, 1, { maxReplicas: 6 })).toEqual([6, READY, undefined]);
});

test.each([
  ['200Mi', 209_715_200_000n],
  ['1.5', 1500n],
  ['2k', 2_000_000n],
  ['1e3', 1_000_000n],
  ['1E', MAX_MILLI],
  ['1n', 1n],
  ['1001u', 2n],
  [0.25, 250n],
  ['1e999999999', MAX_MILLI],
  ...['', '.', '1K', '200mi', '1 m', '0x10', NaN].map((bad) => [bad, undefined]),
])('the quantity %p is %p thousandths', (given, milli) => {
  expect(parseQuantity(given)).toBe(milli);
});

test('sums and counts saturate', () => {
  const externals = [orders('9P'), orders('9P')];
  expect(asked(external('orders', '1m'), [], { count: 1, externals })).toBe(MAX_COUNT);
  expect(asked(external('orders', '5P'), [], { count: 1, externals })).toBe(2);
});

test('utilization and averages are floored, and one replica without a request fails the first', () => {
  expect(asked(cpu(10), [using('209m')])).toBe(2);
  expect(asked(pods('jobs', '1m'), [using('2m'), using('3m')])).toBe(4);
  const leaving = using(1, { requests: new Map(), isDeleting: true });
  expect(asked(cpu(50), [using(1), leaving])).toBeNull();
});

test('the tolerance includes its ends, and may differ by direction', () => {
  const at = (used) => asked(cpu(100), [all(20, used)]);
  expect(['890m', '900m', '1100m', '1110m'].map(at)).toEqual([18, 20, 20, 23]);
  const behavior = { scaleUp: { tolerance: 0 }, scaleDown: { tolerance: '500m' } };
  expect([101, 50, 49].map((it) => outcome(100, it, { behavior })[0])).toEqual([101, 100, 49]);
});

test('a ratio multiplies the replicas that were counted, and not the present count', () => {
  expect(asked(cpu(50), [all(3, 1)], { count: 5 })).toBe(6);
});

test('deleting and failed replicas are ignored, and a pending one is unready whatever it reports', () => {
  const ignored = [using(9, { isDeleting: true }), using(9, { phase: 'Failed' })];
  expect(asked(cpu(50), [all(2, 1), ...ignored])).toBe(4);
  expect(asked(cpu(50), [all(4, '250m'), using(9, { phase: 'Pending' })])).toBe(2);
  expect(asked(cpu(50), [all(4, '250m'), using(undefined, { phase: 'Pending' })])).toBe(2);
});

test.each([
  ['starting and not ready', 100, 100, false, false],
  ['ready since after its sample began', 100, 59, true, false],
  ['ready since its sample began', 100, 60, true, true],
  ['never ready', 400, 371, false, false],
  ['unready only since later', 400, 370, false, true],
])('the CPU of a replica that is %s', (_, startedSecondsAgo, changed, isReady, counts) => {
  const hot = using(4, { startedSecondsAgo, readyChangedSecondsAgo: changed, isReady });
  expect(asked(cpu(100), [using(4), hot])).toBe(counts ? 8 : 4);
  expect(asked(pods('jobs', 1), [using(4), hot])).toBe(8);
});

test('replicas without a sample speak against the change', () => {
  const missing = using(undefined);
  const pending = using(undefined, { phase: 'Pending' });
  expect(asked(cpu(50), [all(2, '1500m'), missing, pending])).toBe(6);
  expect(asked(cpu(50), [all(2, '600m'), missing, pending])).toBe(4);
  expect(asked(cpu(50), [all(9, '100m'), missing])).toBe(4);
  expect(asked(cpu(200), [all(9, '400m'), missing])).toBe(3);
  expect(asked(pods('jobs', 10), [all(9, 1), missing])).toBe(2);
  expect(asked(cpu(50), [using('400m'), missing])).toBe(2);
  expect(asked(cpu(50), [using('1500m'), missing], { count: 9 })).toBe(9);
});

test('a Value goes by ready replicas, and an AverageValue needs none', () => {
  const replicas = [all(2, 0), using(0, { isReady: false })];
  expect(asked(whole(10), replicas, { externals: [orders(30)] })).toBe(6);
  const fromZero = { minReplicas: 0, metrics: [whole(10)] };
  expect(decision(fromZero, { externals: [orders('10.1')] }).recommended).toBe(2);

  const front = { kind: 'Service', name: 'front', metric: 'hits' };
  const objects = (value) => [
    { ...front, name: 'back', value: 1n },
    { ...front, value: milliOf(value) },
  ];
  const hits = (value) =>
    asked(object('hits', 'Service', 10), [], { count: 4, objects: objects(value) });
  expect([44, 45].map(hits)).toEqual([4, 5]);
});

test.each([
  [undefined, 7],
  [{ matchLabels: { shop: 'eu' } }, 1],
  [{ matchExpressions: [{ key: 'shop', operator: 'In', values: ['eu', 'us'] }] }, 3],
  [{ matchExpressions: [{ key: 'shop', operator: 'NotIn', values: ['eu'] }] }, 6],
  [{ matchExpressions: [{ key: 'shop', operator: 'DoesNotExist' }] }, 4],
  [{ matchExpressions: [{ key: 'constructor', operator: 'Exists' }] }, null],
])('the series that %j selects are summed', (selector, sum) => {
  const metric = external('orders', 1);
  metric.external.metric.selector = selector;
  const externals = [orders(1, { shop: 'eu' }), orders(2, { shop: 'us' }), orders(4)];
  expect(asked(metric, [], { count: 100, externals })).toBe(sum);
});

test('a failed metric stops a scale-in, and not a scale-out', () => {
  const metrics = [cpu(50), external('orders', 1), pods('absent', 1)];
  const at = (used) => {
    const { desired, conditions } = decision({ metrics }, { replicas: [all(4, used)] });
    return [desired, conditions[1].status, conditions[1].reason];
  };
  expect(at(undefined)).toEqual([4, 'False', 'FailedGetResourceMetric']);
  expect(at('100m')).toEqual([4, 'False', 'FailedGetExternalMetric']);
  expect(at('750m')).toEqual([6, 'True', 'ValidMetricFound']);
});

test('with a behavior, windows hold the count in both directions and exclude their boundary', () => {
  const behavior = { scaleUp: { stabilizationWindowSeconds: 60 } };
  const after = (wanted, ...past) => outcome(5, wanted, { behavior }, { recommended: [past] });
  expect(after(9, 59, 6)).toEqual([6, 'ScaleUpStabilized', FREE]);
  expect(after(9, 60, 6)).toEqual([9, READY, FREE]);
  expect(after(1, 299, 8)).toEqual([5, 'ScaleDownStabilized', FREE]);
  expect(after(1, 300, 8)).toEqual([1, READY, FREE]);
});

test('without a behavior, the most of the window counts, up to twice the count or 4', () => {
  expect(outcome(5, 1, {}, { recommended: [[300, 8]] })).toEqual([8, 'ScaleDownStabilized', FREE]);
  expect(outcome(1, 50)).toEqual([4, READY, 'ScaleUpLimit']);
  expect(outcome(3, 50)).toEqual([6, READY, 'ScaleUpLimit']);
});

test('an empty behavior allows the larger of 4 replicas and 100% in 15 s', () => {
  const up = (count, ...changed) => outcome(count, 500, { behavior: {} }, { changed })[0];
  expect([up(1), up(10), up(20, [14, 10]), up(20, [15, 10])]).toEqual([5, 20, 20, 40]);
});

test('a policy starts from the count before its period, and never turns the count round', () => {
  const scale = (count, wanted, rules, ...changed) => {
    const behavior = { scaleUp: rules, scaleDown: rules };
    return outcome(count, wanted, { behavior }, { changed })[0];
  };
  const quarter = policy('Percent', 25);
  const two = policy('Pods', 2);
  expect([100, 1].map((to) => scale(10, to, { policies: [quarter] }))).toEqual([13, 7]);
  expect(scale(10, 100, { policies: [two] }, [10, 1], [20, -4])).toBe(15);
  expect(scale(10, 100, { policies: [two] }, [10, 5])).toBe(10);
  expect(scale(10, 1, { policies: [two] }, [10, -5])).toBe(10);
  const chosen = (selectPolicy) => scale(20, 1, { policies: [quarter, two], selectPolicy });
  expect(['Max', 'Min', 'Disabled'].map(chosen)).toEqual([15, 18, 20]);
});

test('a rate is named as the limit only when it is tighter than the bound', () => {
  const rules = { policies: [policy('Pods', 2)] };
  const reason = (wanted, minReplicas, maxReplicas) => {
    const behavior = { scaleUp: rules, scaleDown: rules };
    return outcome(5, wanted, { minReplicas, maxReplicas, behavior })[2];
  };
  expect([reason(9, 1, 8), reason(9, 1, 7), reason(7, 1, 7)]).toEqual([
    'ScaleUpLimit',
    'TooManyReplicas',
    FREE,
  ]);
  expect([reason(1, 2, 9), reason(1, 3, 9)]).toEqual(['ScaleDownLimit', 'TooFewReplicas']);
});
