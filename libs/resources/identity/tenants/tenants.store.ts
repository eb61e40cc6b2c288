import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { In } from 'typeorm';
import {
  ApiError,
  brokenConstraint,
  Database,
  FOR_NO_KEY_UPDATE,
  FOR_UPDATE,
  Listed,
  namedLike,
  Page,
  pageOf,
  PageQuery,
  quote,
  tenantDeleted,
} from '#platform';
import { Tenant } from './tenant.entity.js';

type TenantChange = Partial<Omit<Tenant, keyof Listed>>;

const refuseTakenSlug =
  (slug = '') =>
  (error: unknown) => {
    if (brokenConstraint(error) !== 'tenants_slug_key') throw error;
    const message = `The slug ${quote(slug)} is taken. Choose a different one.`;
    throw new ApiError('CONFLICT', message, { fields: { slug: 'is taken' } });
  };

function present(tenant: Tenant | null): Tenant {
  if (!tenant) throw tenantDeleted();
  return tenant;
}

@Injectable()
export class TenantsStore {
  constructor(private readonly db: Database) {}

  private get tenants() {
    return this.db.unscoped(Tenant);
  }

  async get(id: string): Promise<Tenant> {
    return present(await this.tenants.findOneBy({ id }));
  }

  /** Holds the tenant's row until the commit, without blocking the rows that refer to it. */
  async lock(id: string): Promise<Tenant> {
    return present(await this.tenants.findOne({ where: { id }, lock: FOR_NO_KEY_UPDATE }));
  }

  /** Also waits for every change that has written its audit entry, and holds up all later ones. */
  async lockForDeletion(id: string): Promise<Tenant> {
    return present(await this.tenants.findOne({ where: { id }, lock: FOR_UPDATE }));
  }

  ownedBy(ownerId: string): Promise<Tenant[]> {
    return this.tenants.find({ where: { ownerId }, order: { position: 'ASC' } });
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
    await this.tenants.insert(tenant).catch(refuseTakenSlug(fields.slug));
    return tenant;
  }

  async update(id: string, change: TenantChange): Promise<void> {
    await this.tenants
      .update(id, { ...change, updatedAt: new Date() })
      .catch(refuseTakenSlug(change.slug));
  }

  async delete(id: string): Promise<void> {
    await this.tenants.delete(id);
  }
}
