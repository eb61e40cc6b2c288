import { Injectable } from '@nestjs/common';
import { currentContext, currentHostId } from '#platform';
import type { Capacity, EngineLink, Request } from './engine-link.js';

export { bodyOf, DockerError, ignoreStatus, ignoreNotRunning } from './docker-errors.js';
export type { Request };

/** What the drivers must know of the hosts. */
export abstract class HostDirectory {
  abstract linkTo(hostId: string): Promise<EngineLink>;
  /** Whether the others have shut it out. Whatever is deleted meanwhile is removed on its return. */
  abstract isLost(hostId: string): Promise<boolean>;
  /** The limit to give each container, where the engine's own default is too low. */
  abstract openFilesLimitOf(hostId: string): Promise<number | null>;
}

/**
 * The Docker API of the host that `onHost` has named. A call rejects with a `Refusal`, an `Outage`,
 * or the reason why the current context was aborted.
 */
@Injectable()
export class Engine {
  constructor(private readonly hosts: HostDirectory) {}

  /** For what changes nothing, and so is safe to repeat. */
  async read<T>(request: Request<T>): Promise<T> {
    return (await this.link()).read(request);
  }

  /** Tried once. After a failure the caller looks again, since the change may have been made. */
  async change<T>(request: Request<T>): Promise<T> {
    return (await this.link()).change(request);
  }

  /**
   * For what lasts as long as a registry or a tenant's program likes. Its slowness says nothing
   * about the engine, so it takes no slot and cannot trip the breaker; `signal` bounds it.
   */
  async stream<T>(request: Request<T>, signal = currentContext().signal): Promise<T> {
    return (await this.link()).stream(request, signal);
  }

  /** Has this worker's other work change nothing for a moment, since a busy engine is slow for all. */
  async holdRoutineChanges(): Promise<void> {
    (await this.link()).holdRoutineChanges();
  }

  /** Whether the host has been given up. What removes a deleted resource then has nothing to do. */
  isLost(): Promise<boolean> {
    return this.hosts.isLost(currentHostId());
  }

  async ping(): Promise<void> {
    await this.read((docker) => docker.ping());
  }

  async capacity(): Promise<Capacity> {
    type Info = { NCPU: number; MemTotal: number; ServerVersion: string; OperatingSystem: string };
    const link = await this.link();
    const info = await link.read((docker) => docker.info() as Promise<Info>);
    link.capacity = {
      cpus: info.NCPU,
      memoryBytes: info.MemTotal,
      version: info.ServerVersion,
      isDesktop: info.OperatingSystem.includes('Docker Desktop'),
    };
    return link.capacity;
  }

  async size(): Promise<{ cpus: number; memoryBytes: number }> {
    const { cpus, memoryBytes } = await this.lastCapacity();
    return { cpus, memoryBytes };
  }

  async isDesktop(): Promise<boolean> {
    return (await this.lastCapacity()).isDesktop;
  }

  openFilesLimit(): Promise<number | null> {
    return this.hosts.openFilesLimitOf(currentHostId());
  }

  /** The engine refuses a CPU limit above this. */
  async cpus(): Promise<number> {
    return (await this.size()).cpus;
  }

  private async lastCapacity(): Promise<Capacity> {
    return (await this.link()).capacity ?? this.capacity();
  }

  private link(): Promise<EngineLink> {
    return this.hosts.linkTo(currentHostId());
  }
}
