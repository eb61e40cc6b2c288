import { Injectable } from '@nestjs/common';
import { Database, Outage } from '#platform';
import { Host } from './host.entity.js';

/** The hosts as they are on record, for any role. */
@Injectable()
export class HostsService {
  constructor(private readonly db: Database) {}

  /** Oldest first. */
  all(): Promise<Host[]> {
    return this.db.unscoped(Host).find({ order: { position: 'ASC' } });
  }

  /** The same, for something new. Work waits for an engine that is away, but not for none at all. */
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

  /** For a worker that has seen routes which the last survey had not. */
  async publishRoutes(id: string, routes: string[]): Promise<void> {
    await this.db.unscoped(Host).update(id, { routes });
  }
}
