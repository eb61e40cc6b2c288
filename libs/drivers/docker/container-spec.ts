import type Docker from 'dockerode';
import { engineNameOf } from '#platform';
import { nameOf } from './labels.js';
import type { Owner } from './labels.js';

const MAX_PROCESSES = 1024;
const LOG_FILES = { 'max-size': '10m', 'max-file': '3' };
const LARGE_LOG_FILES = { 'max-size': '40m', 'max-file': '3' };
/** Without this, Docker gives an empty volume the owner and mode of the image's directory. */
const NO_COPY = { NoCopy: true } as Docker.MountSettings['VolumeOptions'];
/** The command of a container that only has to exist. */
export const SLEEP_FOREVER = ['sleep', '2147483647'];
/** Docker counts CPUs and time in billionths. */
export const NANOS = 1e9;

export const RESTART_POLICIES = { always: 'unless-stopped', on_failure: 'on-failure', never: 'no' };

export interface Limits {
  cpus: number;
  memoryBytes: number;
}

export interface PublishedPort {
  address: string;
  hostPort: number;
  containerPort: number;
}

export interface Attachment {
  network: Owner;
  /** If this is left out, Docker picks the address. */
  address?: string;
  /** The container's DNS name on the network. */
  alias?: string;
  /** A second name, which leads to every container that has it. */
  sharedAlias?: string;
}

/** A Docker volume, by name, and the path at which a container mounts it. */
export interface Mount {
  volume: string;
  path: string;
}

/** The files and settings of a removed container, from which its replacement is created. */
export interface CommittedImage {
  image: string;
  /** The image holds only files: it has no parent, and none of the container's environment. */
  isFlat?: boolean;
  config: object;
  /** The anonymous volumes that the container's image declared. */
  volumes: Mount[];
  /**
   * The paths at which tenant volumes have been mounted. Docker created those directories, so
   * `image` contains them.
   */
  mountPoints: string[];
}

/**
 * Everything that a tenant can influence. This type cannot express a privileged container or a host
 * path.
 */
export interface ContainerSpec {
  owner: Owner;
  image: string;
  cmd?: string[];
  entrypoint?: string[];
  workingDir?: string;
  user?: string;
  env?: string[];
  limits: Limits;
  /** The size of the writable layer. Most engines refuse this, so `DiskQuotas` sets it. */
  diskQuotaBytes?: number;
  attachment: Attachment;
  ports?: PublishedPort[];
  /**
   * The sandbox container whose network namespace this one joins. The sandbox then has the
   * attachment and the ports.
   */
  sandboxId?: string;
  mounts?: Mount[];
  /** Replaces `image`, and all that says how its process is run. */
  committedImage?: CommittedImage;
  restart: keyof typeof RESTART_POLICIES;
  /** Whether Docker's init is process 1, to forward signals and reap children. */
  init: boolean;
  /** For output that a worker copies, and that must wait in the log until it has. */
  hasLargeLog?: boolean;
}

/** `MemorySwap` equal to `Memory` means that the container gets no swap. */
export const resourcesOf = ({ cpus, memoryBytes }: Limits) => ({
  NanoCpus: Math.round(cpus * NANOS),
  Memory: memoryBytes,
  MemorySwap: memoryBytes,
});

export const endpointOf = ({
  address,
  alias,
  sharedAlias,
}: Attachment): Docker.EndpointSettings => ({
  IPAMConfig: { IPv4Address: address },
  Aliases: [alias, sharedAlias].filter((name) => name !== undefined),
});

/** @param hostConfig is what a system container needs beyond what a tenant's container gets. */
export function confinedContainer(
  spec: ContainerSpec,
  hostConfig: Docker.HostConfig = {},
): Docker.ContainerCreateOptions {
  const { sandboxId, committedImage, diskQuotaBytes, mounts = [] } = spec;
  const networking = sandboxId
    ? { HostConfig: { NetworkMode: `container:${sandboxId}` } }
    : ownNetwork(spec);
  const kept =
    committedImage?.volumes.filter(({ path }) => !mounts.some((it) => it.path === path)) ?? [];
  return {
    ...(committedImage
      ? { Image: committedImage.image, ...committedImage.config }
      : processOf(spec)),
    ...networking,
    HostConfig: {
      ...resourcesOf(spec.limits),
      ...networking.HostConfig,
      Mounts: [...mounts, ...kept].map(({ volume, path }) => ({
        Type: 'volume',
        Source: volume,
        Target: path,
        ...(committedImage?.mountPoints.includes(path) && { VolumeOptions: NO_COPY }),
      })),
      ...(diskQuotaBytes && { StorageOpt: { size: `${diskQuotaBytes}` } }),
      RestartPolicy: { Name: RESTART_POLICIES[spec.restart] },
      Init: spec.init,
      PidsLimit: MAX_PROCESSES,
      CapDrop: ['NET_RAW'],
      SecurityOpt: ['no-new-privileges'],
      LogConfig: { Type: 'json-file', Config: spec.hasLargeLog ? LARGE_LOG_FILES : LOG_FILES },
      ...hostConfig,
    },
  };
}

const processOf = ({ image, cmd, env, entrypoint, workingDir, user }: ContainerSpec) => ({
  Image: engineNameOf(image),
  Cmd: cmd,
  Env: env,
  // Docker takes an empty list for the image's own entrypoint, and this for none.
  Entrypoint: entrypoint?.length === 0 ? [''] : entrypoint,
  WorkingDir: workingDir,
  User: user,
});

function ownNetwork({ attachment, ports = [] }: ContainerSpec): Docker.ContainerCreateOptions {
  const network = nameOf(attachment.network);
  const bindings: Record<string, object[]> = {};
  for (const { address, hostPort, containerPort } of ports) {
    (bindings[`${containerPort}/tcp`] ??= []).push({ HostIp: address, HostPort: `${hostPort}` });
  }
  return {
    Hostname: attachment.alias?.slice(0, 63),
    ExposedPorts: Object.fromEntries(Object.keys(bindings).map((port) => [port, {}])),
    NetworkingConfig: { EndpointsConfig: { [network]: endpointOf(attachment) } },
    HostConfig: { NetworkMode: network, PortBindings: bindings },
  };
}
