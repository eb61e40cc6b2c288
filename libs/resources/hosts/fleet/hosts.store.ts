import { Injectable } from '@nestjs/common';
import { Database, Page, pageOf, PageQuery } from '#platform';
import { Host } from './host.entity.js';

@Injectable()
export class HostsStore {
  constructor(private readonly db: Database) {}

  private get hosts() {
    return this.db.unscoped(Host);
  }

  /** Oldest first. */
  all(): Promise<Host[]> {
    return this.hosts.find({ order: { position: 'ASC' } });
  }

  /** As `all`, for a loop. It sees nothing of the caller's transaction. */
  poll(): Promise<Host[]> {
    return this.db.prepared.find(Host, 'ORDER BY position');
  }

  page(query: PageQuery): Promise<Page<Host>> {
    return pageOf(this.hosts, query);
  }

  async insert(fields: Partial<Host>): Promise<void> {
    await this.hosts.insert(fields);
  }

  async update(id: string, fields: Partial<Host>): Promise<void> {
    await this.hosts.update(id, fields);
  }

  /** Also true of a host that has been removed. */
  async isLostFor(id: string, ms: number): Promise<boolean> {
    const recent = `SELECT FROM hosts WHERE id = $1
      AND (lost_at <= now() - $2 * interval '1 millisecond') IS NOT TRUE`;
    return (await this.db.query(recent, [id, ms])).length === 0;
  }
}
