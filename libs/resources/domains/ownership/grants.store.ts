import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In } from 'typeorm';
import { Database, pageOf } from '#platform';
import type { Page, PageQuery } from '#platform';
import { selfAndParentsOf } from '../names.js';
import { DomainGrant } from './grant.entity.js';

@Injectable()
export class GrantsStore {
  constructor(private readonly db: Database) {}

  private get grants() {
    return this.db.unscoped(DomainGrant);
  }

  /** The grant of the host itself, or else of the nearest name that it is under. */
  async nearestTo(host: string): Promise<DomainGrant | undefined> {
    const found = await this.grants.findBy({ host: In(selfAndParentsOf(host)) });
    return found.sort((a, b) => b.host.length - a.host.length)[0];
  }

  find(ref: string): Promise<DomainGrant | null> {
    return this.grants.findOneBy(isUUID(ref, 'loose') ? { id: ref } : { host: ref });
  }

  page(query: PageQuery): Promise<Page<DomainGrant>> {
    return pageOf(this.grants, query);
  }

  /** Null if the host has a grant already. */
  async tryInsert(host: string, tenantId: string): Promise<DomainGrant | null> {
    const inserted = await this.db.query(
      `INSERT INTO domain_grants (host, tenant_id) VALUES ($1, $2)
       ON CONFLICT (host) DO NOTHING RETURNING 1`,
      [host, tenantId],
    );
    return inserted.length > 0 ? this.find(host) : null;
  }

  async delete(id: string): Promise<void> {
    await this.grants.delete(id);
  }
}
