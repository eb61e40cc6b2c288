// What Cloudyard asks of an orchestrator.
import type { Duplex } from 'node:stream';
import type Docker from 'dockerode';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import type { ClusterScene, LabelMap, NodeFacts, Taint } from '#scaling';
import type { Limits } from '../docker/container-spec.js';

export const SAFE_TO_EVICT = 'cluster-autoscaler.kubernetes.io/safe-to-evict';
export const SCALE_DOWN_DISABLED = 'cluster-autoscaler.kubernetes.io/scale-down-disabled';

/** Of a node's memory, what k3s and its runtime need for themselves. */
export const K3S_RESERVED_BYTES = 256 * BYTES_PER_MB;
const SCHEDULING_MS = 30 * SECOND_MS;

/** What a scheduler said of pending work, once it has had time to think again. */
export const refusalOf = (words: string | undefined, since: Date | string | undefined) =>
  since && Date.now() - new Date(since).getTime() > SCHEDULING_MS ? words : undefined;

type Texts = Record<string, string>;

export interface Credentials {
  admin: Texts;
  viewer: Texts;
  /** What the front needs to accept them. */
  front?: Texts;
}

export interface ClusterSpec {
  podCidr: string;
  serviceCidr: string;
  frontAddress: string;
  /** The name by which clients outside the VPC reach the front. */
  publicHost: string;
  controlAddresses: string[];
  /** From `newSecrets`. */
  secrets: Texts;
}

export interface NodeSpec {
  name: string;
  number: number;
  address: string;
  isControl: boolean;
  /** How it comes to be in a cluster. */
  origin: 'found' | 'restore' | 'join';
  labels: Texts;
  taints: Taint[];
  limits: Limits;
  host: Limits;
}

export interface NodeView extends Omit<NodeFacts, 'group' | 'unneededSinceMs'> {
  isReady: boolean;
  isCordoned: boolean;
  /** Such as 1.34.1. */
  version: string;
}

export interface ClusterView extends Pick<ClusterScene, 'work' | 'budgets'> {
  nodes: NodeView[];
  /** What a new worker would have, beyond its limits and its group's labels. */
  newNode: { labels: LabelMap; slots: number; reservedBytes: number };
}

/** A cluster is silent, or has refused. That is a state of the cluster, and no failure of ours. */
export class ClusterFault extends Error {}

/** Each call can be repeated, and rejects with a `ClusterFault`. Nodes go by their names. */
export interface ClusterApi {
  look(): Promise<ClusterView>;
  /** Has a running node found or join the cluster, unless it does so by itself. */
  enrol(node: NodeSpec): Promise<void>;
  /** Lets a node that has joined, or has been cordoned, take work. */
  admit(node: NodeSpec): Promise<void>;
  cordon(name: string): Promise<void>;
  /** Takes a cordoned node a step towards being empty. Resolves to what it waits for, until it is. */
  drain(name: string): Promise<string | undefined>;
  /** For a node that is gone. */
  forget(name: string): Promise<void>;
  issue(generation: number): Promise<Credentials>;
  revokeAllBut(generation: number): Promise<void>;
  close(): void;
}

/** A worker's way into a cluster. */
export interface Line {
  /** Connects from inside the front. @param to is an address as socat writes it. */
  dial(to: string): Promise<Duplex>;
  /** A file of a control node. */
  read(path: string): Promise<string>;
}

export interface ClusterEngine {
  /** What a node keeps when its container is replaced. */
  dataPath: string;
  grants: Docker.HostConfig & { Privileged?: boolean };
  /** Writes the cluster's state to `BACKUP_FILE`, on a control node. */
  backupCommand: string[];
  newSecrets(): Promise<Texts>;
  /** Text by absolute path, with `START_FILE`. */
  nodeFiles(cluster: ClusterSpec, node: NodeSpec): Texts;
  frontFiles(cluster: ClusterSpec, credentials?: Credentials): Texts;
  connect(cluster: ClusterSpec, line: Line): Promise<ClusterApi>;
}
