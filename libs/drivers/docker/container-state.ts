import type Docker from 'dockerode';
import { NANOS } from './container-spec.js';
import type { Limits, Mount, PublishedPort } from './container-spec.js';

export interface Exit {
  code: number;
  outOfMemory: boolean;
}

export interface ContainerState {
  id: string;
  createdAt: string;
  /** The main process, by the host's numbering. It is 0 unless the container is running or paused. */
  pid: number;
  phase: 'created' | 'running' | 'paused' | 'restarting' | 'exited' | 'removing' | 'dead';
  /**
   * Docker's own text, to the nanosecond, so it also distinguishes one run of the container from
   * the next.
   */
  startedAt: string;
  /** Valid only while the phase is `exited`. */
  finishedAt: string;
  /** How often Docker has restarted the container since it was last started on request. */
  restarts: number;
  /** Valid only while the phase is `exited` or `restarting`. */
  exit: Exit;
  limits: Limits;
  /** The quota of the writable layer, if it has one. */
  diskQuotaBytes?: number;
  ports: PublishedPort[];
  /**
   * The id of each of the container's networks, by name. The id is empty before the first start.
   */
  networks: Partial<Record<string, string>>;
  /** The static addresses that the container was given on those networks. */
  addresses: string[];
  /** The sandbox container whose network namespace this one joins, if it has none of its own. */
  sandboxId?: string;
  mounts: Mount[];
  /** Whether the container has a restart policy. */
  isRestartable: boolean;
  /** The stop signal that the container's image declares. */
  stopSignal: string;
}

/** The static address that a container requested on a network. */
export type StaticAddress = { IPv4Address?: string } | null | undefined;

export function stateOf(container: Docker.ContainerInspectInfo): ContainerState {
  const { State, HostConfig, NetworkSettings } = container;
  const bindings = (HostConfig.PortBindings ?? {}) as Record<string, Docker.PortBinding[]>;
  const networks = Object.entries(NetworkSettings.Networks);
  const restartPolicy = HostConfig.RestartPolicy?.Name;
  return {
    id: container.Id,
    createdAt: container.Created,
    pid: State.Pid,
    phase: State.Status as ContainerState['phase'],
    startedAt: State.StartedAt,
    finishedAt: State.FinishedAt,
    restarts: container.RestartCount,
    exit: { code: State.ExitCode, outOfMemory: State.OOMKilled },
    limits: { cpus: (HostConfig.NanoCpus ?? 0) / NANOS, memoryBytes: HostConfig.Memory ?? 0 },
    diskQuotaBytes: Number(HostConfig.StorageOpt?.size) || undefined,
    ports: Object.entries(bindings).flatMap(([port, all]) =>
      all.map(({ HostIp: address = '', HostPort }) => ({
        address,
        hostPort: Number(HostPort),
        containerPort: parseInt(port),
      })),
    ),
    networks: Object.fromEntries(networks.map(([name, { NetworkID }]) => [name, NetworkID])),
    addresses: networks.flatMap(
      ([, { IPAMConfig }]) => (IPAMConfig as StaticAddress)?.IPv4Address ?? [],
    ),
    sandboxId: HostConfig.NetworkMode?.match(/^container:(.*)/)?.[1],
    mounts: container.Mounts.flatMap(({ Name: volume, Destination: path }) =>
      volume ? [{ volume, path }] : [],
    ),
    isRestartable: Boolean(restartPolicy) && restartPolicy !== 'no',
    stopSignal: (container.Config as { StopSignal?: string }).StopSignal ?? 'SIGTERM',
  };
}
