import type Docker from 'dockerode';
import { nameOf } from './labels.js';
import type { Owner } from './labels.js';

const MAX_PROCESSES = 1024;
const LOG_FILES = { 'max-size': '10m', 'max-file': '3' };
const RESTART_POLICIES = { always: 'unless-stopped', on_failure: 'on-failure', never: 'no' };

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
  address: string;
  /** What its neighbours call it. */
  alias?: string;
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
  restart: keyof typeof RESTART_POLICIES;
  /** Whether the engine's init is process 1, to pass on signals and reap children. */
  init: boolean;
}

/** Swap equals memory, which means none. */
export const resourcesOf = ({ cpus, memoryBytes }: Limits) => ({
  NanoCpus: Math.round(cpus * 1e9),
  Memory: memoryBytes,
  MemorySwap: memoryBytes,
});

export const endpointOf = ({ address, alias }: Attachment): Docker.EndpointSettings => ({
  IPAMConfig: { IPv4Address: address },
  Aliases: alias ? [alias] : [],
});

export function confinedContainer(spec: ContainerSpec): Docker.ContainerCreateOptions {
  const network = nameOf(spec.attachment.network);
  const bindings: Record<string, object[]> = {};
  for (const { address, hostPort, containerPort } of spec.ports ?? []) {
    (bindings[`${containerPort}/tcp`] ??= []).push({ HostIp: address, HostPort: `${hostPort}` });
  }
  return {
    Image: spec.image,
    Cmd: spec.cmd,
    Env: spec.env,
    Hostname: spec.attachment.alias?.slice(0, 63),
    ExposedPorts: Object.fromEntries(Object.keys(bindings).map((port) => [port, {}])),
    NetworkingConfig: { EndpointsConfig: { [network]: endpointOf(spec.attachment) } },
    HostConfig: {
      ...resourcesOf(spec.limits),
      NetworkMode: network,
      PortBindings: bindings,
      RestartPolicy: { Name: RESTART_POLICIES[spec.restart] },
      Init: spec.init,
      PidsLimit: MAX_PROCESSES,
      CapDrop: ['NET_RAW'],
      SecurityOpt: ['no-new-privileges'],
      LogConfig: { Type: 'json-file', Config: LOG_FILES },
    },
  };
}
