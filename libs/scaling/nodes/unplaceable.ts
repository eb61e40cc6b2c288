import { BYTES_PER_MB } from '#platform';
import type { ClusterSnapshot } from './cluster-snapshot.js';
import type { PodClass, ClassifiedPod } from './pod-classes.js';
import { selects, untoleratedTaint } from './matching.js';
import type { NodeGroupInfo } from './cluster-state.js';

/** Pending pods for which no node is added. These keys are stored, and shown by the API. */
export interface UnplaceablePods {
  /** The name of one of the pods. */
  work: string;
  count: number;
  reason: string;
}

/**
 * Returns one entry for each reason.
 * @param sizes is each group's size after the plan is carried out.
 */
export function explainUnplaceable(
  snapshot: ClusterSnapshot,
  pods: ClassifiedPod[],
  sizes: Map<NodeGroupInfo, number>,
): UnplaceablePods[] {
  const reasons = new Map<PodClass, string>();
  const reasonOf = (podClass: PodClass) => {
    const known =
      reasons.get(podClass) ??
      [...sizes]
        .map(([it, size]) => `${it.name} ${obstacle(snapshot, podClass, it, size)}`)
        .join(' ');
    reasons.set(podClass, known);
    return known;
  };
  const byReason = new Map<string, UnplaceablePods>();
  for (const { pod, podClass } of pods) {
    const reason = pod.scaleUpBlocker
      ? `The workload ${pod.scaleUpBlocker}.`
      : `No group can take the workload. ${reasonOf(podClass)}`;
    const entry = byReason.get(reason) ?? { work: pod.name, count: 0, reason };
    entry.count++;
    byReason.set(reason, entry);
  }
  return [...byReason.values()];
}

/** Why a group cannot take a pod, as the rest of a sentence that starts with the group's name. */
function obstacle(
  snapshot: ClusterSnapshot,
  { constraints }: PodClass,
  group: NodeGroupInfo,
  size: number,
): string {
  const taint = untoleratedTaint(constraints, group.shape);
  if (taint) return `has the taint ${taint.key}, which the workload does not tolerate.`;
  if (!selects(constraints, group.shape)) return 'lacks the labels that the workload selects.';

  const simulated = snapshot.newNode(group);
  const { milliCpus, memoryBytes } = simulated;
  simulated.empty();
  const { requests } = constraints;
  const inMb = (bytes: number) => Math.round(bytes / BYTES_PER_MB);
  if (requests.milliCpus > milliCpus) {
    return `has ${milliCpus}m of CPU on a node, and the workload requests ${requests.milliCpus}m.`;
  }
  if (requests.memoryBytes > memoryBytes) {
    return `has ${inMb(memoryBytes)} MiB on a node, and the workload requests ${inMb(requests.memoryBytes)} MiB.`;
  }
  if (size >= group.max) return `is at its max_size of ${group.max}.`;
  if (group.backoff) return `is backed off: ${group.backoff}`;
  return 'is ruled out by the affinity, the anti-affinity or the ports of the workload.';
}
