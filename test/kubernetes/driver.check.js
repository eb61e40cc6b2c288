import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { kubeconfigOf } from '#dist/libs/resources/clusters/credentials/kubeconfig.js';
import { CLUSTER_ENGINES } from '#drivers';
import { planScaleDown, planScaleUp } from '#scaling';
import { eventually } from '../support/index.js';
import { group } from '../support/node-scenes.js';
import { clientsOf, startControlPlane } from './control-plane.js';

const namespace = 'default';
const HOSTNAME = 'kubernetes.io/hostname';
const GROUPS = [
  group('general', 4, 8),
  group('batch', 8, 16, {
    labels: { tier: 'batch' },
    taints: [{ key: 'batch', value: 'yes', effect: 'NoSchedule' }],
  }),
];
let plane, api;

beforeAll(async () => {
  plane = await startControlPlane();
  // A worker's line is no socket either.
  const dial = async () => {
    const socket = connect(plane.port, '127.0.0.1');
    return Duplex.from({ readable: socket, writable: socket });
  };
  api = await CLUSTER_ENGINES.kubernetes.connect({}, { dial, read: async () => plane.kubeconfig });
});
afterAll(() => (api?.close(), plane?.stop()));

const beside = (app) => ({
  requiredDuringSchedulingIgnoredDuringExecution: [
    { topologyKey: HOSTNAME, labelSelector: { matchLabels: { app } } },
  ],
});

function deploy(app, replicas, [cpu, memory], { annotations, ...more } = {}) {
  const containers = [{ name: 'main', image: 'none', resources: { requests: { cpu, memory } } }];
  const template = {
    metadata: { labels: { app }, annotations },
    spec: { containers, terminationGracePeriodSeconds: 0, ...more },
  };
  const body = {
    metadata: { name: app },
    spec: { replicas, selector: { matchLabels: { app } }, template },
  };
  return plane.apps.createNamespacedReplicaSet({ namespace, body });
}

let registered = 0;
/** As its kubelet would. */
async function register({ shape: { allocatable, labels, taints } }, annotations) {
  const name = `node-${++registered}`;
  const room = {
    cpu: `${allocatable.milliCpus}m`,
    memory: `${allocatable.memoryBytes}`,
    pods: '110',
  };
  const status = {
    capacity: room,
    allocatable: room,
    conditions: [{ type: 'Ready', status: 'True' }],
  };
  await plane.core.createNode({
    body: {
      metadata: { name, annotations, labels: { ...labels, [HOSTNAME]: name } },
      spec: { taints },
      status,
    },
  });
  return name;
}

async function sceneOf() {
  const { nodes, work, budgets } = await api.observe();
  const groupOf = ({ labels }) => labels['cloudyard.node-group'];
  const groups = GROUPS.map((it) => ({
    ...it,
    size: nodes.filter((node) => groupOf(node) === it.name).length,
  }));
  return { groups, work, budgets, nodes: nodes.map((node) => ({ ...node, group: groupOf(node) })) };
}

const podsOf = async (app) =>
  (await plane.core.listNamespacedPod({ namespace, labelSelector: app && `app=${app}` })).items;
const bound = (app, count) =>
  eventually(async () => {
    const pods = await podsOf(app);
    expect(pods.filter(({ spec }) => spec.nodeName)).toHaveLength(count);
    return pods;
  });

afterEach(async () => {
  await plane.apps.deleteCollectionNamespacedReplicaSet({ namespace });
  await eventually(
    async () => (
      await plane.core.deleteCollectionNamespacedPod({ namespace }),
      (await podsOf()).length === 0
    ),
  );
  for (const { name } of (await api.observe()).nodes) await api.deleteNode(name);
  expect((await api.observe()).nodes).toEqual([]);
});

/** Plans once the scheduler has placed or refused all `count` pods, and registers the nodes. */
async function planAndRegister(count) {
  const plan = await eventually(async () => {
    const scene = await sceneOf();
    const made = planScaleUp(scene, 'least_waste');
    return scene.work.length === count && made.awaited === 0 && made;
  });
  for (const { group: name, nodes } of plan.additions) {
    for (let n = 0; n < nodes; n++) await register(GROUPS.find((it) => it.name === name));
  }
  return { ...plan, added: Object.fromEntries(plan.additions.map((it) => [it.group, it.nodes])) };
}

test('pods that the scheduler marks unschedulable are all bound once the planned nodes are there', async () => {
  const batch = {
    nodeSelector: { tier: 'batch' },
    tolerations: [{ key: 'batch', operator: 'Exists' }],
  };
  const load = { name: 'load', image: 'none', resources: { requests: { cpu: '32' } } };
  await register(GROUPS[0]);
  await deploy('web', 15, ['1', '1Gi']);
  await deploy('job', 5, ['3', '2Gi'], batch);
  await deploy('cache', 4, ['1', '512Mi'], {
    ...batch,
    affinity: { podAntiAffinity: beside('cache') },
  });
  await deploy('huge', 1, ['500m', '1Gi'], { initContainers: [load] });

  const { added, unplaceable } = await planAndRegister(25);
  expect(added).toEqual({ general: 3, batch: 4 });
  expect(unplaceable).toMatchObject([
    { count: 1, reason: expect.stringContaining('requests 32000m') },
  ]);
  await bound(undefined, 24);
});

