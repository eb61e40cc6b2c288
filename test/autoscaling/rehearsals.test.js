import { readFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { refusal, useCloud } from '../support/index.js';
import { cpu, eager, external, manifestOf } from '../support/scaling.js';

const cloud = useCloud({ roles: ['api'], docker: false });

const evaluate = (request) => cloud.operator.post('/autoscaling/evaluate', request);
const simulate = (request) => cloud.operator.try.post('/autoscaling/simulate', request);

const { HPA_CASES } = process.env;
const conformance = HPA_CASES ? test : test.skip;

conformance(
  "it decides as Kubernetes' own cases expect (needs the file in HPA_CASES)",
  async () => {
    const cases = readFileSync(HPA_CASES, 'utf8').trim().split('\n').map(JSON.parse);
    for (const { name, request, expect: expected } of cases) {
      const answer = await evaluate(request);
      const conditions = Object.fromEntries(answer.conditions.map((it) => [it.type, it]));
      expect({ name, ...answer, conditions }).toMatchObject({ name, ...expected });
    }
  },
);

test('evaluate takes YAML text, and explains itself', async () => {
  const manifest = `\uFEFF${stringify(manifestOf({ metrics: [cpu(30)] }))}`.replaceAll(
    '\n',
    '\r\n',
  );
  const replica = { requests: { cpu: 1 }, usage: { cpu: '900m' } };
  expect(
    await evaluate({ manifest, current_replicas: 2, replicas: [replica, replica] }),
  ).toMatchObject({
    recommended_replicas: 6,
    desired_replicas: 4,
    limited_by: 'TooManyReplicas',
    metrics: [{ name: 'cpu', value: 90, total: 1.8, replicas: 6 }],
    explanation: [
      'cpu is at 90% of the requests against a target of 30%, so it asks for 6 replicas (3 × 2 replicas).',
      'The maximum is 4, so the count is 4 and not 6.',
      'The count goes from 2 to 4 replicas.',
    ],
  });
});

describe('PUT takes the file as it is', () => {
  const path = '/autoscaling/groups/web/autoscaler';
  const file = `kind: Service\n---\n${stringify(manifestOf({ minReplicas: 2, maxReplicas: 3 }))}`;
  const put = async (body, type) => {
    const { url, headers } = cloud.operator;
    const response = await fetch(url + path, {
      method: 'PUT',
      body,
      headers: { ...headers, 'Content-Type': type },
    });
    return response.json();
  };
  beforeAll(() =>
    cloud.operator.post(
      '/autoscaling/groups',
      { name: 'web', image: 'app', max_instances: 1, desired_count: 0 },
      { Prefer: 'wait=0' },
    ),
  );

  test.each([
    ['YAML', file, 'application/yaml'],
    ["curl's default label", file, 'application/x-www-form-urlencoded'],
    ['UTF-16, as PowerShell saves it', Buffer.from(`\uFEFF${file}`, 'utf16le'), 'text/plain'],
    ['JSON', JSON.stringify(manifestOf({ minReplicas: 2, maxReplicas: 3 })), 'application/json'],
  ])('%s', async (_, body, type) => {
    const { spec, status } = (await put(body, type)).data;
    expect(spec).toMatchObject({ minReplicas: 2, maxReplicas: 3, metrics: [cpu(80)] });
    expect(status).toMatchObject({ desiredReplicas: 2, conditions: [{ status: 'Unknown' }] });
  });

  test('a refused file leaves the manifest before it', async () => {
    const before = await cloud.operator.get(path);
    for (const bad of ['', file.replace('3', '1'), file.replace('3', '5000'), 'a: [', '\0']) {
      expect((await put(bad, 'application/yaml')).error.type).toBe('INVALID_INPUT');
    }
    expect(await cloud.operator.get(path)).toEqual(before);
  });
});

describe('simulate', () => {
  const manifest = manifestOf({ metrics: [external('orders', 10)], behavior: eager() });
  const points = [
    [0, 10],
    [600, 40],
    [1800, 10],
    [3600, 10],
  ];
  const rows = (separator) => points.map((point) => point.join(separator));

  test.each([
    ['pairs', points],
    ['objects', points.map(([time, orders]) => ({ time, orders }))],
    ['CSV', ['time,orders', ...rows(',')].join('\n')],
    ["a spreadsheet's CSV", `\uFEFF${['Time; Orders ', ...rows(';'), ';'].join('\r\n')}`],
    ['German numbers', 'time;orders\n0;10,0\n600;40\n1.800;10\n3.600;10'],
    ['CSV with no header', rows('\t').join('\n')],
  ])('replays %s', async (_, series) => {
    const { body } = await simulate({ manifest, series, startup_seconds: 60 });
    expect(body.data).toMatchObject({
      replica_hours: 2,
      under_provisioned_seconds: 60,
      changes: 2,
      timeline: [
        { seconds: 0, replicas: 1, ready: 1 },
        { seconds: 600, replicas: 4, ready: 1 },
        { seconds: 660, replicas: 4, ready: 4 },
        { seconds: 1800, replicas: 1, ready: 1 },
      ],
    });
  });

  test.each([
    ['too many points', { series: '0,1\n'.repeat(20_001) }, 'at most 20000 points'],
    [
      'too long a time',
      {
        series: [
          [0, 1],
          [1e9, 1],
        ],
      },
      'at most 31 days',
    ],
    [
      'too many steps',
      {
        series: [
          [0, 1],
          [1e6, 1],
        ],
        step_seconds: 1,
      },
      'at least 50',
    ],
    ['a wrong cell', { series: 'time,orders\n0,1\n5,lots' }, 'row 3: "orders" must be a quantity'],
    ['another metric', { series: 'time,cpu\n0,1\n50,1' }, 'no values of "orders"; it has "cpu"'],
    ['dates as numbers', { series: '20260101,1\n20260103,1' }, 'spans 2 s'],
    ['no load', {}, 'series is required'],
  ])('refuses %s', async (_, request, words) => {
    const expected = { status: 400, message: expect.stringContaining(words) };
    expect(refusal(await simulate({ manifest, ...request }))).toMatchObject(expected);
  });
});

test('a tenant can push 1000 series, and then only renew them', async () => {
  const user = await cloud.newUser();
  const batch = (first) =>
    Array.from({ length: 100 }, (_, n) => ({ metric: `m${first + n}`, value: 1 }));
  for (let n = 0; n < 1000; n += 100)
    await user.post('/autoscaling/metrics', { metrics: batch(n) });
  const more = await user.try.post('/autoscaling/metrics', { metric: 'more', value: 1 });
  expect(refusal(more).type).toBe('RESOURCE_LIMIT_EXCEEDED');
  await user.post('/autoscaling/metrics', { metric: 'm7', value: '2k' });
  const kept = await cloud.sql(
    `SELECT metric, value FROM pushed_metrics WHERE metric IN ('m7', 'more')`,
  );
  expect(kept).toEqual([{ metric: 'm7', value: '2000' }]);
});

test("Helm's output is taken, with a warning, although it repeats labels", async () => {
  const labels = 'metadata:\n  labels:\n    app: web\n    app: web\n';
  const autoscaler = stringify({ ...manifestOf({ metrics: [cpu(30)] }), metadata: undefined });
  const manifest = `kind: ServiceAccount\n${labels}secrets: []\nsecrets: []\n---\n${labels}${autoscaler}`;
  const request = { manifest, current_replicas: 0 };
  const { status, body } = await cloud.operator.try.post('/autoscaling/evaluate', request);
  expect([status, body.meta.warnings]).toEqual([
    200,
    [
      [5, 'app'],
      [7, 'secrets'],
      [12, 'app'],
    ].map(
      ([line, key]) =>
        `manifest, line ${line}: "${key}" is given twice. That part of the file is not used.`,
    ),
  ]);
  const twice = { ...request, manifest: `${manifest}  maxReplicas: 3\n` };
  expect(refusal(await cloud.operator.try.post('/autoscaling/evaluate', twice)).message).toContain(
    '"maxReplicas" is given twice',
  );
});
