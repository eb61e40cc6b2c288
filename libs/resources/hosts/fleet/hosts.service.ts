import { Injectable } from '@nestjs/common';
import { Outage } from '#platform';
import type { HostWarning } from './host-warning.js';
import { Host } from './host.entity.js';
import { HostsStore } from './hosts.store.js';

/** Reads the hosts' rows, in a process of any role. */
@Injectable()
export class HostsService {
  constructor(private readonly store: HostsStore) {}

  /** Oldest first. */
  all(): Promise<Host[]> {
    return this.store.all();
  }

  /**
   * As `all`, for placing a new resource. Work waits for an engine that is down, but is refused if
   * no engine was ever reached.
   */
  async usable(): Promise<[Host, ...Host[]]> {
    const hosts = await this.all();
    const [first, ...others] = hosts;
    if (first && hosts.some(({ seenAt, status }) => seenAt ?? status !== 'unavailable')) {
      return [first, ...others];
    }
    throw new Outage(
      'This needs a Docker engine, and this installation has never reached one. ' +
        'An operator must start Docker, or set DOCKER_HOST.',
    );
  }

  async recordLimitWarnings(id: string, limitWarnings: HostWarning[]): Promise<void> {
    await this.store.update(id, { limitWarnings });
  }

  /** For a worker that has found routes which the last survey had not. */
  async publishRoutes(id: string, routes: string[]): Promise<void> {
    await this.store.update(id, { routes });
  }
}
