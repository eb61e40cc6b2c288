// Converts Kubernetes objects into the node planner's view of a cluster.
import type * as k8s from '@kubernetes/client-node';
import { HOSTNAME_LABEL, meetsAll, parseQuantity, rulesOf } from '#scaling';
import type { LabelRule, AffinityTerm, Resources, Pod, SchedulingConstraints } from '#scaling';
import {
  K3S_RESERVED_BYTES,
  settledSchedulerMessage,
  SAFE_TO_EVICT,
  SCALE_DOWN_DISABLED,
  UNKNOWN_VERSION,
} from '../cluster-engine.js';
import type { ClusterView, NodeView } from '../cluster-engine.js';

const PODS_PER_NODE = 110;
const PLATFORM_LABEL = /^(beta\.|node\.)?kubernetes\.io\/(os|arch|instance-type)$/;
const KNOWN_RESOURCES = ['cpu', 'memory', 'ephemeral-storage'];
/** This annotation lists the volumes of a pod that an eviction may destroy. */
const LOCAL_VOLUMES = 'cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes';

type Amounts = Record<string, string> | undefined;

const milliOf = (amounts: Amounts, name: string) => Number(parseQuantity(amounts?.[name]) ?? 0n);
export const nameOf = ({ metadata }: { metadata?: k8s.V1ObjectMeta }): string =>
  [metadata?.namespace, metadata?.name].filter(Boolean).join('/');
const controllerOf = ({ metadata }: k8s.V1Pod) =>
  metadata?.ownerReferences?.find((it) => it.controller);

/** True for a DaemonSet's pod, and for the mirror of a static pod, whose owner is its node. */
export const isBoundToNode = (pod: k8s.V1Pod): boolean =>
  ['DaemonSet', 'Node'].some((kind) => kind === controllerOf(pod)?.kind);

/**
 * A pod's effective request. Init containers run one at a time, each beside the sidecars declared
 * before it.
 */
function requestOf(spec: k8s.V1PodSpec, name: string): number {
  const of = (container: k8s.V1Container) => milliOf(container.resources?.requests, name);
  let sidecars = 0;
  let peak = 0;
  for (const init of spec.initContainers ?? []) {
    if (init.restartPolicy === 'Always') sidecars += of(init);
    else peak = Math.max(peak, sidecars + of(init));
  }
  const running = spec.containers.reduce((sum, container) => sum + of(container), sidecars);
  return (
    (milliOf(spec.resources?.requests, name) || Math.max(running, peak)) +
    milliOf(spec.overhead, name)
  );
}

function nodeTermsOf({ nodeSelector, affinity }: k8s.V1PodSpec, isDaemon: boolean): LabelRule[][] {
  const always = rulesOf({ matchLabels: nodeSelector });
  const required = affinity?.nodeAffinity?.requiredDuringSchedulingIgnoredDuringExecution;
  return (required?.nodeSelectorTerms ?? [{}]).map(({ matchExpressions, matchFields = [] }) => {
    // `matchFields` can only match the node's name. A DaemonSet uses that to tie each pod to its
    // node.
    const named = isDaemon ? [] : matchFields.map((it) => ({ ...it, key: HOSTNAME_LABEL }));
    return [...always, ...rulesOf({ matchExpressions: [...(matchExpressions ?? []), ...named] })];
  });
}

function affinityTermsOf(terms: k8s.V1PodAffinityTerm[] = [], own: string, all: k8s.V1Namespace[]) {
  return terms.flatMap(
    ({ labelSelector, namespaces = [], namespaceSelector, topologyKey }): AffinityTerm[] => {
      if (!labelSelector) return [];
      const rules = namespaceSelector && rulesOf(namespaceSelector);
      const selected = all
        .filter((it) => rules && meetsAll(it.metadata?.labels ?? {}, rules))
        .map(nameOf);
      const named = rules || namespaces.length > 0 ? [...namespaces, ...selected] : [own];
      return [{ selector: rulesOf(labelSelector), namespaces: named, topologyKey }];
    },
  );
}

function constraintsOf(
  pod: k8s.V1Pod,
  spec: k8s.V1PodSpec,
  namespaces: k8s.V1Namespace[],
): SchedulingConstraints {
  const { namespace = '', labels } = pod.metadata ?? {};
  const { podAffinity, podAntiAffinity } = spec.affinity ?? {};
  const termsOf = (rules?: k8s.V1PodAffinity) =>
    affinityTermsOf(rules?.requiredDuringSchedulingIgnoredDuringExecution, namespace, namespaces);
  const ports = spec.containers.flatMap((it) => it.ports ?? []);
  return {
    namespace,
    labels,
    tolerations: spec.tolerations,
    requests: {
      milliCpus: requestOf(spec, 'cpu'),
      memoryBytes: requestOf(spec, 'memory') / 1000,
      slots: 1,
    },
    nodeTerms: nodeTermsOf(spec, controllerOf(pod)?.kind === 'DaemonSet'),
    affinity: termsOf(podAffinity),
    antiAffinity: termsOf(podAntiAffinity),
    claims: ports.flatMap(({ hostPort, protocol = 'TCP' }) =>
      hostPort ? [{ name: `port ${hostPort}/${protocol}`, perNode: 1 }] : [],
    ),
  };
}

