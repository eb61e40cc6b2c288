import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { actingAs, ApiError, currentActor, Database } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Membership } from '../members/membership.entity.js';
import { MembershipsStore } from '../members/memberships.store.js';
import { RolesService } from '../roles/roles.service.js';
import { UsersStore } from '../users/users.store.js';
import type { CreateTenantDto } from './tenant.dto.js';
import { Tenant } from './tenant.entity.js';
import { TenantsStore } from './tenants.store.js';

/** Each tenant has a quota of its own, so their number needs a limit too. */
const MAX_TENANTS_PER_USER = 10;

@Injectable()
export class TenantsService {
  constructor(
    private readonly db: Database,
    private readonly tenants: TenantsStore,
    private readonly users: UsersStore,
    private readonly memberships: MembershipsStore,
    private readonly roles: RolesService,
    private readonly history: History,
  ) {}

  async create({ name, slug }: CreateTenantDto, id: string = randomUUID()): Promise<Tenant> {
    const { userId: ownerId, isOperator } = currentActor();
    await this.users.lock(ownerId);
    if (!isOperator && (await this.tenants.countOwnedBy(ownerId)) >= MAX_TENANTS_PER_USER) {
      const message = `You own the limit of ${MAX_TENANTS_PER_USER} tenants.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_TENANTS_PER_USER });
    }

    const tenant = await this.tenants.insert({ id, name, slug, ownerId });
    await actingAs(ownerId, id, async () => {
      await this.roles.createBuiltIn();
      const { id: roleId } = await this.roles.get('owner');
      await this.db.owned(Membership, 'member').insert({ roleId });
      await this.history.record('tenant.create', tenant, { name, slug });
    });
    return tenant;
  }

  current(): Promise<Tenant> {
    return this.tenants.get(currentActor().tenantId);
  }

  async listOwn(query: PageQuery): Promise<Page<Tenant>> {
    return this.tenants.pageAmong(await this.memberships.tenantIdsOf(currentActor().userId), query);
  }

  async makeDefault(): Promise<void> {
    const { userId, tenantId } = currentActor();
    // The lock keeps a removal from leaving the user with a default that they are not in.
    if (!(await this.memberships.lockShared(userId, tenantId))) {
      throw new ApiError('FORBIDDEN', 'You are not a member of that tenant.');
    }
    await this.users.setDefaultTenant(userId, tenantId);
    await this.history.record('tenant.switch', { id: tenantId });
  }
}
