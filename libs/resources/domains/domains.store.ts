import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Domain } from './domain.entity.js';

export type DomainRoute = Pick<
  Domain,
  'id' | 'position' | 'host' | 'pathPrefix' | 'loadBalancerId' | 'generation'
> & { isDeleted: boolean };

/** Reads and writes the domains of any tenant, for workers. */
@Injectable()
export class DomainsStore {
  constructor(private readonly db: Database) {}

  /** Includes those that are being deleted. */
  routes(): Promise<DomainRoute[]> {
    return this.db.query(
      `SELECT id, position, host, path_prefix AS "pathPrefix", load_balancer_id AS "loadBalancerId",
         generation, deleted_at IS NOT NULL AS "isDeleted"
       FROM domains`,
    );
  }

  async idsAt(hosts: string[]): Promise<string[]> {
    const sql = 'SELECT id FROM domains WHERE host = ANY($1)';
    return (await this.db.query<{ id: string }>(sql, [hosts])).map(({ id }) => id);
  }

  async update(id: string, fields: Partial<Domain>): Promise<void> {
    await this.db.unscoped(Domain).update(id, fields);
  }
}
