import type { PodClass, ClassifiedPod, TopologyCounter } from './pod-classes.js';
import { suits } from './matching.js';
import { HOSTNAME_LABEL } from './cluster-state.js';
import type { NodeShape, Resources } from './cluster-state.js';

/** An existing or planned node, and the pods that a simulation has placed on it. */
export class SimulatedNode implements Resources {
  /** These three are the node's free resources. */
  milliCpus: number;
  memoryBytes: number;
  slots: number;
  readonly pods: ClassifiedPod[] = [];
  private readonly shape: NodeShape;

  constructor(
    readonly name: string,
    { allocatable, labels, taints }: NodeShape,
  ) {
    this.shape = { allocatable, taints, labels: { [HOSTNAME_LABEL]: name, ...labels } };
    this.milliCpus = allocatable.milliCpus;
    this.memoryBytes = allocatable.memoryBytes;
    this.slots = allocatable.slots;
  }

  hasRoom({ milliCpus, memoryBytes, slots }: Resources): boolean {
    return milliCpus <= this.milliCpus && memoryBytes <= this.memoryBytes && slots <= this.slots;
  }

  accepts(podClass: PodClass): boolean {
    const { constraints } = podClass;
    return (
      this.hasRoom(constraints.requests) &&
      this.meetsAffinity(podClass) &&
      suits(constraints, this.shape)
    );
  }

  add(classified: ClassifiedPod): void {
    this.pods.push(classified);
    this.count(classified.podClass, 1);
  }

  remove(classified: ClassifiedPod): void {
    this.pods.splice(this.pods.lastIndexOf(classified), 1);
    this.count(classified.podClass, -1);
  }

  /** Removes all pods, and returns them. */
  empty(): ClassifiedPod[] {
    const pods = this.pods.splice(0);
    for (const { podClass } of pods) this.count(podClass, -1);
    return pods;
  }

  private meetsAffinity({ limits, affinities, countsIn }: PodClass): boolean {
    for (const { counter, below } of limits)
      if ((this.countInDomain(counter) ?? 0) >= below) return false;
    if (affinities.length === 0 || affinities.every((counter) => this.countInDomain(counter)))
      return true;
    // As in Kubernetes, the first pod of a set with affinity to itself may go anywhere.
    return affinities.every(
      (it) => it.total === 0 && countsIn.includes(it) && this.countInDomain(it) === 0,
    );
  }

  /**
   * The counter's value in this node's domain. Undefined if the node lacks the counter's topology
   * label.
   */
  private countInDomain({ counts, topologyKey }: TopologyCounter): number | undefined {
    const domain = this.shape.labels[topologyKey];
    return domain === undefined ? undefined : (counts.get(domain) ?? 0);
  }

  private count({ constraints: { requests }, countsIn }: PodClass, change: 1 | -1): void {
    this.milliCpus -= change * requests.milliCpus;
    this.memoryBytes -= change * requests.memoryBytes;
    this.slots -= change * requests.slots;
    for (const counter of countsIn) {
      const domain = this.shape.labels[counter.topologyKey];
      if (domain === undefined) continue;
      counter.counts.set(domain, (counter.counts.get(domain) ?? 0) + change);
      counter.total += change;
    }
  }
}
