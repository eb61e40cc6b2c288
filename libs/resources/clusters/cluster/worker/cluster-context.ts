import { Inject, Injectable } from '@nestjs/common';
import { CLUSTER_ENGINES, Engine } from '#drivers';
import type {
  ClusterApi,
  ClusterEngine,
  ClusterSpec,
  ClusterView,
  Limits,
  NodeSpec,
} from '#drivers';
import { BYTES_PER_MB, Database, DataKeys, SECOND_MS, SETTINGS, WORKER_SETTINGS } from '#platform';
import type { DataKey, Settings, WorkerSettings } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import type { VpcNetwork } from '#resources/vpcs';
import { GROUP_LABEL } from '#scaling';
import { Cluster, POD_CIDR, SECRETS_PLACE, SERVICE_CIDR } from '../cluster.entity.js';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode, isControl } from '../../nodes/node.entity.js';
import { releasesOf } from '../releases.js';
import type { Release } from '../releases.js';

/** All that one turn knows of a cluster. Its rows are kept in step with what the turn writes. */
export interface Site {
  run: Run;
  cluster: Cluster;
  groups: NodeGroup[];
  nodes: ClusterNode[];
  network: VpcNetwork;
  engine: ClusterEngine;
  spec: ClusterSpec;
  key: DataKey;
  host: Limits;
  releases: Release[];
  /** How long a node may take to be ready. */
  deadlineMs: number;
  /** The container of each node that was running when the turn began. */
  running: Map<ClusterNode, string>;
  /** What it waits for, in words. */
  notes: string[];
}

/** A site whose API has answered. */
export interface Contact {
  api: ClusterApi;
  view: ClusterView;
}

export const groupOf = ({ groups }: Site, { groupId }: ClusterNode): NodeGroup | undefined =>
  groups.find(({ id }) => id === groupId);

export const runningIdsOf = ({ running }: Site, which: (node: ClusterNode) => boolean): string[] =>
  [...running].filter(([node]) => which(node)).map(([, id]) => id);

export const seenOf = ({ view }: Contact, node: ClusterNode) =>
  view.nodes.find(({ name }) => name === node.name);

export const labelsOf = ({ labels, name }: NodeGroup) => ({ ...labels, [GROUP_LABEL]: name });

export const isOverdue = ({ deadlineMs }: Site, { since }: ClusterNode): boolean =>
  since !== null && Date.now() - since.getTime() > deadlineMs;

export const isWhole = ({ nodes, cluster }: Site): boolean =>
  nodes.every(({ phase, isReady }) => phase === 'active' && isReady) &&
  nodes.filter(isControl).length === cluster.controlAddresses.length;

export function specOf(site: Site, node: ClusterNode): NodeSpec {
  const { name, number, address, origin, cpus, memoryMb } = node;
  const { host } = site;
  const group = groupOf(site, node);
  return {
    name,
    number,
    address,
    origin,
    host,
    isControl: isControl(node),
    labels: group ? labelsOf(group) : {},
    taints: group?.taints ?? [],
    limits: { cpus: Math.min(cpus, host.cpus), memoryBytes: memoryMb * BYTES_PER_MB },
  };
}

@Injectable()
export class Sites {
  private readonly releases: Release[];

  constructor(
    @Inject(SETTINGS) common: Settings,
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly docker: Engine,
    private readonly hosts: KnownHosts,
  ) {
    this.releases = releasesOf(common);
  }

  async load(run: Run, cluster: Cluster, network: VpcNetwork): Promise<Site> {
    const { frontAddress: proxyAddress, controlAddresses, id: clusterId } = cluster;
    const engine = CLUSTER_ENGINES[cluster.engine];
    const key = await this.dataKeys.of(cluster);
    if (!cluster.sealedSecrets) {
      const first = {
        sealedSecrets: key.seal(await engine.newSecrets(), SECRETS_PLACE),
        condition: 'provisioning',
      } as const;
      await run.write(() => this.db.unscoped(Cluster).update(clusterId, first));
      Object.assign(cluster, first);
    }
    const publishing = this.hosts.publishing();
    const own = { where: { clusterId }, order: { position: 'ASC' } } as const;
    // Nodes come first, so that none is of a group that is not known.
    const nodes = await this.db.unscoped(ClusterNode).find(own);
    return {
      run,
      cluster,
      nodes,
      network,
      engine,
      key,
      running: new Map(),
      notes: [],
      groups: await this.db.unscoped(NodeGroup).find(own),
      spec: {
        proxyAddress,
        controlAddresses,
        podCidr: POD_CIDR,
        serviceCidr: SERVICE_CIDR,
        publicHost: publishing.hostOf(publishing.address),
        secrets: key.open(cluster.sealedSecrets as Buffer, SECRETS_PLACE) as ClusterSpec['secrets'],
      },
      host: await this.docker.size(),
      releases: this.releases.filter((release) => release.engine === cluster.engine),
      deadlineMs: this.settings.CLOUDYARD_NODE_DEADLINE_SECONDS * SECOND_MS,
    };
  }
}
