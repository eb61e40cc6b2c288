import type { ClusterView } from '#drivers';
import { INSTANCE_TYPES, sizeOf } from '#resources/instances';
import type { ClusterState, NodeGroupInfo } from '#scaling';
import { backoffOf } from '../node-group.entity.js';
import type { NodeGroup } from '../node-group.entity.js';
import { isStaying } from '../../nodes/node.entity.js';
import { groupOf, labelsOf } from '../../cluster/worker/cluster-context.js';
import type { Site } from '../../cluster/worker/cluster-context.js';

function factsOf(
  { nodes, host, cluster }: Site,
  view: ClusterView,
  group: NodeGroup,
): NodeGroupInfo {
  const { name, taints, priority, instanceType, desiredSize: size } = group;
  const { cpus, memoryBytes } = sizeOf(instanceType);
  const usable = nodes.filter(
    (it) => it.groupId === group.id && isStaying(it) && it.phase !== 'joining',
  );
  // Swarm's constraints compare values in any letter case.
  const labels = Object.entries(labelsOf(group)).map(
    ([key, it]) => [key, cluster.engine === 'swarm' ? it.toLowerCase() : it] as const,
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

/** A node that is joining counts as starting, and not as what its cluster says of it so far. */
export function sceneOf(site: Site, view: ClusterView): ClusterState {
  const rows = new Map(site.nodes.map((node) => [node.name, node]));
  const nodes = view.nodes.map((seen) => {
    const row = rows.get(seen.name);
    const isSchedulable = seen.isSchedulable && (row?.phase ?? 'active') === 'active';
    const isCandidate = row && (isSchedulable || row.phase === 'cordoned');
    const group = isCandidate ? groupOf(site, row)?.name : undefined;
    return { ...seen, isSchedulable, group, unneededSinceMs: row?.unneededSince?.getTime() };
  });
  const groups = site.groups
    .filter((it) => !it.deletedAt)
    .map((group) => factsOf(site, view, group));
  return { nodes, groups, work: view.work, budgets: view.budgets };
}
