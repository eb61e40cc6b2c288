import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_MB, currentActor, Database } from '#platform';
import { Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { sizeOf } from '#resources/instances';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { NetworkLocation } from '#resources/vpcs';
import { Cluster } from '../cluster/cluster.entity.js';
import { ClustersStore } from '../cluster/clusters.store.js';
import type { NodeGroup } from '../node-groups/node-group.entity.js';
import { ClusterNode, isStaying, MAX_NODES, nodeNamePrefixOf } from './node.entity.js';

/** A cluster whose tenant, VPC and own row have been locked, in that order. */
export interface LockedCluster extends NetworkLocation {
  cluster: Cluster;
  areClustersAllowed: boolean;
}

type NewNodeFields = Pick<ClusterNode, 'cause'> & Partial<Pick<ClusterNode, 'origin' | 'version'>>;

export function assertClustersAllowed(areClustersAllowed: boolean): void {
  if (areClustersAllowed) return;
  throw new ApiError(
    'FORBIDDEN',
    "This tenant may not have clusters, since their nodes can reach the host. An operator allows them with clusters_allowed, in the tenant's quota.",
  );
}

function totalOf(instanceType: string, nodes: number) {
  const { cpus, memoryBytes } = sizeOf(instanceType);
  return { cpus: nodes * cpus, memoryMb: (nodes * memoryBytes) / BYTES_PER_MB };
}

/** Creates the rows of new nodes, for requests and for the worker. */
@Injectable()
export class NodeCreator {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly clusters: ClustersStore,
  ) {}

  private get nodes() {
    return this.db.owned(ClusterNode, 'node');
  }

  async lockCluster(ref: string): Promise<LockedCluster> {
    const clusters = this.db.owned(Cluster, 'cluster');
    const { id, vpcId } = await clusters.get(ref);
    const { areClustersAllowed } = await this.quotas.lock();
    const vpc = await this.vpcs.lockUsable(vpcId);
    return { vpc, areClustersAllowed, cluster: await clusters.lock(id) };
  }

  /**
   * Chooses a host with capacity for all the first nodes. Each node then reserves its own share.
   */
  async chooseHost(id: string, { vpc }: NetworkLocation, instanceType: string, nodes: number) {
    const size = totalOf(instanceType, nodes);
    const placement = { id, tenantId: currentActor().tenantId, kind: 'cluster' };
    const hostId = await this.placements.reserveOrRefuse(
      { ...placement, ...size },
      { on: vpc.hostId },
    );
    await this.placements.assign(placement, hostId);
    return hostId;
  }

  addControl(locked: LockedCluster, address: string, fields: NewNodeFields): Promise<ClusterNode> {
    return this.add(locked, undefined, fields, address);
  }

  addWorker(
    locked: LockedCluster,
    group: NodeGroup,
    cause: ClusterNode['cause'],
  ): Promise<ClusterNode> {
    return this.add(locked, group, { cause });
  }

  /** Adds as many workers as the group lacks of its desired size. */
  async addMissingWorkers(
    locked: LockedCluster,
    group: NodeGroup,
    cause: ClusterNode['cause'],
  ): Promise<ClusterNode[]> {
    const staying = (await this.nodes.find({ groupId: group.id })).filter(isStaying);
    await this.assertQuotaFor(group.instanceType, group.desiredSize - staying.length);
    const added: ClusterNode[] = [];
    while (staying.length + added.length < group.desiredSize) {
      added.push(await this.addWorker(locked, group, cause));
    }
    return added;
  }

  /** Checks the quota for all the nodes at once, so that a refusal states the whole need. */
  async assertQuotaFor(instanceType: string, instances: number): Promise<void> {
    const { cpus: vcpus, memoryMb } = totalOf(instanceType, instances);
    await this.quotas.assertAvailable({ instances, vcpus, memoryMb });
  }

  private async add(
    locked: LockedCluster,
    group: NodeGroup | undefined,
    fields: NewNodeFields,
    address?: string,
  ) {
    const { cluster } = locked;
    const instanceType = group?.instanceType ?? cluster.controlType;
    const { cpus, memoryMb } = totalOf(instanceType, 1);
    // A replacement control node skips the limits, since the cluster cannot do without it.
    if (group || fields.cause !== 'repair') {
      assertClustersAllowed(locked.areClustersAllowed);
      await this.assertQuotaFor(instanceType, 1);
      await this.nodes.assertBelowLimit(MAX_NODES, { clusterId: cluster.id });
    }

    const id = randomUUID();
    const number = await this.clusters.takeNextNodeNumber(cluster);
    const placement = { id, tenantId: cluster.tenantId, kind: 'cluster node', cpus, memoryMb };
    await this.placements.reserve(placement, { on: cluster.hostId });
    return this.nodes.insert({
      id,
      number,
      cpus,
      memoryMb,
      clusterId: cluster.id,
      groupId: group?.id ?? null,
      name: `${nodeNamePrefixOf(cluster)}${group?.name ?? 'control'}-${number}`,
      address: address ?? (await this.addresses.allocate(locked, id)),
      version: cluster.version,
      origin: 'join',
      phase: 'joining',
      ...fields,
      since: null,
      unneededSince: null,
      rulesDigest: null,
    });
  }
}
