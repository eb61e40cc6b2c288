import { firstFit, largestFirst } from './bin-packing.js';
import { ClusterSnapshot } from './cluster-snapshot.js';
import { GROUP_LABEL } from './cluster-state.js';
import type { ClusterState, Expander, NodeGroupInfo } from './cluster-state.js';
import type { ClassifiedPod, PodClass } from './pod-classes.js';
import type { SimulatedNode } from './simulated-node.js';
import { explainUnplaceable } from './unplaceable.js';
import type { UnplaceablePods } from './unplaceable.js';

/** Groups that differ only in these labels count as similar, and are kept balanced. */
const IGNORED_LABELS = [GROUP_LABEL, 'topology.kubernetes.io/zone'];

export interface Addition {
  group: string;
  nodes: number;
  /** The names of the pods that the new nodes are for. */
  work: string[];
  reason: string;
}

export interface ScaleUp {
  additions: Addition[];
  unplaceable: UnplaceablePods[];
  /** How many pending pods will fit on nodes that exist or are starting. */
  awaited: number;
}

/** What one set of similar groups could do for the pending pods. */
interface Option {
  pool: NodeGroupInfo[];
  nodes: { group: NodeGroupInfo; simulated: SimulatedNode; pods: ClassifiedPod[] }[];
  left: ClassifiedPod[];
  /** The unused share of the new nodes' CPU and memory, on average. */
  waste: number;
  /** The price for each pod that the option places. */
  price: number;
  priority: number;
}

const CRITERIA: Record<Expander, (option: Option) => number> = {
  least_waste: ({ waste }) => waste,
  price: ({ price }) => price,
  priority: ({ priority }) => -priority,
};

export function planScaleUp(cluster: ClusterState, expander: Expander): ScaleUp {
  const snapshot = new ClusterSnapshot(cluster);
  const blocked = snapshot.pending.filter(({ pod }) => pod.scaleUpBlocker);
  const unblocked = snapshot.pending.filter(({ pod }) => !pod.scaleUpBlocker);
  const simulatedNodes = [
    ...snapshot.schedulable,
    ...cluster.groups.flatMap((it) =>
      Array.from({ length: it.starting }, () => snapshot.newNode(it)),
    ),
  ];
  const nodeSize = (cluster.groups[0]?.shape ?? cluster.nodes[0])?.allocatable;
  let left = nodeSize ? firstFit(largestFirst(unblocked, nodeSize), simulatedNodes) : unblocked;
  // These pods fit on existing nodes, yet the scheduler rejects them. So it follows a rule that the
  // planner does not know.
  const refused = snapshot.schedulable.flatMap(({ pods }) => pods).flatMap(asRejected);
  const awaited = unblocked.length - left.length - refused.length;

  const sizes = new Map(cluster.groups.map((group) => [group, group.size]));
  const additions: Addition[] = [];
  let pools = poolsOf(cluster.groups, expander);
  while (left.length > 0) {
    const options = pools.flatMap((pool) => optionOf(snapshot, pool, left, sizes) ?? []);
    const [best, next] = options.sort((a, b) => compare(a, b, expander));
    if (!best) break;
    for (const { group, simulated, pods } of best.nodes) {
      for (const classified of pods) simulated.add(classified);
      sizes.set(group, (sizes.get(group) ?? 0) + 1);
    }
    additions.push(...additionsOf(best, next, expander));
    left = best.left;
    pools = options.filter((option) => option !== best).map(({ pool }) => pool);
  }
  return {
    additions,
    awaited,
    unplaceable: explainUnplaceable(snapshot, [...blocked, ...refused, ...left], sizes),
  };
}

/**
 * Marks a pending pod that the scheduler has rejected for a while. Returns nothing for any other
 * pod.
 */
function asRejected({ pod, podClass }: ClassifiedPod): ClassifiedPod[] {
  if (!pod.schedulerMessage || pod.node !== undefined) return [];
  const scaleUpBlocker = `would fit on a node that exists, but its scheduler says: ${pod.schedulerMessage}`;
  return [{ podClass, pod: { ...pod, scaleUpBlocker } }];
}

