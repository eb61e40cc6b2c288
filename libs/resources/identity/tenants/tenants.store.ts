import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In } from 'typeorm';
import {
  ApiError,
  brokenConstraint,
  Database,
  FOR_NO_KEY_UPDATE,
  Listed,
  namedLike,
  Page,
  pageOf,
  PageQuery,
  quote,
} from '#platform';
import { Tenant } from './tenant.entity.js';

type TenantChange = Partial<Omit<Tenant, keyof Listed | 'name' | 'slug' | 'ownerId'>>;

@Injectable()
export class TenantsStore {
  constructor(private readonly db: Database) {}

  private get tenants() {
    return this.db.unscoped(Tenant);
  }

  get(id: string): Promise<Tenant> {
    return this.tenants.findOneByOrFail({ id });
  }

  /** Holds the tenant's row until the commit, without blocking the rows that refer to it. */
  lock(id: string): Promise<Tenant> {
    return this.tenants.findOneOrFail({ where: { id }, lock: FOR_NO_KEY_UPDATE });
  }

  findByIdOrSlug(ref: string): Promise<Tenant | null> {
    return this.tenants.findOneBy(isUUID(ref, 'loose') ? { id: ref } : { slug: namedLike(ref) });
  }

  countOwnedBy(ownerId: string): Promise<number> {
    return this.tenants.countBy({ ownerId });
  }

  pageAmong(ids: string[], query: PageQuery): Promise<Page<Tenant>> {
    return pageOf(this.tenants, query, { where: { id: In(ids) } });
  }

  /** For operators. */
  pageAll(query: PageQuery): Promise<Page<Tenant>> {
    return pageOf(this.tenants, query);
  }

  /** Throws a 409 if the slug is taken. */
  async insert(fields: Pick<Tenant, 'id' | 'name' | 'slug' | 'ownerId'>): Promise<Tenant> {
    const tenant = this.tenants.create(fields);
    await this.tenants.insert(tenant).catch((error: unknown) => {
      if (brokenConstraint(error) !== 'tenants_slug_key') throw error;
      const message = `The slug ${quote(fields.slug)} is taken. Choose a different one.`;
      throw new ApiError('CONFLICT', message, { fields: { slug: 'is taken' } });
    });
    return tenant;
  }

  async update(id: string, change: TenantChange): Promise<void> {
    await this.tenants.update(id, { ...change, updatedAt: new Date() });
  }
}
