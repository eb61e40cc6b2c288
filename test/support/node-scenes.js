// Made-up clusters for the node planner.
export const GIB = 2 ** 30;

export const size = (cpus, gib, slots = 1) => ({
  milliCpus: cpus * 1000,
  memoryBytes: gib * GIB,
  slots,
});
const shape = (cpus, gib, more) => ({
  allocatable: size(cpus, gib, 110),
  labels: {},
  taints: [],
  ...more,
});

export const group = (name, cpus, gib, { labels = {}, taints = [], ...more } = {}) => ({
  name,
  min: 0,
  max: 10_000,
  size: 0,
  starting: 0,
  price: cpus,
  priority: 0,
  shape: shape(cpus, gib, { taints, labels: { ...labels, 'cloudyard.node-group': name } }),
  ...more,
});

export const node = (name, of, more) => ({
  name,
  group: of.name,
  isSchedulable: true,
  ...of.shape,
  ...more,
});

/** `count` replicas. Those fields that are no constraints go to the work itself. */
export const replicas = (
  name,
  count,
  requests,
  { on, evictionBlocker, isDaemon, budgets, ...constraints } = {},
) =>
  Array.from({ length: count }, (_, n) => ({
    name: `${name}-${n}`,
    node: on,
    evictionBlocker,
    isDaemon,
    budgets,
    constraints: { requests, labels: { app: name }, ...constraints },
  }));

export const sceneOf = (groups, work, nodes = [], budgets = {}) => ({
  groups,
  nodes,
  work: work.flat(),
  budgets,
});

export const near = (app, topologyKey = 'kubernetes.io/hostname') => [
  { topologyKey, selector: [{ key: 'app', operator: 'In', values: [app] }] },
];
