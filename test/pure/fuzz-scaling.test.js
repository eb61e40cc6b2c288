// Whatever the autoscaler is given to read, it gives a result or a refusal.
import fc from 'fast-check';
import { stringify } from 'yaml';
import { ApiError } from '#platform';
import {
  annotationsOf,
  formatQuantity,
  MAX_MILLI,
  parseQuantity,
  quantityFault,
  readExposition,
  readManifest,
  readSeries,
} from '#scaling';
import { oddText, oddValue, spoilt } from '../support/odd-values.js';
import { holds, oftenGarbled, readsOrRefuses } from '../support/properties.js';
import { cpu, eager, external, manifestOf, object, pods } from '../support/scaling.js';

const KEPT = 'autoscaling.alpha.kubernetes.io';
const PROMETHEUS = 'metric-config.external.jobs.prometheus';
const selector = { matchExpressions: [{ key: 'a', operator: 'In', values: ['b'] }] };
const metrics = [cpu(50), pods('load', '1k', selector), external('jobs', 30, { queue: 'a' })];
const early = [{ type: 'Pods', pods: { metricName: 'load', targetAverageValue: '5' } }];

const MANIFESTS = [
  manifestOf(
    { minReplicas: 0, metrics: [...metrics, object('hits', 'Ingress', 5)], behavior: eager() },
    {
      'cloudyard/predictive': 'true',
      [`${PROMETHEUS}/query`]: 'sum(jobs)',
      [`${PROMETHEUS}/prometheus-server`]: 'http://prometheus.invalid',
    },
  ),
  { ...manifestOf({ metrics: early }), apiVersion: 'autoscaling/v2beta1' },
  {
    ...manifestOf(
      { targetCPUUtilizationPercentage: 50 },
      {
        [`${KEPT}/metrics`]: JSON.stringify(early),
        [`${KEPT}/behavior`]:
          '{"ScaleUp":{"Policies":[{"Type":"Pods","Value":4,"PeriodSeconds":15}]}}',
      },
    ),
    apiVersion: 'autoscaling/v1',
  },
].map((it) => JSON.parse(JSON.stringify(it)));
const manifest = fc.constantFrom(...MANIFESTS);

test('a quantity is read back as it was written', () =>
  holds(fc.bigInt(-MAX_MILLI, MAX_MILLI), (milli) => {
    expect(parseQuantity(formatQuantity(milli))).toBe(milli);
  }));

test('anything is either a quantity within 64 bits, or has a fault', () =>
  holds(
    fc.oneof(oddValue, fc.stringMatching(/^[+-]?[\d.]{0,25}([eE][+-]?\d{1,9}|[a-zA-Z]i?)?$/)),
    (given) => {
      const milli = parseQuantity(given);
      if (milli === undefined) expect(quantityFault(given)).toMatch(/^must be a quantity/);
      else expect(milli >= -MAX_MILLI && milli <= MAX_MILLI).toBe(true);
    },
  ));

test.each([
  ['an odd value', manifest.chain(spoilt)],
  ['garbled YAML', manifest.chain((it) => oftenGarbled(stringify(it)))],
  ['garbled JSON', manifest.chain((it) => oftenGarbled(JSON.stringify(it)))],
])('a manifest with %s is refused, or is read as one that reads the same again', (_, given) =>
  readsOrRefuses(given, readManifest, ApiError, {
    check(read) {
      const shown = JSON.stringify(manifestOf(read.spec, annotationsOf(read)));
      expect(readManifest(shown)).toMatchObject({ spec: JSON.parse(JSON.stringify(read.spec)) });
      expect(shown).not.toMatch(/\\u0000|\\ud[89a-f]/);
    },
  }),
);

const CSV =
  'time,cpu,jobs\n2026-01-15 09:30,0.5,3\n2026-01-15T09:40:00Z,"2",\n1768471200,500m,1k\n';
const POINTS = [{ time: 0, cpu: 1 }, [60, '2'], { at: '1970-01-01T00:10:00Z', cpu: null }];

test.each([
  ['garbled CSV', oftenGarbled(CSV)],
  ['garbled CSV with semicolons', oftenGarbled('sep=;\r\ntime;cpu\r\n0;0,5\r\n60;1.200,5\r\n')],
  ['garbled JSON', oftenGarbled(JSON.stringify(POINTS))],
  ['an odd value', spoilt(POINTS)],
])('a series with %s is refused, or has times in order and amounts', (_, given) =>
  readsOrRefuses(given, readSeries, ApiError, {
    check(points) {
      const times = points.map(({ atMs }) => atMs);
      expect(times).toEqual(times.filter(Number.isSafeInteger).sort((a, b) => a - b));
      const amounts = points.flatMap(({ values }) => [...values.values()]);
      expect(amounts.filter((it) => !(it >= 0 && it < Infinity))).toEqual([]);
    },
  }),
);

test("a series on a member's page is read back, whatever its labels hold and its neighbours are", () => {
  const escaped = (text) => text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');
  const label = fc.oneof(oddText, fc.stringMatching(/^[a "\\{},=#\t]{0,8}$/));
  return holds(fc.tuple(label, fc.double({ noNaN: true }), oddText), ([path, value, junk]) => {
    const page = `${junk}\nhits{path="${escaped(path)}",b="c"} ${value} 17\r\n# ${junk.length}`;
    expect(readExposition(page).at(-1)).toEqual({
      name: 'hits',
      labels: { path, b: 'c' },
      value: Number(`${value}`),
    });
  });
});
