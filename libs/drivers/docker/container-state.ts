import type Docker from 'dockerode';
import type { Limits, PublishedPort } from './container-spec.js';

export interface Exit {
  code: number;
  outOfMemory: boolean;
}

export interface ContainerState {
  id: string;
  phase: 'created' | 'running' | 'paused' | 'restarting' | 'exited' | 'removing' | 'dead';
  /** As the engine wrote it, to the nanosecond, so it also tells one run from the next. */
  startedAt: string;
  /** How often the engine has restarted it since it was last started on request. */
  restarts: number;
  /** Holds only while the phase is `exited` or `restarting`. */
  exit: Exit;
  limits: Limits;
  ports: PublishedPort[];
  /** The id of each network that it is on, by name. The id is empty before the first start. */
  networks: Partial<Record<string, string>>;
}

export function stateOf(container: Docker.ContainerInspectInfo): ContainerState {
  const { State, HostConfig, NetworkSettings } = container;
  const bindings = (HostConfig.PortBindings ?? {}) as Record<string, Docker.PortBinding[]>;
  const networks = Object.entries(NetworkSettings.Networks);
  return {
    id: container.Id,
    phase: State.Status as ContainerState['phase'],
    startedAt: State.StartedAt,
    restarts: container.RestartCount,
    exit: { code: State.ExitCode, outOfMemory: State.OOMKilled },
    limits: { cpus: (HostConfig.NanoCpus ?? 0) / 1e9, memoryBytes: HostConfig.Memory ?? 0 },
    ports: Object.entries(bindings).flatMap(([port, all]) =>
      all.map(({ HostIp: address = '', HostPort }) => ({
        address,
        hostPort: Number(HostPort),
        containerPort: parseInt(port),
      })),
    ),
    networks: Object.fromEntries(networks.map(([name, { NetworkID }]) => [name, NetworkID])),
  };
}
