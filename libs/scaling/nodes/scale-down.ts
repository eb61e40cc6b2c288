import { SECOND_MS } from '#platform';
import { largestFirst, shareOf } from './bin-packing.js';
import { ClusterSnapshot } from './cluster-snapshot.js';
import type { ClusterState, NodeInfo, NodePolicy } from './cluster-state.js';
import type { ClassifiedPod } from './pod-classes.js';
import type { SimulatedNode } from './simulated-node.js';

export interface ScaleDownDecision {
  node: string;
  /** `unneeded` means that the node could be removed, but has not been unneeded for long enough. */
  fate: 'needed' | 'unneeded' | 'removed';
  reason: string;
}

const percent = (share: number) => `${Math.round(share * 100)}%`;
const movable = (pods: ClassifiedPod[]) => pods.filter(({ pod }) => !pod.isDaemon);

/** Daemons are left out, since they would go with the node. */
function utilizationOf({ allocatable }: NodeInfo, { pods }: SimulatedNode): number {
  const sum = (name: 'milliCpus' | 'memoryBytes') =>
    movable(pods).reduce((total, { pod }) => total + pod.constraints.requests[name], 0);
  const used = { milliCpus: sum('milliCpus'), memoryBytes: sum('memoryBytes'), slots: 0 };
  return shareOf(used, allocatable);
}

/**
 * Decides about each node that is in a group. Each removal is judged on the cluster as the earlier
 * removals would leave it. The nodes that have been unneeded longest come first, so that the choice
 * is stable.
 */
export function planScaleDown(cluster: ClusterState, policy: NodePolicy, nowMs: number) {
  const snapshot = new ClusterSnapshot(cluster);
  const removals = new Removals(cluster, snapshot.schedulable);
  const candidates = snapshot.nodes
    .filter(({ node }) => node.group !== undefined)
    .map(({ node, simulated }) => ({
      node,
      simulated,
      utilization: utilizationOf(node, simulated),
    }))
    .map((it) => ({ ...it, sinceMs: it.node.unneededSinceMs ?? nowMs }))
    .sort((a, b) => a.sinceMs - b.sinceMs || a.utilization - b.utilization);

  return candidates.map(({ node, simulated, utilization, sinceMs }): ScaleDownDecision => {
    const load = `The node's workloads request ${percent(utilization)} of it`;
    const need =
      utilization >= policy.threshold
        ? `${load}, and the threshold is ${percent(policy.threshold)}.`
        : removals.tryRemove(node, simulated);
    if (need) return { node: node.name, fate: 'needed', reason: need };
    const time = `${policy.unneededMs / SECOND_MS} s`;
    return nowMs - sinceMs >= policy.unneededMs
      ? {
          node: node.name,
          fate: 'removed',
          reason: `${load}, and have fitted elsewhere for ${time}.`,
        }
      : {
          node: node.name,
          fate: 'unneeded',
          reason: `${load} and fit elsewhere. The node is removed if that lasts ${time}.`,
        };
  });
}

/**
 * Tracks what is left after the removals so far: nodes, room above each group's minimum, and
 * allowed disruptions.
 */
class Removals {
  private readonly spare: Map<string | undefined, number>;
  private readonly budgets: Map<string, number | undefined>;

  constructor(
    { groups, budgets }: ClusterState,
    private destinations: SimulatedNode[],
  ) {
    this.spare = new Map(groups.map((it) => [it.name, it.size - it.starting - it.min]));
    this.budgets = new Map(Object.entries(budgets));
  }

  /** Removes the node from the simulation, or returns why the node is needed. */
  tryRemove(node: NodeInfo, simulated: SimulatedNode): string | undefined {
    if (node.isScaleDownDisabled) return 'The node is marked scale-down-disabled.';
    const spare = this.spare.get(node.group) ?? 0;
    if (spare <= 0) return "The node's group would fall below its min_size.";
    const own = movable(simulated.pods).filter(({ pod }) => pod.node === node.name);
    for (const { pod } of own) {
      if (pod.evictionBlocker) return `${pod.name} ${pod.evictionBlocker}.`;
      const exhausted = pod.budgets?.find((name) => (this.budgets.get(name) ?? 0) < 1);
      if (exhausted) return `The disruption budget ${exhausted} does not let ${pod.name} go.`;
    }
    const unplaced = this.reschedule(node, simulated);
    if (unplaced) return `${unplaced.pod.name} would fit on no other node.`;

    this.spare.set(node.group, spare - 1);
    for (const name of own.flatMap(({ pod }) => pod.budgets ?? [])) {
      this.budgets.set(name, (this.budgets.get(name) ?? 0) - 1);
    }
    return undefined;
  }

  /**
   * Moves all of a node's pods to other nodes. If one fits nowhere, moves none and returns that
   * pod.
   */
  private reschedule(
    { allocatable }: NodeInfo,
    simulated: SimulatedNode,
  ): ClassifiedPod | undefined {
    const others = this.destinations.filter((destination) => destination !== simulated);
    const pods = simulated.empty();
    const moves: [SimulatedNode, ClassifiedPod][] = [];
    for (const classified of largestFirst(movable(pods), allocatable)) {
      const destination = others.find((other) => other.accepts(classified.podClass));
      if (!destination) {
        for (const [to, moved] of moves) to.remove(moved);
        for (const back of pods) simulated.add(back);
        return classified;
      }
      destination.add(classified);
      moves.push([destination, classified]);
    }
    this.destinations = others;
    return undefined;
  }
}
