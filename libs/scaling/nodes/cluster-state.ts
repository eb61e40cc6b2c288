// The planner's view of a cluster, for Kubernetes and Swarm alike. A "pod" here is also a Swarm
// task.

/** Every node has this label, with its own name as the value. */
export const HOSTNAME_LABEL = 'kubernetes.io/hostname';
export const GROUP_LABEL = 'cloudyard.node-group';

export type LabelMap = Partial<Record<string, string>>;

export interface Resources {
  milliCpus: number;
  memoryBytes: number;
  /** A number of pods. */
  slots: number;
}

export interface LabelRule {
  key: string;
  operator: 'In' | 'NotIn' | 'Exists' | 'DoesNotExist' | 'Gt' | 'Lt';
  values?: string[];
}

export interface Taint {
  key: string;
  value?: string;
  effect: string;
}

export interface Toleration {
  key?: string;
  operator?: string;
  value?: string;
  effect?: string;
}

/** Selects the pods to be near (affinity) or away from (anti-affinity). */
export interface AffinityTerm {
  selector: LabelRule[];
  /** Undefined means all namespaces. */
  namespaces?: string[];
  topologyKey: string;
}

/** What decides where a pod may run. The replicas of one workload have equal constraints. */
export interface SchedulingConstraints {
  requests: Resources;
  namespace?: string;
  labels?: LabelMap;
  /** A node must meet all the rules of at least one of these terms. */
  nodeTerms?: LabelRule[][];
  tolerations?: Toleration[];
  affinity?: AffinityTerm[];
  antiAffinity?: AffinityTerm[];
  /** Things of which a node has a limited number, such as one of each host port. */
  claims?: { name: string; perNode: number }[];
}

/** A Kubernetes pod, or a Swarm task. */
export interface Pod {
  name: string;
  constraints: SchedulingConstraints;
  /** Undefined while the pod is pending. */
  node?: string;
  /** A daemon runs on every node that suits it, and is never moved. */
  isDaemon?: boolean;
  /** Why the pod must not be evicted, as the rest of a sentence that starts with the pod's name. */
  evictionBlocker?: string;
  /** Why no new node would help the pending pod, in the same form. */
  scaleUpBlocker?: string;
  /** The scheduler's own message, if the pod has been pending for a while. */
  schedulerMessage?: string;
  /** The disruption budgets that cover the pod. */
  budgets?: string[];
}

export interface NodeShape {
  allocatable: Resources;
  labels: LabelMap;
  taints: Taint[];
}

export interface NodeInfo extends NodeShape {
  name: string;
  /** Undefined for a node that the planner may not remove, such as a control node. */
  group?: string;
  isSchedulable: boolean;
  isScaleDownDisabled?: boolean;
  /** Since when the node could have been removed. */
  unneededSinceMs?: number;
}

export interface NodeGroupInfo {
  name: string;
  shape: NodeShape;
  min: number;
  max: number;
  /**
   * The number of the group's nodes that are not being removed, including those that are starting.
   */
  size: number;
  starting: number;
  /** The price of one node for an hour. */
  price: number;
  priority: number;
  /** Why the group gets no new node for now. */
  backoff?: string;
}

export interface ClusterState {
  nodes: NodeInfo[];
  groups: NodeGroupInfo[];
  work: Pod[];
  /** How many disruptions each budget allows now. */
  budgets: Partial<Record<string, number>>;
}

export const EXPANDERS = ['least_waste', 'priority', 'price'] as const;
export type Expander = (typeof EXPANDERS)[number];

export interface NodePolicy {
  /** A node may be removed only while its pods request less than this share of it, from 0 to 1. */
  threshold: number;
  unneededMs: number;
}
