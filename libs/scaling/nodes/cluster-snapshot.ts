import type { ClusterState, NodeGroupInfo, NodeInfo } from './cluster-state.js';
import { suits } from './matching.js';
import { classifyPods } from './pod-classes.js';
import type { ClassifiedPod, PodClass } from './pod-classes.js';
import { SimulatedNode } from './simulated-node.js';

/** A model of the cluster with its pods in place, on which the planner simulates changes. */
export class ClusterSnapshot {
  readonly nodes: { node: NodeInfo; simulated: SimulatedNode }[];
  readonly pending: ClassifiedPod[] = [];
  /** One pod of each DaemonSet or global service, which a new node would also run. */
  private readonly daemons: ClassifiedPod[];
  private planned = 0;

  constructor({ nodes, work }: ClusterState) {
    this.nodes = nodes.map((node) => ({ node, simulated: new SimulatedNode(node.name, node) }));
    const simulatedNodes = new Map(this.nodes.map(({ simulated }) => [simulated.name, simulated]));
    const daemons = new Map<PodClass, ClassifiedPod>();
    for (const classified of classifyPods(work)) {
      const { node, isDaemon } = classified.pod;
      if (isDaemon) daemons.set(classified.podClass, classified);
      if (node !== undefined) simulatedNodes.get(node)?.add(classified);
      else if (!isDaemon) this.pending.push(classified);
    }
    this.daemons = [...daemons.values()];
  }

  get schedulable(): SimulatedNode[] {
    return this.nodes.filter(({ node }) => node.isSchedulable).map(({ simulated }) => simulated);
  }

  /**
   * Creates a planned node. A caller that discards the node must empty it, because its daemons
   * count in their zone.
   */
  newNode({ shape }: NodeGroupInfo): SimulatedNode {
    const simulated = new SimulatedNode(`planned node ${++this.planned}`, shape);
    for (const daemon of this.daemons)
      if (suits(daemon.podClass.constraints, shape)) simulated.add(daemon);
    return simulated;
  }
}
