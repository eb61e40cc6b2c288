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
import {
  API_PORTS,
  CLUSTER_STATUSES,
  ENGINES,
  healthOf,
  POD_CIDR,
  SERVICE_CIDR,
  statusOf,
} from './cluster.entity.js';
import type { Cluster, EngineName } from './cluster.entity.js';
import { NodeGroupDto, presentGroup } from '../node-groups/node-group.dto.js';
import type { NodeGroup } from '../node-groups/node-group.entity.js';
import { isControl } from '../nodes/node.entity.js';
import type { ClusterNode } from '../nodes/node.entity.js';
import { MAX_NODES } from '../nodes/node-creator.js';

/** A worker says every few seconds that it still sees the same. */
const STALE_MS = 20 * SECOND_MS;
const optional = { optional: true };

@Refuses({ names: /^(haenabled|highavailability)$/, fault: 'is not a field of a request: use ha' })
export class CreateClusterDto {
  @Name('Unique in the tenant.', 'apps') name!: string;
  @Ref('Where its nodes live. `default` is made if need be.', 'default') vpc_id!: string;
  @OneOf('`swarm` needs no image registry.', ENGINES, { default: 'kubernetes' })
  engine!: EngineName;
  @Text('By default the newest of `GET /cluster-versions`.', '', { max: 32, ...optional })
  version?: string;
  @Int('The size of `default-pool`.', 2, { min: 1, max: MAX_NODES, default: 2, zeroIsUnset: true })
  workers!: number;
  @OneOf('Of the control nodes, and of `default-pool`.', TYPE_IDS, { default: 'standard-1' })
  instance_type!: string;
  @Flag('The rest of the VPC reaches only its API.', { default: false })
  network_isolation!: boolean;
  @Flag('Three control nodes in place of one.', { default: false }) ha!: boolean;
}

export class ScaleClusterDto {
  @Int('The size of `default-pool`, within its bounds.', 3, { min: 1, max: MAX_NODES })
  workers!: number;
}

export class UpgradeClusterDto {
  @Text('Higher, by at most one minor version.', '1.34', { min: 1, max: 32 }) version!: string;
}

export class CredentialsQuery {
  @OneOf('`admin` needs `cluster:update`. A `viewer` changes nothing.', ['admin', 'viewer'], {
    default: 'admin',
  })
  role!: 'admin' | 'viewer';
}

export class BundleDto {
  @Out('For `DOCKER_HOST`.', 'tcp://127.0.0.1:21000') docker_host!: string;
  @Out('For `ca.pem` in `DOCKER_CERT_PATH`.', '-----BEGIN CERTIFICATE-----') ca!: string;
  @Out('For `cert.pem`.', '-----BEGIN CERTIFICATE-----') cert!: string;
  @Out('For `key.pem`.', 'A private key, in PEM') key!: string;
}

export class ReleaseDto {
  @Out('Whose version it is.', 'kubernetes', { enum: ENGINES }) engine!: string;
  @Out('As a request names it.', '1.34') version!: string;
  @Out('What its nodes run.', 'rancher/k3s:v1.34.1-k3s1') image!: string;
}

export class ClusterDto extends OwnedDto {
  @Out('Unique in the tenant.', 'apps') name!: string;
  @Out('Where its nodes live.', EXAMPLE_ID) vpc_id!: string;
  @Out('What runs it.', 'kubernetes', { enum: ENGINES }) engine!: string;
  @Out('It changes when an upgrade has ended.', '1.34') version!: string;
  @Out('What the autoscaler does leaves it `running`.', 'running', { enum: CLUSTER_STATUSES })
  status!: string;
  @Out('What it waits for, or why it has failed.', '') status_reason!: string;
  @Out('Why its last upgrade or restore was given up.', 'The backup is damaged.', optional)
  last_error?: string;
  @Out('In the VPC.', ['10.208.0.4']) control_plane_ips!: string[];
  @Out('The desired sizes of all its groups.', 2) worker_count!: number;
  @Out('The first is `default-pool`.', [NodeGroupDto]) node_groups!: NodeGroupDto[];
  @Out("Of pods, or of Swarm's overlay networks.", POD_CIDR) pod_cidr!: string;
  @Out("Of Kubernetes' services.", SERVICE_CIDR) service_cidr!: string;
  @Out('The rest of the VPC reaches only its API.', false) network_isolation!: boolean;
  @Out('It has three control nodes.', false) ha_enabled!: boolean;
  @Out('Its API, in the VPC.', '10.208.0.3:6443') api_server_lb_address!: string;
  @Out('Its API, from outside.', '127.0.0.1:21000', optional) endpoint?: string;
  @Out('When backups are taken, in UTC.', '0 3 * * *', optional) backup_schedule?: string;
  @Out('How long backups are kept.', 7) backup_retention_days!: number;
  @Out('When a user last changed it.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export interface WholeCluster {
  cluster: Cluster;
  groups: NodeGroup[];
  nodes: ClusterNode[];
}

export const presentCluster = ({ cluster, groups, nodes }: WholeCluster): ClusterDto =>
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
    api_server_lb_address: `${cluster.frontAddress}:${API_PORTS[cluster.engine]}`,
    endpoint: cluster.endpoint ?? undefined,
    backup_schedule: cluster.backupSchedule ?? undefined,
    backup_retention_days: cluster.backupRetentionDays,
    updated_at: cluster.updatedAt,
  });

export class ClusterHealthDto {
  @Out('`unknown` if no worker has looked lately.', 'healthy', {
    enum: ['healthy', 'degraded', 'down', 'unknown'],
  })
  status!: string;
  @Out('Whether its API answers.', true) api_server!: boolean;
  @Out('Control nodes and workers, with any that it lacks.', 3) nodes_total!: number;
  @Out('Those that its API calls ready.', 3) nodes_ready!: number;
  @Out('What is amiss.', 'A node is joining.', optional) message?: string;
  @Out('When a worker last looked.', EXAMPLE_TIME, optional) observed_at?: Date;
}

export function presentHealth({ cluster, groups, nodes }: WholeCluster): ClusterHealthDto {
  const { observedAt, silentSince, statusReason } = cluster;
  const isKnown = observedAt !== null && Date.now() - observedAt.getTime() < STALE_MS;
  const isUp = isKnown && !silentSince;
  const ready = nodes.filter(({ isReady }) => isUp && isReady).length;
  const wanted = groups.reduce((sum, it) => sum + it.desiredSize, cluster.controlAddresses.length);
  const total = Math.max(nodes.length, wanted);
  const grade = ready === total ? 'healthy' : 'degraded';
  return {
    status: isUp ? grade : isKnown ? 'down' : 'unknown',
    api_server: isUp,
    nodes_total: total,
    nodes_ready: ready,
    message: statusReason ?? (isKnown ? undefined : 'No worker has looked at it lately.'),
    observed_at: observedAt ?? undefined,
  };
}
