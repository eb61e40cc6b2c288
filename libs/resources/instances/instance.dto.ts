import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  maySeeVariables,
  MessageDto,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  TextList,
  TextMap,
  withoutValues,
} from '#platform';
import { withReason } from '#reconcile';
import type { Change } from '#reconcile';
import { observe, Observed, ObservedDto } from '#resources/model';
import { healthOf } from './instance-health.js';
import type { InstanceType } from './instance-types.js';
import { INSTANCE_STATUSES, RESTART_POLICIES } from './instance.entity.js';
import type { Instance } from './instance.entity.js';
import { ReadinessCheckDto, SecretFileDto, TYPE_IDS } from './launch.dto.js';

const optional = { optional: true };
const statuses = { enum: INSTANCE_STATUSES };

export class InstancesQuery extends PageQuery {
  @TextList('`key` or `key:value`. If repeated, all must match.', [], {
    maxItems: 20,
    each: { min: 1, max: 4300 },
    default: [],
  })
  tag!: string[];
}

export class ResizeDto {
  @OneOf('Also clears `cpu_limit` and `memory_limit`.', TYPE_IDS) instance_type!: string;
}

export class AnnotateDto {
  @TextMap('Merged in. An empty value removes its key.', { owner: 'payments' }, { default: {} })
  metadata!: Record<string, string>;
  @TextMap('Merged in. An empty value removes its key.', { env: 'staging' }, { default: {} })
  labels!: Record<string, string>;
}

export class TagDto {
  @TextMap('Merged into the labels.', { env: 'staging' }) tags!: Record<string, string>;
}

export class EndpointDto {
  @Out("The container's port.", 80) container_port!: number;
  @Out('The host name or address to connect to.', '127.0.0.1') host!: string;
  @Out('The port to connect to.', 24_680) port!: number;
}

export class LimitsDto {
  @Out("Cores; never more than the host's.", 1, { decimal: true }) cpus!: number;
  @Out('Memory. There is no swap.', 1_073_741_824) memory_bytes!: number;
  @Out(
    'The bandwidth in each direction. Left out unless it was seen to be in force.',
    1000,
    optional,
  )
  network_mbps?: number;
  @Out(
    "The quota of its own files, where the host's filesystem has quotas.",
    10_737_418_240,
    optional,
  )
  disk_quota_bytes?: number;
}

export class InstanceSecretDto {
  @Out('The name of the variable.', 'API_TOKEN') env!: string;
  @Out('The secret that is its value.', EXAMPLE_ID) secret_id!: string;
  @Out(
    'The version that the launch asked for. Without one, each start takes the latest.',
    1,
    optional,
  )
  version?: number;
  @Out('The version that its container has.', 1, optional) version_in_use?: number;
}

export class InstanceDto extends OwnedDto {
  @Out('Unique in the tenant, and its DNS name in the VPC.', 'web') name!: string;
  @Out('What it runs.', 'cloudyard/toolbox') image!: string;
  @Out('As last observed.', 'RUNNING', statuses) status!: string;
  @Out('What holds it up, or why it exited or failed; otherwise empty.', '') status_reason!: string;
  @Out('Running, and passing its readiness check if it has one.', true) ready!: boolean;
  @Out('Restarts by its policy since it was last started.', 0) restart_count!: number;
  @Out('Counts changes by users; for `If-Match`.', 1) version!: number;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Out(
    'The host that it is on. Left out while no host has the capacity for it.',
    EXAMPLE_ID,
    optional,
  )
  host_id?: string;
  @Out('As launched.', { zone: 'rack-1' }, { ...optional, freeform: true }) placement?: object;
  @Out("Its container's id.", '4c01db0b339c', optional) container_id?: string;
  @Out('Its address in the VPC, which it keeps for life.', '10.208.0.3') private_ip!: string;
  @Out('Its published ports, while it runs.', [EndpointDto]) endpoints!: EndpointDto[];
  @Out('The limits that its container has.', LimitsDto, optional) limits?: LimitsDto;
  @Out('Its type.', 'basic-2', { enum: TYPE_IDS }) instance_type!: string;
  @Out('Its VPC.', EXAMPLE_ID) vpc_id!: string;
  @Out('As launched.', EXAMPLE_ID, optional) subnet_id?: string;
  @Out('The security groups that it is in.', [EXAMPLE_ID], optional) security_group_ids?: string[];
  @Out('As launched.', '0:80', optional) ports?: string;
  @Out('As launched. The values may be hidden from a viewer.', ['GREETING=hello'], optional)
  env?: string[];
  @Out('Its secrets, without their values.', [InstanceSecretDto], optional)
  secrets?: InstanceSecretDto[];
  @Out('As launched.', [SecretFileDto], optional) files?: SecretFileDto[];
  @Out('As launched.', ['/bin/sh', '-c'], optional) entrypoint?: string[];
  @Out('As launched.', '/app', optional) working_dir?: string;
  @Out('As launched.', 'nobody', optional) user?: string;
  @Out('As launched.', ['sleep', '600'], optional) cmd?: string[];
  @Out('As launched.', 0.5, optional) cpu_limit?: number;
  @Out('As launched.', 268_435_456, optional) memory_limit?: number;
  @Out('As launched.', true) init!: boolean;
  @Out('As launched.', 'always', { enum: RESTART_POLICIES }) restart_policy!: string;
  @Out('As launched.', ReadinessCheckDto, optional) readiness_check?: ReadinessCheckDto;
  @Out('Your own notes.', { owner: 'payments' }, optional) metadata?: Record<string, string>;
  @Out('Its tags.', { env: 'staging' }, optional) labels?: Record<string, string>;
  @Observed() observed!: ObservedDto;
}

