import type Docker from 'dockerode';
import { nameOf } from './labels.js';
import type { Owner } from './labels.js';

const MAX_PROCESSES = 1024;
const LOG_FILES = { 'max-size': '10m', 'max-file': '3' };
/** Or the engine gives an empty volume the owner and mode of the image's directory. */
const NO_COPY = { NoCopy: true } as Docker.MountSettings['VolumeOptions'];
/** For a container whose only job is to be there. */
export const SLEEP_FOREVER = ['sleep', '2147483647'];
/** The engine counts CPUs and time in billionths. */
export const NANOS = 1e9;

export const ENGINE_POLICIES = { always: 'unless-stopped', on_failure: 'on-failure', never: 'no' };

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
  /** Without one, the engine picks it. */
  address?: string;
  /** What its neighbours call it. */
  alias?: string;
}

/** A Docker volume, by name, and where a container has it. */
export interface Mount {
  volume: string;
  path: string;
}

/** The files and settings of a container that was removed, for its successor. */
export interface CommittedImage {
  image: string;
  /** The image has its files alone: no parent, and none of the container's environment. */
  isFlat?: boolean;
  config: object;
  /** The nameless volumes that its image declared. */
  volumes: Mount[];
  /** Where tenants' volumes have been. The engine made those directories, and `image` has them. */
  mountPoints: string[];
}

/** All that a tenant can influence. It has no way to say privileged, or to name a host path. */
export interface ContainerSpec {
  owner: Owner;
  image: string;
  cmd?: string[];
  env?: string[];
  limits: Limits;
  attachment: Attachment;
  ports?: PublishedPort[];
  /** A container whose network namespace it joins. That has the attachment and the ports. */
  holderId?: string;
  mounts?: Mount[];
  /** Replaces `image`, `cmd` and `env`. */
  committedImage?: CommittedImage;
  restart: keyof typeof ENGINE_POLICIES;
  /** Whether the engine's init is process 1, to pass on signals and reap children. */
  init: boolean;
}

/** Swap equals memory, which means none. */
export const resourcesOf = ({ cpus, memoryBytes }: Limits) => ({
  NanoCpus: Math.round(cpus * NANOS),
  Memory: memoryBytes,
  MemorySwap: memoryBytes,
});

export const endpointOf = ({ address, alias }: Attachment): Docker.EndpointSettings => ({
  IPAMConfig: { IPv4Address: address },
  Aliases: alias ? [alias] : [],
});

/** @param grants what a system container needs beyond a tenant's. */
export function confinedContainer(
  spec: ContainerSpec,
  grants: Docker.HostConfig = {},
): Docker.ContainerCreateOptions {
  const { holderId, committedImage, mounts = [] } = spec;
  const networking = holderId
    ? { HostConfig: { NetworkMode: `container:${holderId}` } }
    : ownNetwork(spec);
  const kept =
    committedImage?.volumes.filter(({ path }) => !mounts.some((it) => it.path === path)) ?? [];
  return {
    ...(committedImage
      ? { Image: committedImage.image, ...committedImage.config }
      : { Image: spec.image, Cmd: spec.cmd, Env: spec.env }),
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
      RestartPolicy: { Name: ENGINE_POLICIES[spec.restart] },
      Init: spec.init,
      PidsLimit: MAX_PROCESSES,
      CapDrop: ['NET_RAW'],
      SecurityOpt: ['no-new-privileges'],
      LogConfig: { Type: 'json-file', Config: LOG_FILES },
      ...grants,
    },
  };
}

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
