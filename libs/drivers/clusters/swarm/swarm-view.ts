// Swarm's objects, as far as they are read, and what the planner makes of them.
import type { LabelMap, LabelRule, Work } from '#scaling';
import { refusalOf, SAFE_TO_EVICT, SCALE_DOWN_DISABLED } from '../cluster-engine.js';
import type { ClusterView, NodeView } from '../cluster-engine.js';

/** Swarm sets no limit. */
const SLOTS = 1_000_000;
const ENDED = ['complete', 'shutdown', 'failed', 'rejected', 'remove', 'orphaned'];
/** The label of a service that has more replicas while a node is drained. */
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

/** Constraints compare values in any letter case. */
const lowered = (labels: LabelMap): LabelMap =>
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
    version: Description?.Engine?.EngineVersion ?? '',
    isCordoned: Spec.Availability !== 'active',
    isSchedulable: isReady && Spec.Availability === 'active',
    isScaleDownDisabled: Spec.Labels?.[SCALE_DOWN_DISABLED] === 'true',
    allocatable: resourcesOf(Description?.Resources, SLOTS),
    labels: lowered({ ...Spec.Labels, ...platformOf(node), ...own }),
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

function pinOf(task: Task, { Spec: { Labels, Mode } }: Service): string | undefined {
  const isSafe = Labels?.[SAFE_TO_EVICT];
  if (isSafe === 'true') return undefined;
  if (isSafe === 'false') return 'is marked as not safe-to-evict';
  if (!Mode.Replicated) return 'is a job';
  return hasStorage(task) ? 'has local storage' : undefined;
}

function workOf(task: Task, service: Service, node?: string): Work {
  const { Resources: { Reservations } = {}, Placement: { Constraints, MaxReplicas } = {} } =
    task.Spec;
  const ports = (service.Spec.EndpointSpec?.Ports ?? [])
    .filter((it) => it.PublishMode === 'host' && it.PublishedPort)
    .map((it) => ({ name: `port ${it.PublishedPort ?? ''}/${it.Protocol ?? 'tcp'}`, perNode: 1 }));
  return {
    name: `${service.Spec.Name}.${task.Slot ?? node ?? ''}`,
    demands: {
      requests: resourcesOf(Reservations, 1),
      nodeTerms: Constraints && [Constraints.map(ruleOf)],
      claims: MaxReplicas ? [...ports, { name: service.ID, perNode: MaxReplicas }] : ports,
    },
    node,
    isDaemon: isGlobal(service),
    pin: pinOf(task, service),
    refusal: node ? undefined : refusalOf(task.Status.Err, task.CreatedAt),
    snag: Reservations?.GenericResources ? 'reserves a resource that no group has' : undefined,
  };
}

export function viewOf(nodes: SwarmNode[], services: Service[], tasks: Task[]): ClusterView {
  const names = new Map(nodes.map((node) => [node.ID, nameOfNode(node)]));
  const byId = new Map(services.map((service) => [service.ID, service]));
  const work = tasks.filter(isLive).flatMap((task) => {
    const service = byId.get(task.ServiceID ?? '');
    // What waits during a drain may be only the replicas that were added for it.
    if (!service || (!task.NodeID && service.Spec.Labels?.[SURGE_LABEL])) return [];
    return [workOf(task, service, task.NodeID && (names.get(task.NodeID) ?? task.NodeID))];
  });
  const labels = { ...platformOf(nodes.find((it) => it.ManagerStatus)), 'node.role': 'worker' };
  return {
    nodes: nodes.map(nodeViewOf),
    work,
    budgets: {},
    newNode: { labels, slots: SLOTS, reservedBytes: 0 },
  };
}
