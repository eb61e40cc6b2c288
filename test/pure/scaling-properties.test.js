import fc from 'fast-check';
import { planMembers } from '#dist/libs/resources/scaling-groups/members/worker/member-plan.js';
import { DEFAULT_SETTINGS, readManifest, replay } from '#scaling';
import { cpu, external, manifestOf, pods } from '../support/scaling.js';

const holds = (...given) => fc.assert(fc.property(...given), { seed: 6, numRuns: 150 });
const between = (min, max) => fc.integer({ min, max });
const STEP_SECONDS = 10;

const rules = fc.record({
  stabilizationWindowSeconds: between(0, 90),
  selectPolicy: fc.constantFrom('Max', 'Max', 'Min', 'Min', 'Disabled'),
  policies: fc.array(
    fc.record({
      type: fc.constantFrom('Pods', 'Percent'),
      value: between(1, 120),
      periodSeconds: between(1, 90),
    }),
    { minLength: 1, maxLength: 3 },
  ),
});
const behavior = fc.record({ scaleUp: rules, scaleDown: rules });

/** Each metric wants one replica for each unit of load. */
const rehearsalsWith = (behaviors) =>
  fc.record({
    metric: fc.constantFrom(cpu(50), pods('load', 1), external('load', 1)),
    behavior: behaviors,
    minReplicas: between(1, 5),
    room: between(0, 200),
    initialReplicas: between(1, 200),
    startupSeconds: between(0, 60),
  });
const rehearsals = rehearsalsWith(fc.option(behavior, { nil: undefined }));

/** @param loads one for each 30 s. Null is a gap in the samples. */
function play({ metric, behavior, minReplicas, room, ...rest }, loads) {
  const spec = { metrics: [metric], behavior, minReplicas, maxReplicas: minReplicas + room };
  const points = [1, ...loads, 1].map((load, n) => ({
    atMs: Math.max(n - 1, 0) * 30_000,
    values: new Map(load === null ? [] : [['load', load]]),
  }));
  const stage = { requests: new Map([['cpu', 2000n]]), settings: DEFAULT_SETTINGS };
  const manifest = readManifest(manifestOf(spec));
  return [...replay({ manifest, points, stepSeconds: STEP_SECONDS, ...stage, ...rest })];
}

const loads = fc.array(fc.option(between(0, 300)), { minLength: 5, maxLength: 20, size: 'max' });

test('the count is always within the bounds, and never changes without a sample', () => {
  holds(rehearsals, loads, (rehearsal, load) => {
    const { minReplicas: min, room } = rehearsal;
    const wrong = play(rehearsal, load).filter(
      ({ desired, demand, change }) =>
        desired < min || desired > min + room || (demand === undefined && change !== 0),
    );
    expect(wrong).toEqual([]);
  });
});

test("no change goes further than the policies allow from the count at their period's start", () => {
  let limited = 0;
  holds(rehearsalsWith(behavior), loads, (rehearsal, load) => {
    const moments = play(rehearsal, load);
    const before = ({ desired, change }) => desired - change;
    for (const { atMs, change, desired } of moments.filter((it) => it.change !== 0)) {
      const sign = Math.sign(change);
      const { policies, selectPolicy } = rehearsal.behavior[sign > 0 ? 'scaleUp' : 'scaleDown'];
      const leeways = policies.map(({ type, value, periodSeconds }) => {
        const base = before(moments.find((it) => it.atMs > atMs - periodSeconds * 1000));
        // A percentage may be rounded by one replica.
        const step = type === 'Pods' ? value : Math.floor((base * value) / 100) + 1;
        return step - sign * (desired - base);
      });
      const leeway = selectPolicy === 'Max' ? Math.max(...leeways) : Math.min(...leeways);
      expect([selectPolicy === 'Disabled', leeway < 0]).toEqual([false, false]);
      if (leeway === 0) limited++;
    }
  });
  expect(limited).toBeGreaterThan(20);
});

const turnsIn = (moments) => {
  const ways = moments.map(({ change }) => Math.sign(change)).filter(Boolean);
  return ways.filter((way, at) => at > 0 && way !== ways[at - 1]).length;
};

test('under a steady load the count moves one way only', () => {
  holds(rehearsals, between(0, 3000), (rehearsal, tenths) => {
    expect(turnsIn(play(rehearsal, Array(30).fill(tenths / 10)))).toBe(0);
  });
});

test('noise within the tolerance moves nothing', () => {
  const noise = fc.array(between(-8, 8), { minLength: 30, maxLength: 30 });
  holds(rehearsals, noise, (rehearsal, percents) => {
    const { initialReplicas: count } = rehearsal;
    const load = percents.map((percent) => count * (1 + percent / 100));
    const moments = play({ ...rehearsal, minReplicas: 1, room: 500 }, load);
    expect(moments.filter(({ change }) => change !== 0)).toEqual([]);
  });
});

const REPLACING = { haltReason: null, rolloutPhase: 'members' };

test('an old member stays while its successor has crashed within a minute', () => {
  const group = { ...REPLACING, desiredCount: 1, pacing: { max_surge_percent: 25 } };
  const template = { id: 'new', fields: { volumes: [] } };
  const ready = { state: 'ready', isProven: true, since: new Date(0) };
  const reviews = [{ templateId: 'old' }, { templateId: 'new', restarts: 1 }].map((member) => ({
    member: { ...ready, ...member },
  }));
  const leaversAt = (nowMs) => planMembers({ ...group, template }, reviews, nowMs).surplus.length;
  expect([59_000, 60_000].map(leaversAt)).toEqual([0, 1]);
});

test('a rollout keeps the desired count ready, keeps to its surge, and ends', () => {
  const luck = fc.infiniteStream(fc.boolean());
  holds(between(1, 20), between(1, 100), luck, (desiredCount, percent, isReadyNow) => {
    const template = { id: 'new', fields: { volumes: [] } };
    const pacing = { max_surge_percent: percent };
    const group = { ...REPLACING, desiredCount, template, pacing, failureCount: 0 };
    const READY = { state: 'ready', isProven: true };
    const some = (length, member) => Array.from({ length }, () => ({ member: { ...member } }));
    let reviews = some(desiredCount, { templateId: 'old', ...READY });

    for (let round = 0; round < 200; round++) {
      const { surplus, launches } = planMembers(group, reviews, 0);
      const leavers = surplus.flatMap(({ among, count }) => among.slice(0, count));
      reviews = reviews.filter((it) => !leavers.includes(it));
      reviews.push(...some(launches, { templateId: 'new', state: 'starting' }));
      const ready = reviews.filter(({ member }) => member.state === 'ready');
      const most = desiredCount + Math.ceil((desiredCount * percent) / 100);
      if (ready.length < desiredCount || reviews.length > most) return false;
      for (const { member } of reviews) if (isReadyNow.next().value) Object.assign(member, READY);
    }
    expect(reviews).toEqual(some(desiredCount, { templateId: 'new', ...READY }));
  });
});
