import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import {
  ApiError,
  BYTES_PER_GB,
  Database,
  DataKeys,
  invalidField,
  Page,
  quote,
  SETTINGS,
} from '#platform';
import type { PageQuery, Settings } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { HostPorts } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { sizeOf } from '#resources/instances';
import { deletionOf, Dependencies, nextGenerationOf } from '#resources/model';
import { Addresses, overlaps, VpcsService } from '#resources/vpcs';
import type { CreateClusterDto, WholeCluster } from './cluster.dto.js';
import { API_PORTS, CLUSTER, Cluster, POD_CIDR, SERVICE_CIDR, statusOf } from './cluster.entity.js';
import type { AutoscalerSettings, ClusterStatus } from './cluster.entity.js';
import { DEFAULT_GROUP, DEFAULT_MAX_SIZE, NodeGroup } from '../node-groups/node-group.entity.js';
import { ClusterNode } from '../nodes/node.entity.js';
import { releasesOf, versionNamed } from './releases.js';
import type { Release } from './releases.js';
import { assertAllowed, Roster } from '../nodes/node-creator.js';
import type { Held } from '../nodes/node-creator.js';

const MAX_CLUSTERS = 10;
const HA_CONTROLS = 3;
const K3S_SERVER_BYTES = 2 * BYTES_PER_GB;
const RETENTION_DAYS = 7;
const AUTOSCALER: AutoscalerSettings = {
  enabled: true,
  expander: 'least_waste',
  scale_down_threshold: 0.5,
  scale_down_after_seconds: 600,
};

/** @param allowed by default any, but while it is being deleted. */
export function assertStatus(cluster: Cluster, allowed?: ClusterStatus[]): void {
  const status = statusOf(cluster);
  if (allowed?.includes(status) ?? status !== 'deleting') return;
  const advice = allowed ? ` This needs it ${allowed.join(' or ')}.` : '';
  throw new ApiError('CONFLICT', `The cluster ${quote(cluster.name)} is ${status}.${advice}`);
}

function assertLargeEnough({ engine, instance_type: type }: CreateClusterDto): void {
  if (engine !== 'kubernetes' || sizeOf(type).memoryBytes >= K3S_SERVER_BYTES) return;
  const fault = `must be standard-1 or larger, not ${type}, since a k3s server needs 2 GB`;
  throw invalidField('instance_type', fault);
}

@Injectable()
export class ClustersService {
  readonly releases: Release[];

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly quotas: Quotas,
    private readonly hostPorts: HostPorts,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly roster: Roster,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {
    this.releases = releasesOf(settings);
  }

  private get clusters() {
    return this.db.owned(Cluster, 'cluster');
  }

  async create(request: CreateClusterDto): Promise<Change<WholeCluster>> {
    const { name, engine, workers, instance_type: instanceType } = request;
    const version = versionNamed(this.releases, engine, request.version);
    assertLargeEnough(request);
    assertAllowed((await this.quotas.lock()).areClustersAllowed);
    await this.clusters.assertRoom(MAX_CLUSTERS);
    const controls = request.ha ? HA_CONTROLS : 1;
    await this.roster.assertRoom(instanceType, controls + workers);
    const place = await this.vpcs.place(request.vpc_id);
    const own = [POD_CIDR, SERVICE_CIDR].find((block) => overlaps(block, place.vpc.cidrBlock));
    if (own) throw invalidField('vpc_id', `must not overlap ${own}, which a cluster uses inside`);

    const id = randomUUID();
    const frontAddress = await this.addresses.allocate(place, id);
    const controlAddresses: string[] = [];
    while (controlAddresses.length < controls) {
      controlAddresses.push(await this.addresses.allocate(place, id));
    }
    const hostId = await this.roster.chooseHost(id, place, instanceType, controls + workers);
    const cluster = await this.clusters.insert({
      id,
      name,
      hostId,
      engine,
      version,
      frontAddress,
      controlAddresses,
      vpcId: place.vpc.id,
      isIsolated: request.network_isolation,
      controlType: instanceType,
      autoscaler: AUTOSCALER,
      backupRetentionDays: RETENTION_DAYS,
    });
    await this.dataKeys.create(cluster);
    await this.dependencies.add(id, 'network', cluster.vpcId);
    const port = { hostPort: 0, containerPort: API_PORTS[engine] };
    await this.hostPorts.reserve(hostId, id, [port]);

    await this.addFirstNodes({ ...place, cluster, isAllowed: true }, request);
    return this.change(cluster, 'cluster.create', { engine, version, workers });
  }

  async list(query: PageQuery): Promise<Page<WholeCluster>> {
    const { items, nextCursor } = await this.clusters.page(query);
    return new Page(await this.wholes(items), nextCursor);
  }

  find(ref: string): Promise<Cluster> {
    return this.clusters.get(ref);
  }

  async get(ref: string): Promise<WholeCluster> {
    return this.whole(await this.find(ref));
  }

  async lock(ref: string, allowed?: ClusterStatus[]): Promise<Cluster> {
    const cluster = await this.clusters.lock(ref);
    assertStatus(cluster, allowed);
    return cluster;
  }

  async delete(ref: string): Promise<Change<WholeCluster>> {
    const cluster = await this.clusters.lock(ref);
    return this.change(cluster, 'cluster.delete', {}, deletionOf(cluster));
  }

  /** Records what the caller has asked of a cluster that is locked, and has a worker see to it. */
  async change(
    cluster: Cluster,
    action: `cluster.${string}`,
    details: object,
    fields: Partial<Cluster> = {},
  ) {
    await this.clusters.update(cluster, { ...fields, ...nextGenerationOf(cluster) });
    await this.history.record(action, cluster, { name: cluster.name, ...details });
    const read = async () => {
      const now = await this.db.unscoped(Cluster).findOneBy({ id: cluster.id });
      return now && this.whole(now);
    };
    const accepted = await this.whole(await this.find(cluster.id));
    return this.ledger.changeOf([{ kind: CLUSTER, resource: cluster }], accepted, read);
  }

  private async addFirstNodes(held: Held, request: CreateClusterDto): Promise<void> {
    const { id: clusterId, controlAddresses } = held.cluster;
    const { workers, instance_type: instanceType } = request;
    for (const [at, address] of controlAddresses.entries()) {
      const origin = at === 0 ? 'found' : 'join';
      await this.roster.addControl(held, address, { cause: 'user', origin });
    }
    const group = await this.db.owned(NodeGroup, 'node group').insert({
      clusterId,
      name: DEFAULT_GROUP,
      instanceType,
      labels: {},
      taints: [],
      priority: 0,
      minSize: 1,
      desiredSize: workers,
      maxSize: Math.max(workers, DEFAULT_MAX_SIZE),
    });
    await this.roster.fill(held, group, 'user');
  }

  private async whole(cluster: Cluster): Promise<WholeCluster> {
    return (await this.wholes([cluster]))[0] as WholeCluster;
  }

  private async wholes(clusters: Cluster[]): Promise<WholeCluster[]> {
    const own = {
      where: { clusterId: In(clusters.map(({ id }) => id)) },
      order: { position: 'ASC' },
    } as const;
    const groups = await this.db.unscoped(NodeGroup).find(own);
    const nodes = await this.db.unscoped(ClusterNode).find(own);
    return clusters.map((cluster) => ({
      cluster,
      groups: groups.filter(({ clusterId }) => clusterId === cluster.id),
      nodes: nodes.filter(({ clusterId }) => clusterId === cluster.id),
    }));
  }
}
