import { stringify } from 'yaml';
import { readManifest } from '#scaling';
import { cpu, external, manifestOf, object, pods } from '../support/scaling.js';

const EXPORTED = `apiVersion: autoscaling/v1
kind: HorizontalPodAutoscaler
metadata:
  annotations:
    autoscaling.alpha.kubernetes.io/behavior: '{"ScaleUp":{"StabilizationWindowSeconds":30,"SelectPolicy":"Max","Policies":[{"Type":"Pods","Value":2,"PeriodSeconds":60}]},"ScaleDown":{"StabilizationWindowSeconds":null,"SelectPolicy":"Max","Policies":[{"Type":"Percent","Value":100,"PeriodSeconds":15}]}}'
    autoscaling.alpha.kubernetes.io/conditions: '[{"type":"AbleToScale","status":"True"}]'
    autoscaling.alpha.kubernetes.io/metrics: '[{"type":"Pods","pods":{"metricName":"jobs","targetAverageValue":"1k"}}]'
    kubectl.kubernetes.io/last-applied-configuration: |
      {"apiVersion":"autoscaling/v2","kind":"HorizontalPodAutoscaler"}
  creationTimestamp: "2026-01-15T09:30:00Z"
  name: web
  namespace: shop
  resourceVersion: "81723"
spec:
  maxReplicas: 9
  minReplicas: 2
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: web}
  targetCPUUtilizationPercentage: 60
status:
  currentReplicas: 2
  desiredReplicas: 2
`;

const specOf = (...given) => readManifest(...given).spec;
const inVersion = (version, spec) => ({
  ...manifestOf(spec),
  apiVersion: `autoscaling/${version}`,
});

test('an export in v1 keeps the metrics and the behavior that its annotations hold', () => {
  expect(specOf(EXPORTED)).toMatchObject({
    minReplicas: 2,
    maxReplicas: 9,
    metrics: [pods('jobs', '1k'), cpu(60)],
    behavior: {
      scaleUp: { stabilizationWindowSeconds: 30, policies: [{ value: 2, periodSeconds: 60 }] },
    },
  });
});

test('v2beta1, v2beta2 and v2 say the same in their own words', () => {
  const front = { kind: 'Ingress', name: 'front' };
  const early = [
    { type: 'Resource', resource: { name: 'cpu', targetAverageUtilization: 50 } },
    { type: 'Pods', pods: { metricName: 'jobs', targetAverageValue: 2.5 } },
    {
      type: 'Object',
      object: { target: front, metricName: 'hits', targetValue: '0', averageValue: '2k' },
    },
    {
      type: 'External',
      external: {
        metricName: 'orders',
        targetAverageValue: 30,
        metricSelector: { matchLabels: { shop: 'eu' } },
      },
    },
  ];
  const metrics = [
    ...[cpu(50), pods('jobs', '2.5'), object('hits', 'Ingress', '2k')],
    external('orders', '30', { shop: 'eu' }),
  ];
  for (const manifest of [
    inVersion('v2beta1', { metrics: early }),
    inVersion('v2beta2', { metrics }),
    inVersion('v2', { metrics }),
  ]) {
    expect(specOf(manifest).metrics).toEqual(metrics);
  }
});

test('an Object target that was exported with a value of 0 goes by its average', () => {
  const metric = object('hits', 'Service', '5');
  const exported = structuredClone(metric);
  exported.object.target.value = '0';
  expect(specOf(manifestOf({ metrics: [exported] })).metrics).toEqual([metric]);
});

test('a query is taken for an Object metric too, and what has no effect is named', () => {
  const prefix = 'metric-config.object.hits.prometheus';
  const other = 'metric-config.pods.a.json-path/port';
  const manifest = manifestOf(
    { metrics: [object('hits', 'Service', 5)] },
    { [`${prefix}/query`]: 'up', [`${prefix}/prometheus-server`]: 'http://monitor', [other]: '80' },
  );
  expect(readManifest(manifest)).toMatchObject({
    queries: [{ metric: 'hits' }],
    ignoredAnnotations: [other],
  });
});

test("what is left out has Kubernetes' default", () => {
  expect(specOf(manifestOf({}))).toMatchObject({ minReplicas: 1, metrics: [cpu(80)] });
});

