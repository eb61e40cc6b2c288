import { retryDelayMs } from '#dist/libs/resources/topics/worker/retry-delay.js';
import { matches, policyFault } from '#dist/libs/resources/topics/filter-policy.js';
import { readAttributes } from '#resources/queues';

const list = (...items) => ({ type: 'String.Array', value: JSON.stringify(items) });
const BINARY = { type: 'Binary', value: 'ZXU=' };
const ABSENT = undefined;

test.each([
  [
    ['eu', 'us'],
    ['eu', 'us', list('asia', 'us')],
    ['EU', 'europe', ABSENT, BINARY, list()],
  ],
  [[5], [5, { type: 'Number.float', value: '5.0' }, list(4, 5)], ['5', 6]],
  [[{ prefix: 'eu-' }], ['eu-west'], ['us-eu-', 5, ABSENT]],
  [[{ suffix: '.png' }], ['a.png'], ['a.png.txt']],
  [[{ 'equals-ignore-case': 'Eu' }], ['EU', 'eu'], ['eur']],
  [[{ 'anything-but': 'eu' }], ['us', 5, list('eu', 'us')], ['eu', list('eu'), ABSENT]],
  [[{ 'anything-but': [1, 2] }], [3], [1, 2]],
  [[{ 'anything-but': { prefix: 'eu' } }], ['us'], ['eu-west', ABSENT]],
  [[{ numeric: ['>', 0, '<=', 10] }], [0.5, 10], [0, 11, '5', ABSENT]],
  [[{ numeric: ['=', -1] }, { numeric: ['>=', 100] }], [-1, 100], [0]],
  [[{ exists: true }], ['eu', 0], [ABSENT, BINARY]],
  [[{ exists: false }, 'eu'], [ABSENT, 'eu'], ['us']],
])('the conditions %j pass %j, and not %j', (conditions, passed, stopped) => {
  const policy = { it: conditions };
  const passes = (it) => matches(policy, readAttributes(it === ABSENT ? {} : { it }));
  expect(policyFault(policy)).toBeUndefined();
  expect([...passed, ...stopped].map(passes)).toEqual([
    ...passed.map(() => true),
    ...stopped.map(() => false),
  ]);
});

test('every attribute of a policy must pass, and an empty policy passes all', () => {
  const attributes = readAttributes({ region: 'eu', size: 3 });
  expect(matches({}, attributes)).toBe(true);
  expect(matches({ region: ['eu'], size: [3] }, attributes)).toBe(true);
  expect(matches({ region: ['eu'], size: [4] }, attributes)).toBe(false);
  expect(matches({ constructor: [{ exists: true }] }, attributes)).toBe(false);
});

test.each(
  [
    ...[null, true, ['a'], {}, { prefix: 1 }, { exists: 'yes' }, { toString: 'a' }, { cidr: '' }],
    ...[{ prefix: 'a', suffix: 'b' }, { 'anything-but': [] }, { 'anything-but': { exists: true } }],
    ...[['>'], ['>', '1'], ['~', 1], ['>', 1, '<'], 5].map((numeric) => ({ numeric })),
  ].map((condition) => [condition]),
)('the condition %j is refused by its place', (condition) => {
  expect(policyFault({ it: ['good', condition] })).toMatch(/^has a wrong condition 2 for "it"/);
});

test('a policy is held to its form and its limits', () => {
  const names = Object.fromEntries([...'abcdefghijk'].map((name) => [name, ['x']]));
  expect(policyFault(['eu'])).toMatch(/must be an object/);
  expect(policyFault({ $or: [{ a: ['x'] }] })).toMatch(/not an attribute's name/);
  expect(policyFault(names)).toMatch(/at most 10 attributes/);
  expect(policyFault({ it: [] })).toMatch(/1 to 50 conditions/);
  expect(policyFault({ it: Array(51).fill('x') })).toMatch(/1 to 50 conditions/);
  expect(policyFault({ it: ['x'.repeat(8192)] })).toMatch(/at most 8192 bytes/);
});

test('retries double from a second to an hour, and twenty attempts span four to eight hours', () => {
  expect([1, 2, 12, 13, 49].map((n) => retryDelayMs(n, 1) / 1000)).toEqual([
    1, 2, 2048, 3600, 3600,
  ]);
  const hours = (chance) =>
    Array.from({ length: 19 }, (_, n) => retryDelayMs(n + 1, chance) / 3.6e6).reduce(
      (a, b) => a + b,
    );
  expect([0, 1].map((chance) => Math.round(hours(chance)))).toEqual([4, 8]);
});