const unlessEmpty = (map: Record<string, string>) => (Object.keys(map).length ? map : undefined);

const presentSecrets = ({ secrets, secretVersions, containerId }: Instance) =>
  secrets.map((secret) => ({
    ...secret,
    version_in_use: containerId ? secretVersions[secret.env] : undefined,
  }));

export const presentInstance = (row: Instance): InstanceDto =>
  presentOwned(row, {
    name: row.name,
    image: row.image,
    status: row.status,
    status_reason: row.statusReason ?? '',
    observed: observe(row, healthOf(row)),
    ready: row.isReady,
    restart_count: row.restarts,
    version: row.version,
    updated_at: row.updatedAt,
    host_id: row.awaitsCapacity ? undefined : row.hostId,
    placement: row.placement ?? undefined,
    container_id: row.containerId ?? undefined,
    private_ip: row.privateIp,
    endpoints: row.endpoints,
    limits: row.limits
      ? {
          cpus: row.limits.cpus,
          memory_bytes: row.limits.memoryBytes,
          network_mbps: row.limits.networkMbps,
          disk_quota_bytes: row.limits.diskQuotaBytes,
        }
      : undefined,
    instance_type: row.instanceType,
    vpc_id: row.vpcId,
    subnet_id: row.subnetId ?? undefined,
    security_group_ids: row.groupIds ?? undefined,
    ports: row.ports ?? undefined,
    env: row.env && !maySeeVariables('instance') ? withoutValues(row.env) : (row.env ?? undefined),
    secrets: row.secrets.length > 0 ? presentSecrets(row) : undefined,
    files: row.files.length > 0 ? row.files : undefined,
    entrypoint: row.overrides.entrypoint,
    working_dir: row.overrides.workingDir,
    user: row.overrides.user,
    cmd: row.cmd ?? undefined,
    cpu_limit: row.cpuLimit ?? undefined,
    memory_limit: row.memoryLimit ?? undefined,
    init: row.init,
    restart_policy: row.restartPolicy,
    readiness_check: row.readinessCheck ?? undefined,
    metadata: unlessEmpty(row.metadata),
    labels: unlessEmpty(row.labels),
  });

export class ProgressDto extends MessageDto {
  @Out('Whether a worker has carried the change out.', true) settled!: boolean;
  @Out('As last observed.', 'RUNNING', statuses) status!: string;
  @Out('Its type.', 'basic-2', { enum: TYPE_IDS }) instance_type!: string;
}

/** Reports how far a change has got. `asked` is the row as the request left it. */
export function presentProgress(asked: Instance, now: Instance): ProgressDto {
  const settled = now.settledGeneration >= asked.generation;
  const state = settled
    ? `The instance is ${now.status}.`
    : `Accepted, and not yet carried out. The instance is ${now.status}.`;
  const message = withReason(state, now.statusReason);
  return { message, settled, status: now.status, instance_type: now.instanceType };
}

export const asDeleted = (row: Instance): Instance => ({
  ...row,
  status: 'DELETED',
  statusReason: null,
});

/** Waits for a change, and answers with how far it has got. */
export function progressOf(change: Change<Instance>, present = presentProgress) {
  const { row: asked } = change;
  return change.answer(
    (now) => present(asked, now),
    () => present(asked, { ...asDeleted(asked), settledGeneration: asked.generation }),
  );
}

export class InstanceTypeDto {
  @Out('What `instance_type` takes.', 'basic-2') id!: string;
  @Out('A name to display.', 'Basic 2') name!: string;
  @Out("The CPU limit, which is enforced up to the host's cores.", 1) vcpus!: number;
  @Out('The memory limit, which is enforced.', 1024) memory_mb!: number;
  @Out("The most that an instance's own files may take.", 10) disk_gb!: number;
  @Out('The bandwidth limit in each direction, or 0 if there is none.', 1000) network_mbps!: number;
  @Out('Nominal: nothing is billed.', 0.01) price_per_hour!: number;
  @Out('The first part of the id.', 'basic') category!: string;
}

export const presentType = (type: InstanceType, networkMbps: number): InstanceTypeDto => ({
  id: type.id,
  name: type.id.replace('-', ' ').replace(/^./, (first) => first.toUpperCase()),
  vcpus: type.vcpus,
  memory_mb: type.memoryMb,
  disk_gb: type.diskGb,
  network_mbps: networkMbps,
  price_per_hour: type.price,
  category: type.id.replace(/-.*/, ''),
});
