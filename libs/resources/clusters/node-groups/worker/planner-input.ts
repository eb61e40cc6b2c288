import type { ClusterView } from '#drivers';
import { INSTANCE_TYPES, sizeOf } from '#resources/instances';
import type { ClusterState, NodeGroupInfo } from '#scaling';
import { backoffOf } from '../node-group.entity.js';
import type { NodeGroup } from '../node-group.entity.js';
import { isStaying } from '../../nodes/node.entity.js';
import { groupOf, labelsOf } from '../../cluster/worker/cluster-context.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';

function groupInfoOf(
  { nodes, host, cluster }: ClusterContext,
  view: ClusterView,
  group: NodeGroup,
): NodeGroupInfo {
  const { name, taints, priority, instanceType, desiredSize: size } = group;
  const { cpus, memoryBytes } = sizeOf(instanceType);
  const usable = nodes.filter(
    (node) => node.groupId === group.id && isStaying(node) && node.phase !== 'joining',
  );
  // Swarm's constraints compare values in any letter case.
  const labels = Object.entries(labelsOf(group)).map(
    ([key, value]) => [key, cluster.engine === 'swarm' ? value.toLowerCase() : value] as const,
  );
  return {
    name,
    priority,
    size,
    min: group.minSize,
    max: group.maxSize,
    backoff: backoffOf(group),
    starting: Math.max(size - usable.length, 0),
    price: INSTANCE_TYPES.find(({ id }) => id === instanceType)?.price ?? 0,
    shape: {
      allocatable: {
        milliCpus: Math.min(cpus, host.cpus) * 1000,
        memoryBytes: memoryBytes - view.newNode.reservedBytes,
        slots: view.newNode.slots,
      },
      labels: { ...view.newNode.labels, ...Object.fromEntries(labels) },
      taints,
    },
  };
}

/**
 * The cluster as the node planner reads it. A joining node counts as starting, whatever the
 * cluster's API reports of it.
 */
export function plannerInputOf(context: ClusterContext, view: ClusterView): ClusterState {
  const rows = new Map(context.nodes.map((node) => [node.name, node]));
  const nodes = view.nodes.map((reported) => {
    const row = rows.get(reported.name);
    const isSchedulable = reported.isSchedulable && (row?.phase ?? 'active') === 'active';
    const isCandidate = row && (isSchedulable || row.phase === 'cordoned');
    const group = isCandidate ? groupOf(context, row)?.name : undefined;
    return { ...reported, isSchedulable, group, unneededSinceMs: row?.unneededSince?.getTime() };
  });
  const groups = context.groups
    .filter(({ deletedAt }) => !deletedAt)
    .map((group) => groupInfoOf(context, view, group));
  return { nodes, groups, work: view.work, budgets: view.budgets };
}
