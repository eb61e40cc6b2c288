// The interfaces that hide the differences between k3s and Swarm.
import type { Duplex } from 'node:stream';
import type Docker from 'dockerode';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import type { ClusterState, LabelMap, NodeInfo, Taint } from '#scaling';
import type { Limits } from '../docker/container-spec.js';

export const SAFE_TO_EVICT = 'cluster-autoscaler.kubernetes.io/safe-to-evict';
export const SCALE_DOWN_DISABLED = 'cluster-autoscaler.kubernetes.io/scale-down-disabled';

/** The memory that k3s and its container runtime need on each node. */
export const K3S_RESERVED_BYTES = 256 * BYTES_PER_MB;
const SCHEDULER_RETRY_MS = 30 * SECOND_MS;

/**
 * The scheduler's message about a pending pod or task, once the scheduler has had time to retry.
 */
export const settledSchedulerMessage = (
  message: string | undefined,
  since: Date | string | undefined,
) => (since && Date.now() - new Date(since).getTime() > SCHEDULER_RETRY_MS ? message : undefined);

type StringMap = Record<string, string>;

export interface Credentials {
  admin: StringMap;
  viewer: StringMap;
  /**
   * The CA and the server certificate with which the proxy accepts these clients. The key `front`
   * is stored.
   */
  front?: { ca: string; pair: string };
}

export interface ClusterSpec {
  podCidr: string;
  serviceCidr: string;
  proxyAddress: string;
  /** The name by which clients outside the VPC reach the proxy. */
  publicHost: string;
  controlAddresses: string[];
  /** What `newSecrets` returned when the cluster was created. */
  secrets: StringMap;
}

export function secretOf({ secrets }: ClusterSpec, name: string): string {
  const secret = secrets[name];
  if (secret === undefined) throw new Error(`The cluster's stored secrets lack "${name}".`);
  return secret;
}

export interface NodeSpec {
  name: string;
  number: number;
  address: string;
  isControl: boolean;
  /** Whether the node creates the cluster (`found`), restores it from a backup, or joins it. */
  origin: 'found' | 'restore' | 'join';
  labels: StringMap;
  taints: Taint[];
  limits: Limits;
  host: Limits;
}

/** The `version` of a node that has not reported one yet. */
export const UNKNOWN_VERSION = '';

export interface NodeView extends Omit<NodeInfo, 'group' | 'unneededSinceMs'> {
  isReady: boolean;
  isCordoned: boolean;
  /** The version of Kubernetes or Docker, such as 1.34.1. */
  version: string;
}

export interface ClusterView extends Pick<ClusterState, 'work' | 'budgets'> {
  nodes: NodeView[];
  /** What a new worker node would have, besides its limits and its group's labels. */
  newNode: { labels: LabelMap; slots: number; reservedBytes: number };
}

/**
 * The cluster's API did not answer, or refused a request. This describes the cluster, and is not a
 * failure of Cloudyard.
 */
export class ClusterFault extends Error {}

/** Every method is idempotent, and rejects with a `ClusterFault`. Nodes are identified by name. */
export interface ClusterApi {
  observe(): Promise<ClusterView>;
  /** Makes a running node create or join the cluster, unless the node does that by itself. */
  initOrJoin(node: NodeSpec): Promise<void>;
  /** Makes a node schedulable, after it has joined or after it was cordoned. */
  uncordon(node: NodeSpec): Promise<void>;
  cordon(name: string): Promise<void>;
  /**
   * Takes one step of draining a cordoned node. Resolves to what the drain waits for, or to
   * undefined once the node is empty.
   */
  drain(name: string): Promise<string | undefined>;
  /** Removes a node that no longer exists from the cluster's list. */
  deleteNode(name: string): Promise<void>;
  issueCredentials(generation: number): Promise<Credentials>;
  revokeCredentialsExcept(generation: number): Promise<void>;
  close(): void;
}

/** How a worker reaches into a cluster. */
export interface ClusterTunnel {
  /**
   * Opens a connection from inside the proxy container.
   * @param to is an address in socat's syntax.
   */
  dial(to: string): Promise<Duplex>;
  /** Reads a file from a running control node. */
  read(path: string): Promise<string>;
}

export interface ClusterEngine {
  /** The directory that survives when a node's container is replaced. */
  dataPath: string;
  hostConfig: Docker.HostConfig & { Privileged?: boolean };
  /** The command that writes the cluster's state to `BACKUP_FILE`. It runs on a control node. */
  backupCommand: string[];
  newSecrets(): Promise<StringMap>;
  /** The node's files, by absolute path. They include `START_FILE`. */
  nodeFiles(cluster: ClusterSpec, node: NodeSpec): StringMap;
  proxyFiles(cluster: ClusterSpec, credentials?: Credentials): StringMap;
  connect(cluster: ClusterSpec, tunnel: ClusterTunnel): Promise<ClusterApi>;
}
