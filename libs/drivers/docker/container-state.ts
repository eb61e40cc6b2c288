import type Docker from 'dockerode';
import { NANOS } from './container-spec.js';
import type { Limits, Mount, PublishedPort } from './container-spec.js';

export interface Exit {
  code: number;
  outOfMemory: boolean;
}

export interface ContainerState {
  id: string;
  phase: 'created' | 'running' | 'paused' | 'restarting' | 'exited' | 'removing' | 'dead';
  /** As the engine wrote it, to the nanosecond, so it also tells one run from the next. */
  startedAt: string;
  /** Holds only while the phase is `exited`. */
  finishedAt: string;
  /** How often the engine has restarted it since it was last started on request. */
  restarts: number;
  /** Holds only while the phase is `exited` or `restarting`. */
  exit: Exit;
  limits: Limits;
  ports: PublishedPort[];
  /** The id of each network that it is on, by name. The id is empty before the first start. */
  networks: Partial<Record<string, string>>;
  /** The fixed addresses that it was given on them. */
  addresses: string[];
  /** The container whose network namespace it joins, if it has none of its own. */
  holderId?: string;
  mounts: Mount[];
  /** Whether the engine may restart it. */
  isRestartable: boolean;
  /** The signal by which its image wants to be told to stop. */
  stopSignal: string;
}

/** The address that a container asked for on a network. */
export type Fixed = { IPv4Address?: string } | null | undefined;

export function stateOf(container: Docker.ContainerInspectInfo): ContainerState {
  const { State, HostConfig, NetworkSettings } = container;
  const bindings = (HostConfig.PortBindings ?? {}) as Record<string, Docker.PortBinding[]>;
  const networks = Object.entries(NetworkSettings.Networks);
  return {
    id: container.Id,
    phase: State.Status as ContainerState['phase'],
    startedAt: State.StartedAt,
    finishedAt: State.FinishedAt,
    restarts: container.RestartCount,
    exit: { code: State.ExitCode, outOfMemory: State.OOMKilled },
    limits: { cpus: (HostConfig.NanoCpus ?? 0) / NANOS, memoryBytes: HostConfig.Memory ?? 0 },
    ports: Object.entries(bindings).flatMap(([port, all]) =>
      all.map(({ HostIp: address = '', HostPort }) => ({
        address,
        hostPort: Number(HostPort),
        containerPort: parseInt(port),
      })),
    ),
    networks: Object.fromEntries(networks.map(([name, { NetworkID }]) => [name, NetworkID])),
    addresses: networks.flatMap(([, { IPAMConfig }]) => (IPAMConfig as Fixed)?.IPv4Address ?? []),
    holderId: /^container:(.*)/.exec(HostConfig.NetworkMode ?? '')?.[1],
    mounts: container.Mounts.flatMap(({ Name: volume, Destination: path }) =>
      volume ? [{ volume, path }] : [],
    ),
    isRestartable: !['', 'no'].includes(HostConfig.RestartPolicy?.Name ?? ''),
    stopSignal: (container.Config as { StopSignal?: string }).StopSignal ?? 'SIGTERM',
  };
}