function poolsOf(groups: NodeGroupInfo[], expander: Expander): NodeGroupInfo[][] {
  const pools = new Map<string, NodeGroupInfo[]>();
  for (const group of groups.filter(({ backoff }) => !backoff)) {
    const { allocatable, labels, taints } = group.shape;
    const relevant = Object.entries(labels).filter(([key]) => !IGNORED_LABELS.includes(key));
    const rank = expander === 'priority' && group.priority;
    const similarityKey = JSON.stringify([allocatable, relevant.sort(), taints, group.price, rank]);
    pools.set(similarityKey, [...(pools.get(similarityKey) ?? []), group]);
  }
  return [...pools.values()];
}

/** Returns undefined if the groups can take no pod. The snapshot is left unchanged. */
function optionOf(
  snapshot: ClusterSnapshot,
  pool: NodeGroupInfo[],
  pods: ClassifiedPod[],
  sizesBefore: Map<NodeGroupInfo, number>,
): Option | undefined {
  const members = pool.map((group) => ({ group, size: sizesBefore.get(group) ?? 0 }));
  const added: { group: NodeGroupInfo; simulated: SimulatedNode }[] = [];
  const addNode = (podClass: PodClass) => {
    for (const member of members.sort((a, b) => a.size - b.size)) {
      if (member.size >= member.group.max) continue;
      const simulated = snapshot.newNode(member.group);
      if (simulated.accepts(podClass)) {
        member.size++;
        added.push({ group: member.group, simulated });
        return simulated;
      }
      simulated.empty();
    }
    return undefined;
  };
  const [{ shape, price, priority }] = pool as [NodeGroupInfo];
  const { milliCpus, memoryBytes } = shape.allocatable;
  const left = firstFit(largestFirst(pods, shape.allocatable), [], addNode);
  if (added.length === 0) return undefined;

  const unused = added.reduce(
    (sum, { simulated }) =>
      sum + simulated.milliCpus / milliCpus + simulated.memoryBytes / memoryBytes,
    0,
  );
  return {
    pool,
    left,
    priority,
    waste: unused / (2 * added.length),
    price: (price * added.length) / (pods.length - left.length),
    nodes: added.map(({ group, simulated }) => ({ group, simulated, pods: simulated.empty() })),
  };
}

function compare(a: Option, b: Option, expander: Expander): number {
  const by = (criterion: (option: Option) => number) =>
    Math.round((criterion(a) - criterion(b)) * 1e9);
  return by(CRITERIA[expander]) || by(CRITERIA.least_waste) || by(({ nodes }) => nodes.length);
}

function additionsOf(best: Option, next: Option | undefined, expander: Expander): Addition[] {
  const names = ({ pool }: Option) => pool.map(({ name }) => name).join(' and ');
  const describeScore = ({ waste, price, priority }: Option) =>
    ({
      least_waste: `would leave ${Math.round(waste * 100)}% unused`,
      price: `would cost ${price.toPrecision(2)} an hour for each`,
      priority: `has priority ${priority}`,
    })[expander];
  const choice = next
    ? `${names(best)} ${describeScore(best)}, and ${names(next)} ${describeScore(next)}.`
    : 'No other kind of node can take them.';
  const balance = best.pool.length > 1 ? ` ${names(best)} are alike, and grow in step.` : '';

  return best.pool.flatMap((group) => {
    const nodes = best.nodes.filter((node) => node.group === group);
    const pods = nodes.flatMap((node) => node.pods.filter(({ pod }) => !pod.isDaemon));
    const work = pods.map((classified) => classified.pod.name);
    const [example] = work;
    if (example === undefined) return [];
    const reason = `${work.length} pending, such as ${example}, need ${nodes.length} more in ${group.name}. ${choice}${balance}`;
    return [{ group: group.name, nodes: nodes.length, work, reason }];
  });
}