test.each([
  ['CRLF and a byte-order mark', `\uFEFF${EXPORTED.replaceAll('\n', '\r\n')}`],
  ['other documents around it', `---\n# none\n---\nkind: Service\n---\n\uFEFF${EXPORTED}---\n`],
  ['a List around it', `kind: List\nitems:\n- ${EXPORTED.replaceAll('\n', '\n  ')}`],
  ['the autoscaler of another', `${EXPORTED.replaceAll('web', 'api')}---\n${EXPORTED}`],
])('a file with %s reads the same', (_, file) => {
  expect(specOf(file, 'Web')).toEqual(specOf(EXPORTED));
});

const memory = (target) => ({ type: 'Resource', resource: { name: 'memory', target } });
const scaleUp = (rules) => ({ behavior: { scaleUp: rules } });

test.each([
  [{ maxReplicas: undefined }, 'spec.maxReplicas is required'],
  [{ maxReplicas: '4' }, 'spec.maxReplicas must be a whole number'],
  [{ minReplicas: 5 }, 'spec.maxReplicas must be at least minReplicas (5)'],
  [{ minReplicas: 0 }, 'spec.metrics must have an Object or External metric'],
  [{ minreplicas: 1 }, 'spec.minreplicas must be spelt minReplicas'],
  [{ scaleTargetRef: { kind: 'Deployment' } }, 'spec.scaleTargetRef.name is required'],
  [{ metrics: [cpu(50), cpu(0)] }, 'spec.metrics[1].resource.target.averageUtilization must'],
  [{ metrics: [{ ...cpu(50), type: 'resource' }] }, 'Resource was probably meant'],
  [{ metrics: [{ ...pods('a', 1), ...cpu(50) }] }, 'spec.metrics[0].pods must be left out'],
  [{ metrics: [pods('a', 0)] }, 'spec.metrics[0].pods.target.averageValue must be above 0'],
  [
    { metrics: [memory({ type: 'AverageValue', averageValue: '200mi' })] },
    'spec.metrics[0].resource.target.averageValue must be a quantity such as 500m, 1.5 or 200Mi, not "200mi"; 200Mi was probably meant',
  ],
  [
    { metrics: [memory({ type: 'Utilization', averageUtilization: 5, averageValue: 5 })] },
    'not both',
  ],
  [scaleUp({ stabilizationWindowSeconds: 3601 }), 'scaleUp.stabilizationWindowSeconds must'],
  [scaleUp({ policies: [] }), 'spec.behavior.scaleUp.policies must have at least one'],
  [
    scaleUp({ policies: [{ type: 'Pods', value: 1, periodSeconds: 1801 }] }),
    'spec.behavior.scaleUp.policies[0].periodSeconds must',
  ],
])('the spec %j is refused with its path', (spec, words) => {
  expect(() => readManifest(stringify(manifestOf(spec)))).toThrow(words);
});

const bomb = (levels, width) =>
  Array.from({ length: levels }, (_, n) => {
    const items = Array(width).fill(n === 0 ? 'x' : `*a${n - 1}`);
    return `a${n}: &a${n} [${items.join(', ')}]`;
  }).join('\n');

test.each([
  ['a wide alias bomb', bomb(20, 20), 'more than 100 aliases'],
  ['a deep alias bomb', bomb(45, 2), 'alias count'],
  ['endless nesting', '['.repeat(100_000), 'manifest is'],
  ['too much text', '#'.repeat(300_000), 'at most 262144 characters'],
  ['a repeated key', `${EXPORTED}kind: Service`, '"kind" is given twice'],
  ['a Helm template', EXPORTED.replace('9\n', '{{ .Values.max }}\n'), 'is this a template?'],
  ['what curl -d leaves of a file', EXPORTED.replaceAll('\n', ''), '--data-binary'],
  ['two autoscalers', `${EXPORTED}---\n${EXPORTED}`, 'has 2 objects'],
  ['no autoscaler', 'kind: Service\n---\nkind: Deployment', 'no object of kind'],
  ['a name with a capital', EXPORTED.replace('name: web', 'name: Web'), 'metadata.name must'],
  ['a stray field', EXPORTED.replace('namespace', 'lables'), 'metadata.lables is unknown'],
  ['an unknown version', EXPORTED.replace('/v1\n', '/v3\n'), 'apiVersion must be one of'],
])('%s is refused', (_, file, words) => {
  expect(() => readManifest(file)).toThrow(words);
});
