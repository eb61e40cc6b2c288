import { isWorse, tallyOf } from '#dist/libs/resources/scaling-groups/revisions/worker/canary.js';

const counts = ([errors, responses]) => ({ errors, responses });

test.each([
  ['fails every request', [10, 10], [0, 20], true, true],
  ['fails one request in fifty', [4, 200], [0, 400], false, true],
  ['fails two requests', [2, 2], [0, 1000], false, false],
  ['fails as often as the others', [52, 500], [100, 1000], false, false],
  ['fails less often than the others', [10, 500], [900, 1000], false, false],
  ['fails, and is alone to have had requests', [5, 5], [0, 0], false, true],
  ['has had no requests', [0, 0], [0, 0], false, false],
])(
  'a canary that %s (%j beside %j) is worse early: %s, and at its end: %s',
  (_, own, others, ...expected) => {
    const tally = { canary: counts(own), others: counts(others) };
    expect([isWorse(tally, false), isWorse(tally, true)]).toEqual(expected.slice(0, 2));
  },
);

test("only answers since the canary began count, also across a balancer's restart", () => {
  const baseline = { new: counts([50, 90]), old: counts([0, 500]) };
  const current = { new: counts([51, 100]), old: counts([1, 20]), later: counts([9, 9]) };
  expect(tallyOf('new', baseline, current)).toEqual({
    canary: counts([1, 10]),
    others: counts([1, 20]),
  });
});
