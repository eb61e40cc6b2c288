// The parts of Swarm's objects that are read, and their conversion into the node planner's view.
import type { LabelMap, LabelRule, Pod } from '#scaling';
import {
  settledSchedulerMessage,
  SAFE_TO_EVICT,
  SCALE_DOWN_DISABLED,
  UNKNOWN_VERSION,
} from '../cluster-engine.js';
import type { ClusterView, NodeView } from '../cluster-engine.js';

/** Swarm does not limit the number of tasks on a node. */
const SLOTS = 1_000_000;
const ENDED = ['complete', 'shutdown', 'failed', 'rejected', 'remove', 'orphaned'];
/** Marks a service that has extra replicas while a node is drained. */
export const SURGE_LABEL = 'cloudyard.surge';

interface Amounts {
  NanoCPUs?: number;
  MemoryBytes?: number;
  GenericResources?: unknown[];
}

export interface Versioned {
  ID: string;
  Version: { Index: number };
}

export interface SwarmNode extends Versioned {
  Spec: { Role: string; Availability: 'active' | 'pause' | 'drain'; Labels?: LabelMap };
  Description?: {
    Hostname?: string;
    Platform?: { OS?: string; Architecture?: string };
    Resources?: Amounts;
    Engine?: { EngineVersion?: string };
  };
  Status: { State: string };
  ManagerStatus?: { Reachability?: string; Addr?: string };
}

export interface Service extends Versioned {
  Spec: {
    Name: string;
    Labels?: LabelMap;
    Mode: { Replicated?: { Replicas: number }; Global?: object; GlobalJob?: object };
    EndpointSpec?: {
      Ports?: { Protocol?: string; PublishedPort?: number; PublishMode?: string }[];
    };
  };
}

export interface Task {
  CreatedAt: string;
  ServiceID?: string;
  NodeID?: string;
  Slot?: number;
  DesiredState: string;
  Status: { State: string; Err?: string };
  Spec: {
    ContainerSpec?: { Mounts?: { Type: string; ReadOnly?: boolean }[] };
    Resources?: { Reservations?: Amounts };
    Placement?: { Constraints?: string[]; MaxReplicas?: number };
  };
}

export const nameOfNode = ({ Description, ID }: SwarmNode): string => Description?.Hostname ?? ID;
export const isLive = ({ Status }: Task): boolean => !ENDED.includes(Status.State);
export const isGlobal = ({ Spec: { Mode } }: Service) => Boolean(Mode.Global ?? Mode.GlobalJob);
export const hasStorage = ({ Spec }: Task): boolean =>
  Spec.ContainerSpec?.Mounts?.some((it) => it.Type !== 'tmpfs' && !it.ReadOnly) ?? false;

/** Swarm's constraints compare values case-insensitively. */
const lowerCased = (labels: LabelMap): LabelMap =>
  Object.fromEntries(Object.entries(labels).map(([key, value]) => [key, value?.toLowerCase()]));

const resourcesOf = ({ NanoCPUs = 0, MemoryBytes = 0 }: Amounts = {}, slots: number) => ({
  milliCpus: Math.ceil(NanoCPUs / 1e6),
  memoryBytes: MemoryBytes,
  slots,
});

const platformOf = (node?: SwarmNode): LabelMap => ({
  'node.platform.os': node?.Description?.Platform?.OS,
  'node.platform.arch': node?.Description?.Platform?.Architecture,
});

function nodeViewOf(node: SwarmNode): NodeView {
  const { ID, Spec, Description, Status, ManagerStatus } = node;
  const name = nameOfNode(node);
  const isReady = Status.State === 'ready' && ManagerStatus?.Reachability !== 'unreachable';
  const own = { 'node.id': ID, 'node.hostname': name, 'node.role': Spec.Role };
  return {
    name,
    isReady,
    taints: [],
    version: Description?.Engine?.EngineVersion ?? UNKNOWN_VERSION,
    isCordoned: Spec.Availability !== 'active',
    isSchedulable: isReady && Spec.Availability === 'active',
    isScaleDownDisabled: Spec.Labels?.[SCALE_DOWN_DISABLED] === 'true',
    allocatable: resourcesOf(Description?.Resources, SLOTS),
    labels: lowerCased({ ...Spec.Labels, ...platformOf(node), ...own }),
  };
}

function ruleOf(constraint: string): LabelRule {
  const [, name = '', operator, value = ''] = /^(.*?)(==|!=)(.*)$/s.exec(constraint) ?? [];
  const [, label] = /^node\.labels\.(.*)/i.exec(name.trim()) ?? [];
  return {
    key: label ?? name.trim().toLowerCase(),
    operator: operator === '==' ? 'In' : 'NotIn',
    values: [value.trim().toLowerCase()],
  };
}

function evictionBlockerOf(task: Task, { Spec: { Labels, Mode } }: Service): string | undefined {
  const isSafe = Labels?.[SAFE_TO_EVICT];
  if (isSafe === 'true') return undefined;
  if (isSafe === 'false') return 'is marked as not safe-to-evict';
  if (!Mode.Replicated) return 'is a job';
  return hasStorage(task) ? 'has local storage' : undefined;
}

function podOf(task: Task, service: Service, node?: string): Pod {
  const { Resources: { Reservations } = {}, Placement: { Constraints, MaxReplicas } = {} } =
    task.Spec;
  const ports = (service.Spec.EndpointSpec?.Ports ?? []).flatMap(
    ({ PublishMode, PublishedPort, Protocol = 'tcp' }) =>
      PublishMode === 'host' && PublishedPort
        ? [{ name: `port ${PublishedPort}/${Protocol}`, perNode: 1 }]
        : [],
  );
  return {
    name: [service.Spec.Name, task.Slot ?? node].join('.'),
    constraints: {
      requests: resourcesOf(Reservations, 1),
      nodeTerms: Constraints && [Constraints.map(ruleOf)],
      claims: MaxReplicas ? [...ports, { name: service.ID, perNode: MaxReplicas }] : ports,
    },
    node,
    isDaemon: isGlobal(service),
    evictionBlocker: evictionBlockerOf(task, service),
    schedulerMessage: node ? undefined : settledSchedulerMessage(task.Status.Err, task.CreatedAt),
    scaleUpBlocker: Reservations?.GenericResources
      ? 'reserves a resource that no group has'
      : undefined,
  };
}

export function viewOf(nodes: SwarmNode[], services: Service[], tasks: Task[]): ClusterView {
  const names = new Map(nodes.map((node) => [node.ID, nameOfNode(node)]));
  const byId = new Map(services.map((service) => [service.ID, service]));
  const work = tasks.filter(isLive).flatMap((task) => {
    const service = task.ServiceID && byId.get(task.ServiceID);
    // A task that is pending during a drain may be just a surge replica, which needs no new node.
    if (!service || (!task.NodeID && service.Spec.Labels?.[SURGE_LABEL])) return [];
    return [podOf(task, service, task.NodeID && (names.get(task.NodeID) ?? task.NodeID))];
  });
  const labels = { ...platformOf(nodes.find((it) => it.ManagerStatus)), 'node.role': 'worker' };
  return {
    nodes: nodes.map(nodeViewOf),
    work,
    budgets: {},
    newNode: { labels, slots: SLOTS, reservedBytes: 0 },
  };
}
