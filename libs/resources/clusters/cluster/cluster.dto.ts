import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  Int,
  Name,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Refuses,
  SECOND_MS,
  Text,
} from '#platform';
import { TYPE_IDS } from '#resources/instances';
import { observe, Observed, ObservedDto } from '#resources/model';
import { NodeGroupDto, presentGroup } from '../node-groups/node-group.dto.js';
import type { NodeGroup } from '../node-groups/node-group.entity.js';
import { isControl, MAX_NODES } from '../nodes/node.entity.js';
import type { ClusterNode } from '../nodes/node.entity.js';
import { healthOf, statusOf } from './cluster-status.js';
import { API_PORTS, CLUSTER_STATUSES, ENGINES, POD_CIDR, SERVICE_CIDR } from './cluster.entity.js';
import type { Cluster, EngineName } from './cluster.entity.js';

/** A worker renews `observedAt` every few seconds. After this long, the health is unknown. */
const STALE_MS = 20 * SECOND_MS;
const optional = { optional: true };

@Refuses({ names: /^(haenabled|highavailability)$/, fault: 'is not a field of a request: use ha' })
export class CreateClusterDto {
  @Name('Unique in the tenant.', 'apps') name!: string;
  @Ref('The VPC of its nodes. `default` is created if it does not exist.', 'default')
  vpc_id!: string;
  @OneOf('The orchestrator. `swarm` needs no image registry.', ENGINES, { default: 'kubernetes' })
  engine!: EngineName;
  @Text('By default the newest of `GET /cluster-versions`.', '', { max: 32, ...optional })
  version?: string;
  @Int('The size of `default-pool`.', 2, { min: 1, max: MAX_NODES, default: 2, zeroIsUnset: true })
  workers!: number;
  @OneOf('The instance type of the control nodes, and of `default-pool`.', TYPE_IDS, {
    default: 'standard-1',
  })
  instance_type!: string;
  @Flag("Lets the rest of the VPC reach only the cluster's API, and not its nodes.", {
    default: false,
  })
  network_isolation!: boolean;
  @Flag('Three control nodes in place of one.', { default: false }) ha!: boolean;
}

export class ScaleClusterDto {
  @Int('The size of `default-pool`, within its bounds.', 3, { min: 1, max: MAX_NODES })
  workers!: number;
}

export class UpgradeClusterDto {
  @Text('The new version. It must be higher, by at most one minor version.', '1.34', {
    min: 1,
    max: 32,
  })
  version!: string;
}

export class ReleaseDto {
  @Out('The engine that this is a version of.', 'kubernetes', { enum: ENGINES }) engine!: string;
  @Out('The version, as requests name it.', '1.34') version!: string;
  @Out('The image that nodes of this version run.', 'rancher/k3s:v1.34.1-k3s1') image!: string;
}

export class ClusterDto extends OwnedDto {
  @Out('Unique in the tenant.', 'apps') name!: string;
  @Out('The VPC of its nodes.', EXAMPLE_ID) vpc_id!: string;
  @Out('Its orchestrator.', 'kubernetes', { enum: ENGINES }) engine!: string;
  @Out("The engine's version. It changes when an upgrade has finished.", '1.34') version!: string;
  @Out('The status stays `running` while the autoscaler adds or removes nodes.', 'running', {
    enum: CLUSTER_STATUSES,
  })
  status!: string;
  @Out('What it waits for, or why it has failed.', '') status_reason!: string;
  @Out('Why its last upgrade or restore failed.', 'The backup is damaged.', optional)
  last_error?: string;
  @Out("The control nodes' addresses in the VPC.", ['10.208.0.4']) control_plane_ips!: string[];
  @Out('The sum of the desired sizes of its node groups.', 2) worker_count!: number;
  @Out('Its node groups. The first is `default-pool`.', [NodeGroupDto])
  node_groups!: NodeGroupDto[];
  @Out("The address range of pods, or of Swarm's overlay networks.", POD_CIDR) pod_cidr!: string;
  @Out('The address range of Kubernetes services.', SERVICE_CIDR) service_cidr!: string;
  @Out("Whether the rest of the VPC can reach only the cluster's API.", false)
  network_isolation!: boolean;
  @Out('Whether it has three control nodes.', false) ha_enabled!: boolean;
  @Out('The address of its API in the VPC.', '10.208.0.3:6443') api_server_lb_address!: string;
  @Out('The address of its API from outside the VPC.', '127.0.0.1:21000', optional)
  endpoint?: string;
  @Out('When backups are taken, in UTC.', '0 3 * * *', optional) backup_schedule?: string;
  @Out('How long backups are kept.', 7) backup_retention_days!: number;
  @Out('When a user last changed it.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export interface ClusterWithNodes {
  cluster: Cluster;
  groups: NodeGroup[];
  nodes: ClusterNode[];
}

export const presentCluster = ({ cluster, groups, nodes }: ClusterWithNodes): ClusterDto =>
  presentOwned(cluster, {
    name: cluster.name,
    vpc_id: cluster.vpcId,
    engine: cluster.engine,
    version: cluster.version,
    status: statusOf(cluster),
    status_reason: cluster.statusReason ?? '',
    observed: observe(cluster, healthOf(cluster)),
    last_error: cluster.lastError ?? undefined,
    control_plane_ips: nodes.filter(isControl).map(({ address }) => address),
    worker_count: groups.reduce((sum, { desiredSize }) => sum + desiredSize, 0),
    node_groups: groups.map((group) => presentGroup(group, nodes)),
    pod_cidr: POD_CIDR,
    service_cidr: SERVICE_CIDR,
    network_isolation: cluster.isIsolated,
    ha_enabled: cluster.controlAddresses.length > 1,
    api_server_lb_address: `${cluster.proxyAddress}:${API_PORTS[cluster.engine]}`,
    endpoint: cluster.endpoint ?? undefined,
    backup_schedule: cluster.backupSchedule ?? undefined,
    backup_retention_days: cluster.backupRetentionDays,
    updated_at: cluster.updatedAt,
  });

export class ClusterHealthDto {
  @Out('The status is `unknown` if no worker has observed the cluster lately.', 'healthy', {
    enum: ['healthy', 'degraded', 'down', 'unknown'],
  })
  status!: string;
  @Out('Whether its API answers.', true) api_server!: boolean;
  @Out('Control nodes and workers, including any that are missing.', 3) nodes_total!: number;
  @Out('The nodes that its API reports as ready.', 3) nodes_ready!: number;
  @Out('What is wrong or in progress.', 'A node is joining.', optional) message?: string;
  @Out('When a worker last observed the cluster.', EXAMPLE_TIME, optional) observed_at?: Date;
}

export function presentHealth({ cluster, groups, nodes }: ClusterWithNodes): ClusterHealthDto {
  const { observedAt, apiDownSince, statusReason } = cluster;
  const isKnown = observedAt !== null && Date.now() - observedAt.getTime() < STALE_MS;
  const isUp = isKnown && !apiDownSince;
  const ready = nodes.filter(({ isReady }) => isUp && isReady).length;
  const wanted = groups.reduce(
    (sum, { desiredSize }) => sum + desiredSize,
    cluster.controlAddresses.length,
  );
  const total = Math.max(nodes.length, wanted);
  let status = isKnown ? 'down' : 'unknown';
  if (isUp) status = ready === total ? 'healthy' : 'degraded';
  return {
    status,
    api_server: isUp,
    nodes_total: total,
    nodes_ready: ready,
    message: statusReason ?? (isKnown ? undefined : 'No worker has looked at it lately.'),
    observed_at: observedAt ?? undefined,
  };
}
