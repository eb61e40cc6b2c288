import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_MB, currentActor, Database, Handles } from '#platform';
import { Placements } from '#resources/hosts';
import { QUOTA_USAGE, Quotas } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { sizeOf } from '#resources/instances';
import { Addresses, VpcsService } from '#resources/vpcs';
import type { Place } from '#resources/vpcs';
import { Cluster } from '../cluster/cluster.entity.js';
import type { NodeGroup } from '../node-groups/node-group.entity.js';
import { ClusterNode, isStaying, prefixOf } from './node.entity.js';

export const MAX_NODES = 100;

/** A cluster that is locked, after its tenant and its VPC. */
export interface Held extends Place {
  cluster: Cluster;
  isAllowed: boolean;
}

type Newcomer = Pick<ClusterNode, 'cause'> & Partial<Pick<ClusterNode, 'origin' | 'version'>>;

export function assertAllowed(isAllowed: boolean): void {
  if (isAllowed) return;
  throw new ApiError(
    'FORBIDDEN',
    "This tenant may not have clusters, since their nodes can reach the host. An operator allows them with clusters_allowed, in the tenant's quota.",
  );
}

function totalOf(instanceType: string, nodes: number) {
  const { cpus, memoryBytes } = sizeOf(instanceType);
  return { cpus: nodes * cpus, memoryMb: (nodes * memoryBytes) / BYTES_PER_MB };
}

/** Writes the rows of new nodes, for users and for the worker. */
@Injectable()
export class Roster {
  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
  ) {}

  private get nodes() {
    return this.db.owned(ClusterNode, 'node');
  }

  async hold(ref: string): Promise<Held> {
    const clusters = this.db.owned(Cluster, 'cluster');
    const { id, vpcId } = await clusters.get(ref);
    const { areClustersAllowed: isAllowed } = await this.quotas.lock();
    const vpc = await this.vpcs.lockUsable(vpcId);
    return { vpc, isAllowed, cluster: await clusters.lock(id) };
  }

  /** The one that has room for the first nodes. Each node then reserves its own. */
  async chooseHost(id: string, { vpc }: Place, instanceType: string, nodes: number) {
    const size = totalOf(instanceType, nodes);
    const resident = { id, tenantId: currentActor().tenantId, kind: 'cluster' };
    const hostId = await this.placements.claim({ ...resident, ...size }, { on: vpc.hostId });
    await this.placements.put(resident, hostId);
    return hostId;
  }

  addControl(held: Held, address: string, newcomer: Newcomer): Promise<ClusterNode> {
    return this.add(held, undefined, newcomer, address);
  }

  addWorker(held: Held, group: NodeGroup, cause: ClusterNode['cause']): Promise<ClusterNode> {
    return this.add(held, group, { cause });
  }

  /** Adds what a group lacks of its desired size. */
  async fill(held: Held, group: NodeGroup, cause: ClusterNode['cause']): Promise<ClusterNode[]> {
    const staying = (await this.nodes.find({ groupId: group.id })).filter(isStaying);
    await this.assertRoom(group.instanceType, group.desiredSize - staying.length);
    const added: ClusterNode[] = [];
    while (staying.length + added.length < group.desiredSize) {
      added.push(await this.addWorker(held, group, cause));
    }
    return added;
  }

  /** For all at once, so that a refusal tells the whole need. */
  async assertRoom(instanceType: string, instances: number): Promise<void> {
    const { cpus: vcpus, memoryMb } = totalOf(instanceType, instances);
    await this.quotas.assertRoom({ instances, vcpus, memoryMb });
  }

  private async add(
    held: Held,
    group: NodeGroup | undefined,
    newcomer: Newcomer,
    address?: string,
  ) {
    const { cluster } = held;
    const instanceType = group?.instanceType ?? cluster.controlType;
    const { cpus, memoryMb } = totalOf(instanceType, 1);
    // A control node takes the place of one that has just gone, and a cluster cannot do without it.
    if (group || newcomer.cause !== 'repair') {
      assertAllowed(held.isAllowed);
      await this.assertRoom(instanceType, 1);
      await this.nodes.assertRoom(MAX_NODES, { clusterId: cluster.id });
    }

    const id = randomUUID();
    const number = ++cluster.lastNodeNumber;
    await this.db.unscoped(Cluster).update(cluster.id, { lastNodeNumber: number });
    const resident = { id, tenantId: cluster.tenantId, kind: 'cluster node', cpus, memoryMb };
    await this.placements.reserve(resident, { on: cluster.hostId });
    return this.nodes.insert({
      id,
      number,
      cpus,
      memoryMb,
      clusterId: cluster.id,
      groupId: group?.id ?? null,
      name: `${prefixOf(cluster)}${group?.name ?? 'control'}-${number}`,
      address: address ?? (await this.addresses.allocate(held, id)),
      version: cluster.version,
      origin: 'join',
      phase: 'joining',
      ...newcomer,
      since: null,
      unneededSince: null,
      rulesDigest: null,
    });
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT count(*) AS instances, coalesce(sum(cpus), 0) AS vcpus,
         coalesce(sum(memory_mb), 0) AS "memoryMb"
       FROM cluster_nodes WHERE tenant_id = $1`,
      [tenantId],
    );
    return used;
  }
}
