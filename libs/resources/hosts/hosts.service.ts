import { Injectable } from '@nestjs/common';
import { Database, Outage, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Host } from './host.entity.js';

@Injectable()
export class HostsService {
  constructor(private readonly db: Database) {}

  list(query: PageQuery): Promise<Page<Host>> {
    return pageOf(this.db.unscoped(Host), query);
  }

  /** The engine at the workers' `DOCKER_HOST`. */
  local(): Promise<Host> {
    return this.db.unscoped(Host).findOneByOrFail({ name: 'local' });
  }

  /** For a worker that has seen routes which the last survey had not. */
  async publishRoutes(id: string, routes: string[]): Promise<void> {
    await this.db.unscoped(Host).update(id, { routes });
  }

  /** The host for something new. Work waits for an engine that is away, but not for none at all. */
  async choose(): Promise<Host> {
    const host = await this.local();
    if (host.seenAt || host.status !== 'unavailable') return host;
    throw new Outage(
      'This needs a Docker engine, and this installation has never reached one. ' +
        'An operator must start Docker, or set DOCKER_HOST.',
    );
  }
}
