import { ClusterFault } from '#drivers';
import type {
  ClusterApi,
  ClusterEngine,
  ClusterSpec,
  ClusterView,
  Limits,
  NodeSpec,
  NodeView,
} from '#drivers';
import { BYTES_PER_MB } from '#platform';
import type { DataKey } from '#platform';
import type { Run } from '#reconcile';
import type { VpcNetwork } from '#resources/vpcs';
import { GROUP_LABEL } from '#scaling';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode, isControl, nodeNamePrefixOf } from '../../nodes/node.entity.js';
import { Cluster } from '../cluster.entity.js';
import type { Release } from '../releases.js';

/**
 * The state of one reconcile of a cluster, which every step receives. It is mutable, and lasts for
 * that one run: `ClusterRecorder` applies each committed write to `cluster` and `nodes`, steps add
 * and remove `nodes`, and so a later step sees what an earlier one did without another read.
 */
export interface ClusterContext {
  run: Run;
  cluster: Cluster;
  groups: NodeGroup[];
  nodes: ClusterNode[];
  network: VpcNetwork;
  engine: ClusterEngine;
  spec: ClusterSpec;
  key: DataKey;
  /** The CPUs and the memory of the cluster's host. */
  host: Limits;
  /** The releases of the cluster's engine. */
  releases: Release[];
  /** How long a node may take to become ready. */
  nodeTimeoutMs: number;
  /**
   * The container id of each node that was running when the run began. `NodeContainers` fills this.
   */
  runningNodes: Map<ClusterNode, string>;
  /**
   * What the cluster is waiting for. Steps add sentences, and the first few become the status
   * reason.
   */
  messages: string[];
}

/** A cluster's API that has answered in this run, and what it reported. */
export interface ApiConnection {
  api: ClusterApi;
  view: ClusterView;
}

export const groupOf = (
  { groups }: ClusterContext,
  { groupId }: ClusterNode,
): NodeGroup | undefined => groups.find(({ id }) => id === groupId);

export const runningIdsOf = (
  { runningNodes }: ClusterContext,
  isSelected: (node: ClusterNode) => boolean,
): string[] => [...runningNodes].filter(([node]) => isSelected(node)).map(([, id]) => id);

/** The node as the cluster's API reports it, if the API knows the node. */
export const nodeViewOf = ({ view }: ApiConnection, node: ClusterNode) =>
  view.nodes.find(({ name }) => name === node.name);

/** The nodes whose rows are gone, and that the cluster's API still lists. */
export const removedNodesOf = (
  { cluster, nodes }: ClusterContext,
  { view }: ApiConnection,
): NodeView[] =>
  view.nodes.filter(
    ({ name }) =>
      name.startsWith(nodeNamePrefixOf(cluster)) && !nodes.some((node) => node.name === name),
  );

export const labelsOf = ({ labels, name }: NodeGroup) => ({ ...labels, [GROUP_LABEL]: name });

export const isOverdue = ({ nodeTimeoutMs }: ClusterContext, { since }: ClusterNode): boolean =>
  since !== null && Date.now() - since.getTime() > nodeTimeoutMs;

/** Every node is active and ready, and no control node is missing. */
export const areAllNodesReady = ({ nodes, cluster }: ClusterContext): boolean =>
  nodes.every(({ phase, isReady }) => phase === 'active' && isReady) &&
  nodes.filter(isControl).length === cluster.controlAddresses.length;

export function nodeSpecOf(context: ClusterContext, node: ClusterNode): NodeSpec {
  const { name, number, address, origin, cpus, memoryMb } = node;
  const { host } = context;
  const group = groupOf(context, node);
  return {
    name,
    number,
    address,
    origin,
    host,
    isControl: isControl(node),
    labels: group ? labelsOf(group) : {},
    taints: group?.taints ?? [],
    limits: { cpus: Math.min(cpus, host.cpus), memoryBytes: memoryMb * BYTES_PER_MB },
  };
}

/**
 * Turns a refusal by the cluster's API into a status message, so that the other steps still run.
 */
export async function reportingFaults(
  context: ClusterContext,
  subject: string,
  work: Promise<unknown>,
): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof ClusterFault)) throw error;
    context.messages.push(`${subject}: ${error.message}`);
  }
}
