// First-fit-decreasing packing of pods onto nodes.
import type { Resources } from './cluster-state.js';
import type { ClassifiedPod, PodClass } from './pod-classes.js';
import { SimulatedNode } from './simulated-node.js';

/** The larger of `part`'s two shares of `whole`: that of CPU and that of memory. */
export const shareOf = (part: Resources, whole: Resources): number =>
  Math.max(part.milliCpus / whole.milliCpus, part.memoryBytes / whole.memoryBytes);

/**
 * Sorts the largest pods first, and keeps equivalent pods together. Pods with affinity come after
 * those without.
 */
export function largestFirst(pods: ClassifiedPod[], whole: Resources): ClassifiedPod[] {
  const byClass = new Map<PodClass, ClassifiedPod[]>();
  for (const classified of pods) {
    if (!byClass.get(classified.podClass)?.push(classified))
      byClass.set(classified.podClass, [classified]);
  }
  return [...byClass]
    .map(([{ constraints, affinities }, same]) => ({
      same,
      needs: affinities.length,
      share: shareOf(constraints.requests, whole),
    }))
    .sort((a, b) => a.needs - b.needs || b.share - a.share)
    .flatMap(({ same }) => same);
}

/**
 * Puts each pod on the first node that accepts it, and returns the pods that fit nowhere.
 * @param addNode returns a new node that accepts the class of pod, if it can.
 */
export function firstFit(
  pods: ClassifiedPod[],
  simulatedNodes: SimulatedNode[],
  addNode?: (podClass: PodClass) => SimulatedNode | undefined,
) {
  const withRoom = [...simulatedNodes];
  const left: ClassifiedPod[] = [];
  const smallest = smallestRequestsOf(pods);
  let at = 0;
  let last: PodClass | undefined;
  let cannotAddNode = false;
  for (const classified of pods) {
    const { podClass } = classified;
    // A node that has refused a pod will also refuse the following pods of the same class.
    if (podClass !== last) {
      at = 0;
      last = podClass;
      cannotAddNode = false;
    }
    while (at < withRoom.length && !withRoom[at]?.accepts(podClass)) at++;
    const simulated: SimulatedNode | undefined =
      withRoom[at] ?? (cannotAddNode ? undefined : addNode?.(podClass));
    cannotAddNode = !simulated;
    if (!simulated) left.push(classified);
    else {
      simulated.add(classified);
      if (simulated.hasRoom(smallest)) withRoom[at] = simulated;
      else withRoom.splice(at, 1);
    }
  }
  return left;
}

function smallestRequestsOf(pods: ClassifiedPod[]): Resources {
  const smallest = (name: keyof Resources) =>
    pods.reduce((min, { pod }) => Math.min(min, pod.constraints.requests[name]), Infinity);
  return {
    milliCpus: smallest('milliCpus'),
    memoryBytes: smallest('memoryBytes'),
    slots: smallest('slots'),
  };
}