test('where the scheduler packs worse than the plan, the next plans make up for it', async () => {
  await deploy('web', 15, ['1', '1Gi']);
  await deploy('cache', 3, ['1', '512Mi'], { affinity: { podAntiAffinity: beside('cache') } });
  const plans = [];
  do plans.push((await planAndRegister(18)).added.general);
  while (plans.at(-1) && plans.length < 4);
  console.log(`Nodes added by each plan: ${plans.filter(Boolean).join(', ')}`);
  expect(plans[0]).toBe(5);
  await bound(undefined, 18);
});

test('a disruption budget stops a drain, until it allows one', async () => {
  const first = await register(GROUPS[0]);
  await deploy('guarded', 2, ['100m', '64Mi']);
  for (const {
    metadata: { name },
  } of await bound('guarded', 2)) {
    const value = { phase: 'Running', conditions: [{ type: 'Ready', status: 'True' }] };
    await plane.core.patchNamespacedPodStatus({
      name,
      namespace,
      body: [{ op: 'add', path: '/status', value }],
    });
  }
  const second = await register(GROUPS[0]);
  const budget = { name: 'guard', namespace };
  const body = {
    metadata: budget,
    spec: { minAvailable: 2, selector: { matchLabels: { app: 'guarded' } } },
  };
  await plane.policy.createNamespacedPodDisruptionBudget({ namespace, body });
  await eventually(
    async () =>
      (await plane.policy.readNamespacedPodDisruptionBudget(budget)).status.currentHealthy === 2,
  );

  const verdicts = planScaleDown(await sceneOf(), { threshold: 0.5, unneededMs: 0 }, 0);
  expect(verdicts.find(({ node }) => node === first).reason).toContain('budget default/guard');
  await api.cordon(first);
  expect(await api.drain(first)).toMatch(/disruption budget does not let default\/guarded-/);
  expect((await podsOf('guarded')).map(({ spec }) => spec.nodeName)).toEqual([first, first]);

  await plane.policy.patchNamespacedPodDisruptionBudget({
    ...budget,
    body: [{ op: 'add', path: '/spec/minAvailable', value: 0 }],
  });
  await eventually(async () => (await api.drain(first)) === undefined);
  expect((await bound('guarded', 2)).map(({ spec }) => spec.nodeName)).toEqual([second, second]);
  await api.uncordon({ name: first });
  expect((await api.observe()).nodes.map(({ isSchedulable }) => isSchedulable)).toEqual([
    true,
    true,
  ]);
});

test('marks, local storage and system pods keep their nodes', async () => {
  const mark = (name, value) => ({ [`cluster-autoscaler.kubernetes.io/${name}`]: value });
  const scratch = { volumes: [{ name: 'scratch', emptyDir: {} }] };
  const cases = [
    [{ annotations: mark('safe-to-evict', 'false') }, 'not safe-to-evict'],
    [scratch, 'local storage in scratch'],
    [{ ...scratch, annotations: mark('safe-to-evict', 'true') }, 'have fitted elsewhere'],
  ];
  for (const [n, [spec]] of cases.entries())
    await deploy(`pinned-${n}`, 1, ['100m', '64Mi'], {
      ...spec,
      nodeName: await register(GROUPS[0]),
    });
  await register(GROUPS[0], mark('scale-down-disabled', 'true'));
  const spec = {
    nodeName: await register(GROUPS[0]),
    containers: [{ name: 'dns', image: 'none' }],
  };
  const template = { metadata: { labels: { app: 'dns' } }, spec };
  const body = {
    metadata: { name: 'dns' },
    spec: { selector: { matchLabels: { app: 'dns' } }, template },
  };
  await plane.apps.createNamespacedReplicaSet({ namespace: 'kube-system', body });

  await eventually(async () => {
    const verdicts = planScaleDown(await sceneOf(), { threshold: 0.5, unneededMs: 0 }, 0);
    const reasons = verdicts
      .sort((a, b) => a.node.localeCompare(b.node, 'en', { numeric: true }))
      .map((it) => it.reason);
    const expected = [...cases.map(([, words]) => words), 'scale-down-disabled', 'system pod'];
    expect(reasons).toEqual(expected.map((words) => expect.stringContaining(words)));
  });
});

test('the viewer reads and changes nothing, and a rotation ends both tokens', async () => {
  const clients = (credentials, role) =>
    clientsOf(
      kubeconfigOf({
        name: 'test',
        endpoint: `127.0.0.1:${plane.port}`,
        role,
        ...credentials[role],
      }),
    ).core;
  const codeOf = (call) =>
    call.then(
      () => 200,
      ({ code }) => code,
    );
  const first = await api.issueCredentials(1);
  const admin = clients(first, 'admin');
  const viewer = clients(first, 'viewer');
  const write = (core) =>
    core.createNamespacedConfigMap({ namespace, body: { metadata: { generateName: 'a' } } });
  await eventually(() =>
    Promise.all([write(admin), viewer.listNode(), viewer.listPodForAllNamespaces()]),
  );
  const refused = [
    write(viewer),
    viewer.listSecretForAllNamespaces(),
    viewer.deleteCollectionNode(),
  ];
  expect(await Promise.all(refused.map(codeOf))).toEqual([403, 403, 403]);

  const second = await api.issueCredentials(2);
  await api.revokeCredentialsExcept(2);
  await eventually(async () =>
    expect([await codeOf(admin.listNode()), await codeOf(viewer.listNode())]).toEqual([401, 401]),
  );
  expect(await codeOf(write(clients(second, 'admin')))).toBe(200);
});
