import {
  BUCKET_MS,
  DEFAULT_SETTINGS,
  floorOf,
  forecast,
  rateOf,
  decideGroupSize,
  readExposition,
  readManifest,
  replay,
  SETTLED_REPLICA,
  sumOf,
  withCount,
} from '#scaling';
import { cpu, eager, external, manifestOf } from '../support/scaling.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 86_400_000;

/** The demand in each bucket before `untilMs`. */
const past = (untilMs, demandAt) =>
  new Map(Array.from({ length: untilMs / BUCKET_MS }, (_, n) => [n, demandAt(n * BUCKET_MS)]));
const office = (atMs) => (atMs % DAY_MS >= 9 * HOUR_MS && atMs % DAY_MS < 17 * HOUR_MS ? 8 : 2);
const floorAt = (nowMs, demandAt, leadMs = 0) =>
  floorOf(forecast(past(nowMs, demandAt), nowMs), nowMs, leadMs, 0.1)?.replicas;

test('a forecast looks as far ahead as a replica takes to start', () => {
  const nowMs = 3 * DAY_MS + 9 * HOUR_MS - BUCKET_MS;
  expect([floorAt(nowMs, office, 60_000), floorAt(nowMs, office, BUCKET_MS)]).toEqual([2, 8]);
});

test('there is no forecast on the first day, nor after an hour that it got wrong', () => {
  expect(floorAt(12 * HOUR_MS, office)).toBeUndefined();
  const holiday = (atMs) => (atMs > 3 * DAY_MS ? 2 : office(atMs));
  expect(floorAt(3 * DAY_MS + 10 * HOUR_MS, holiday)).toBeUndefined();
});

test('one odd day is no pattern, and a weekend is', () => {
  const spike = (atMs) => office(atMs) * (Math.floor(atMs / DAY_MS) === 2 ? 10 : 1);
  expect(floorAt(3 * DAY_MS + 12 * HOUR_MS, spike)).toBe(8);
  const weekdays = (atMs) => (Math.floor(atMs / DAY_MS) % 7 < 5 ? office(atMs) : 2);
  expect(floorAt(12 * DAY_MS + 12 * HOUR_MS, weekdays)).toBe(2);
});

test('prediction has replicas ready before a daily rise, and never fewer than reaction', () => {
  const points = [...past(2 * DAY_MS, office)].map(([bucket, demand]) => ({
    atMs: bucket * BUCKET_MS,
    values: new Map([['load', demand]]),
  }));
  const [reaction, prediction] = ['false', 'true'].map((word) => {
    const spec = { maxReplicas: 20, metrics: [external('load', 1)] };
    const manifest = readManifest(manifestOf(spec, { 'cloudyard/predictive': word }));
    const timing = { stepSeconds: 60, startupSeconds: 120, settings: DEFAULT_SETTINGS };
    return [...replay({ manifest, points, requests: new Map(), ...timing })];
  });
  const shortDays = (moments) => [
    ...new Set(moments.filter((it) => it.isShort).map((it) => Math.floor(it.atMs / DAY_MS))),
  ];
  expect([shortDays(reaction), shortDays(prediction)]).toEqual([[0, 1], [0]]);
  expect(prediction.filter((it, at) => it.desired < reaction[at].desired)).toEqual([]);
});

describe('with replicas that have not started', () => {
  const requests = new Map([['cpu', 1000n]]);
  const running = (milli) => ({ ...SETTLED_REPLICA, requests, usage: new Map([['cpu', milli]]) });
  const pending = { ...running(), phase: 'Pending', isReady: false };
  const desired = (recommender, replicas) => {
    const totals = new Map([['orders', 5000n]]);
    const scene = { count: replicas.length, replicas, totals, settings: DEFAULT_SETTINGS };
    return decideGroupSize(
      [{ id: 'one', recommender }],
      [],
      { input: scene, min: 0, max: 9, nowMs: 0 },
      {},
    ).desired;
  };

  test('a Value target keeps those that it has work for', () => {
    const keeps = (value, replicas) => {
      const metrics = [external('orders', { type: 'Value', value })];
      const { spec } = readManifest(manifestOf({ metrics, behavior: eager() }));
      return desired({ is: 'manifest', ...spec }, replicas);
    };
    expect([keeps(30, [pending]), keeps(4, [running(), pending, pending])]).toEqual([1, 3]);
  });

  test('a step does not ask for them again', () => {
    const step = { is: 'step', metric: cpu(100), operator: '>', threshold: 80, adjustment: 2 };
    const after = (...more) => desired({ ...step, cooldownSeconds: 0 }, [running(900n), ...more]);
    expect([after(), after(pending), after(pending, pending)]).toEqual([3, 3, 3]);
  });

  test('a target with a fraction is as cautious as any', () => {
    const tracking = {
      is: 'tracking',
      metric: cpu(150.5),
      outStep: 9,
      inStep: 9,
      cooldownSeconds: 0,
    };
    expect(desired(tracking, [running(0n), running(0n), running(0n), running()])).toBe(1);
  });
});

test("a member's page is read as Prometheus would, and a rate is found by its counter's name", () => {
  const series = readExposition(
    [
      '# TYPE hits_total counter',
      'hits_total{path="/a} 7",note="say \\"hi\\"\\n",} 3 1700000000000\r',
      '  hits_total {path="/b"}\t4e0',
      'load NaN',
    ].join('\n'),
  );
  const sum = (name, matchLabels) => sumOf(series, { name, selector: { matchLabels } });
  expect(sum('hits-per-second')).toEqual({ total: 7, isCounter: true });
  expect(sum('hits', { path: '/a} 7', note: 'say "hi"\n' }).total).toBe(3);
  expect([sum('load'), sum('hits', { path: '/c' })]).toEqual([undefined, undefined]);
});

test('a rate covers the last few seconds, and a restarted counter has none at first', () => {
  const counted = (...totals) =>
    rateOf(totals.map((total, n) => ({ atMs: n * 2000, total })).reduce(withCount, []));
  expect(counted(0, 900, 902, 904, 906)).toEqual({ perSecond: 1, windowSeconds: 6 });
  expect([counted(0), counted(0, 900, 5)]).toEqual([undefined, undefined]);
});