/**
 * Why a pod must not be evicted. A PersistentVolumeClaim counts as local storage, because the only
 * storage class that a cluster comes with is local.
 */
function evictionBlockerOf(pod: k8s.V1Pod, hasBudget: boolean): string | undefined {
  const { annotations = {}, namespace } = pod.metadata ?? {};
  if (annotations[SAFE_TO_EVICT] === 'true') return undefined;
  if (annotations[SAFE_TO_EVICT] === 'false') return 'is marked as not safe-to-evict';
  if (!controllerOf(pod)) return 'has no controller that would replace it';
  if (namespace === 'kube-system' && !hasBudget)
    return 'is a system pod without a disruption budget';
  const expendable = annotations[LOCAL_VOLUMES]?.split(',') ?? [];
  const isLocal = ({ hostPath, emptyDir, persistentVolumeClaim: claim }: k8s.V1Volume) =>
    hostPath ?? claim ?? (emptyDir && emptyDir.medium !== 'Memory');
  const volume = pod.spec?.volumes?.find((it) => isLocal(it) && !expendable.includes(it.name));
  return volume && `has local storage in ${volume.name}`;
}

const unschedulableConditionOf = ({ status }: k8s.V1Pod) =>
  status?.conditions?.find(
    ({ type, reason }) => type === 'PodScheduled' && reason === 'Unschedulable',
  );

function scaleUpBlockerOf(pod: k8s.V1Pod): string | undefined {
  const requested = pod.spec?.containers.flatMap((it) => Object.keys(it.resources?.requests ?? {}));
  const extended = requested?.find((name) => !KNOWN_RESOURCES.includes(name));
  if (extended) return `requests ${extended}, which no group has`;
  const waitsForVolume = unschedulableConditionOf(pod)?.message?.match(
    /persistentvolume|volume node affinity/i,
  );
  return waitsForVolume ? 'waits for a volume, which a new node would not bring' : undefined;
}

function nodeViewOf(node: k8s.V1Node): NodeView {
  const { metadata, spec, status } = node;
  const isReady =
    status?.conditions?.some((it) => it.type === 'Ready' && it.status === 'True') ?? false;
  const amountOf = (name: string) => milliOf(status?.allocatable, name);
  const allocatable: Resources = {
    milliCpus: amountOf('cpu'),
    memoryBytes: amountOf('memory') / 1000,
    slots: amountOf('pods') / 1000,
  };
  return {
    name: nameOf(node),
    isReady,
    allocatable,
    labels: metadata?.labels ?? {},
    // These two taints are left out, because they only repeat `isReady` and `isCordoned`.
    taints: (spec?.taints ?? []).filter(
      ({ key }) => !/^node\.kubernetes\.io\/(not-ready|unschedulable)$/.test(key),
    ),
    version: status?.nodeInfo?.kubeletVersion.replace(/^v/, '') ?? UNKNOWN_VERSION,
    isCordoned: spec?.unschedulable === true,
    isSchedulable: isReady && !spec?.unschedulable,
    isScaleDownDisabled: metadata?.annotations?.[SCALE_DOWN_DISABLED] === 'true',
  };
}

export interface Listing {
  nodes: k8s.V1Node[];
  pods: k8s.V1Pod[];
  budgets: k8s.V1PodDisruptionBudget[];
  namespaces: k8s.V1Namespace[];
}

/**
 * A pod counts as pending only after the scheduler has found no node for it, even by preemption.
 */
export function viewOf({ nodes, pods, budgets, namespaces }: Listing): ClusterView {
  const covers = ({ metadata, spec }: k8s.V1PodDisruptionBudget, pod: k8s.V1Pod) =>
    metadata?.namespace === pod.metadata?.namespace &&
    spec?.selector &&
    meetsAll(pod.metadata?.labels ?? {}, rulesOf(spec.selector));
  const work = pods.flatMap((pod): Pod[] => {
    const { spec, status, metadata } = pod;
    const node = spec?.nodeName ?? status?.nominatedNodeName;
    if (!spec || metadata?.deletionTimestamp || !(node ?? unschedulableConditionOf(pod))) return [];
    const own = budgets.filter((budget) => covers(budget, pod)).map(nameOf);
    const facts = {
      node,
      budgets: own,
      evictionBlocker: evictionBlockerOf(pod, own.length > 0),
      scaleUpBlocker: scaleUpBlockerOf(pod),
      schedulerMessage: settledSchedulerMessage(
        unschedulableConditionOf(pod)?.message,
        unschedulableConditionOf(pod)?.lastTransitionTime,
      ),
    };
    return [
      {
        name: nameOf(pod),
        constraints: constraintsOf(pod, spec, namespaces),
        isDaemon: isBoundToNode(pod),
        ...facts,
      },
    ];
  });
  const platform = Object.entries(nodes[0]?.metadata?.labels ?? {}).filter(([key]) =>
    PLATFORM_LABEL.test(key),
  );
  return {
    work,
    nodes: nodes.map(nodeViewOf),
    budgets: Object.fromEntries(budgets.map((it) => [nameOf(it), it.status?.disruptionsAllowed])),
    newNode: {
      labels: Object.fromEntries(platform),
      slots: PODS_PER_NODE,
      reservedBytes: K3S_RESERVED_BYTES,
    },
  };
}
