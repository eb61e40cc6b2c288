import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database, DataKeys, invalidField } from '#platform';
import { Change } from '#reconcile';
import { HostPorts } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { Addresses, overlaps, VpcsService } from '#resources/vpcs';
import { DEFAULT_GROUP, DEFAULT_MAX_SIZE, NodeGroup } from '../node-groups/node-group.entity.js';
import { assertClustersAllowed, NodeCreator } from '../nodes/node-creator.js';
import type { LockedCluster } from '../nodes/node-creator.js';
import { CreateClusterDto } from './cluster.dto.js';
import type { ClusterWithNodes } from './cluster.dto.js';
import { API_PORTS, Cluster, POD_CIDR, SERVICE_CIDR } from './cluster.entity.js';
import type { AutoscalerSettings } from './cluster.entity.js';
import { ClustersService } from './clusters.service.js';
import { resolveVersion } from './releases.js';
import { sizeOf } from '#resources/instances';

const MAX_CLUSTERS = 10;
const HA_CONTROL_NODES = 3;
const K3S_SERVER_BYTES = 2 * BYTES_PER_GB;
const DEFAULT_RETENTION_DAYS = 7;
const DEFAULT_AUTOSCALER: AutoscalerSettings = {
  enabled: true,
  expander: 'least_waste',
  scale_down_threshold: 0.5,
  scale_down_after_seconds: 600,
};

function assertLargeEnough({ engine, instance_type: type }: CreateClusterDto): void {
  if (engine !== 'kubernetes' || sizeOf(type).memoryBytes >= K3S_SERVER_BYTES) return;
  const fault = `must be standard-1 or larger, not ${type}, since a k3s server needs 2 GB`;
  throw invalidField('instance_type', fault);
}

/** Creates a cluster, with its addresses, its control nodes and its default node group. */
@Injectable()
export class ClusterCreator {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly quotas: Quotas,
    private readonly hostPorts: HostPorts,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly dependencies: Dependencies,
    private readonly nodeCreator: NodeCreator,
    private readonly clusters: ClustersService,
  ) {}

  async create(request: CreateClusterDto): Promise<Change<ClusterWithNodes>> {
    const { name, engine, workers, instance_type: instanceType } = request;
    const rows = this.db.owned(Cluster, 'cluster');
    const version = resolveVersion(this.clusters.releases, engine, request.version);
    assertLargeEnough(request);
    assertClustersAllowed((await this.quotas.lock()).areClustersAllowed);
    await rows.assertBelowLimit(MAX_CLUSTERS);
    const controls = request.ha ? HA_CONTROL_NODES : 1;
    await this.nodeCreator.assertQuotaFor(instanceType, controls + workers);
    const place = await this.vpcs.lockLocation(request.vpc_id);
    const overlapped = [POD_CIDR, SERVICE_CIDR].find((block) =>
      overlaps(block, place.vpc.cidrBlock),
    );
    if (overlapped) {
      throw invalidField('vpc_id', `must not overlap ${overlapped}, which a cluster uses inside`);
    }

    const id = randomUUID();
    const proxyAddress = await this.addresses.allocate(place, id);
    const controlAddresses: string[] = [];
    while (controlAddresses.length < controls) {
      controlAddresses.push(await this.addresses.allocate(place, id));
    }
    const hostId = await this.nodeCreator.chooseHost(id, place, instanceType, controls + workers);
    const cluster = await rows.insert({
      id,
      name,
      hostId,
      engine,
      version,
      proxyAddress,
      controlAddresses,
      vpcId: place.vpc.id,
      isIsolated: request.network_isolation,
      controlType: instanceType,
      autoscaler: DEFAULT_AUTOSCALER,
      backupRetentionDays: DEFAULT_RETENTION_DAYS,
    });

    await this.dataKeys.create(cluster);
    await this.dependencies.add(id, 'network', cluster.vpcId);
    const port = { hostPort: 0, containerPort: API_PORTS[engine] };
    await this.hostPorts.reserve(hostId, id, [port]);
    await this.addFirstNodes({ ...place, cluster, areClustersAllowed: true }, request);
    return this.clusters.submitChange(cluster, 'cluster.create', { engine, version, workers });
  }

  private async addFirstNodes(locked: LockedCluster, request: CreateClusterDto): Promise<void> {
    const { id: clusterId, controlAddresses } = locked.cluster;
    const { workers, instance_type: instanceType } = request;
    for (const [at, address] of controlAddresses.entries()) {
      const origin = at === 0 ? 'found' : 'join';
      await this.nodeCreator.addControl(locked, address, { cause: 'user', origin });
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
    await this.nodeCreator.addMissingWorkers(locked, group, 'user');
  }
}
