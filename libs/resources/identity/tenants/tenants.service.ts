import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import {
  actingAs,
  ApiError,
  brokenConstraint,
  currentActor,
  Database,
  pageOf,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Membership } from '../members/membership.entity.js';
import { RolesService } from '../roles/roles.service.js';
import { lockUser } from '../users/lock-user.js';
import { User } from '../users/user.entity.js';
import type { CreateTenantDto } from './tenant.dto.js';
import { Tenant } from './tenant.entity.js';

/** Each tenant has a quota of its own, so their number needs a limit too. */
const MAX_TENANTS_PER_USER = 10;

@Injectable()
export class TenantsService {
  constructor(
    private readonly db: Database,
    private readonly roles: RolesService,
    private readonly history: History,
  ) {}

  async create({ name, slug }: CreateTenantDto, id: string = randomUUID()): Promise<Tenant> {
    const { userId: ownerId, isOperator } = currentActor();
    const tenants = this.db.unscoped(Tenant);
    await lockUser(this.db, { id: ownerId });
    if (!isOperator && (await tenants.countBy({ ownerId })) >= MAX_TENANTS_PER_USER) {
      const message = `You own the limit of ${MAX_TENANTS_PER_USER} tenants.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_TENANTS_PER_USER });
    }

    const tenant = tenants.create({ id, name, slug, ownerId });
    await tenants.insert(tenant).catch((error: unknown) => {
      if (brokenConstraint(error) !== 'tenants_slug_key') throw error;
      const message = `The slug ${quote(slug)} is taken. Choose a different one.`;
      throw new ApiError('CONFLICT', message, { fields: { slug: 'is taken' } });
    });
    await actingAs(ownerId, id, async () => {
      await this.roles.createBuiltIn();
      const { id: roleId } = await this.roles.get('owner');
      await this.db.owned(Membership, 'member').insert({ roleId });
      await this.history.record('tenant.create', tenant, { name, slug });
    });
    return tenant;
  }

  current(): Promise<Tenant> {
    return this.db.unscoped(Tenant).findOneByOrFail({ id: currentActor().tenantId });
  }

  async listOwn(query: PageQuery): Promise<Page<Tenant>> {
    const own = await this.db.unscoped(Membership).findBy({ userId: currentActor().userId });
    const where = { id: In(own.map(({ tenantId }) => tenantId)) };
    return pageOf(this.db.unscoped(Tenant), query, { where });
  }

  async makeDefault(): Promise<void> {
    const { userId, tenantId } = currentActor();
    // The lock keeps a removal from leaving the user with a default that they are not in.
    const lock = { mode: 'pessimistic_read' } as const;
    const where = { userId, tenantId };
    if (!(await this.db.unscoped(Membership).findOne({ where, lock }))) {
      throw new ApiError('FORBIDDEN', 'You are not a member of that tenant.');
    }
    await this.db.unscoped(User).update(userId, { defaultTenantId: tenantId });
    await this.history.record('tenant.switch', { id: tenantId });
  }
}
