import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE } from '#platform';
import { HostName } from './host-name.entity.js';

export type ListedHostName = Pick<HostName, 'id' | 'host' | 'tenantId' | 'digest'>;

/** The host names of all tenants. */
@Injectable()
export class HostNamesStore {
  constructor(private readonly db: Database) {}

  private get names() {
    return this.db.unscoped(HostName);
  }

  find(id: string): Promise<HostName | null> {
    return this.names.findOneBy({ id });
  }

  findAll(ids: string[]): Promise<HostName[]> {
    return this.names.findBy({ id: In(ids) });
  }

  findByHost(host: string): Promise<HostName | null> {
    return this.names.findOneBy({ host });
  }

  /** Until the commit, nobody else makes, changes or drops the host's row. */
  async lockByHost(host: string): Promise<HostName | null> {
    await this.db.lockOne('hostName', host);
    return this.names.findOne({ where: { host }, lock: FOR_NO_KEY_UPDATE });
  }

  ofInstallation(): Promise<HostName[]> {
    return this.names.findBy({ tenantId: IsNull() });
  }

  list(): Promise<ListedHostName[]> {
    return this.db.query(
      'SELECT id, host, tenant_id AS "tenantId", digest FROM host_names ORDER BY host',
    );
  }

  async idsSignedByInstallation(): Promise<string[]> {
    const found = await this.names.find({
      select: { id: true },
      where: { source: 'installation' },
    });
    return found.map(({ id }) => id);
  }

  async areAtLeast(count: number): Promise<boolean> {
    const sql = 'SELECT FROM host_names ORDER BY host OFFSET $1 LIMIT 1';
    return (await this.db.query(sql, [count - 1])).length > 0;
  }

  /** Whether there is any, for a loop. */
  pollAny(): Promise<boolean> {
    return this.db.prepared.exists('SELECT FROM host_names');
  }

  async insert(name: Omit<HostName, 'isRenewalRequested' | 'orderError'>): Promise<void> {
    await this.names.insert(name);
  }

  async update(id: string, fields: Partial<HostName>): Promise<void> {
    await this.names.update(id, fields);
  }

  /** False if the host has a domain other than the one that is being dropped. */
  async deleteIfUnused({ id }: HostName, droppedId?: string): Promise<boolean> {
    const deleted = await this.db.query(
      `DELETE FROM host_names name WHERE id = $1
         AND NOT EXISTS (SELECT FROM domains WHERE host = name.host AND id IS DISTINCT FROM $2)
       RETURNING 1`,
      [id, droppedId],
    );
    return deleted.length > 0;
  }
}
