import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { actingAs, ApiError, changedFields, currentActor, notFound, quote } from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { MembershipsStore } from '../members/memberships.store.js';
import { RolesService } from '../roles/roles.service.js';
import { UsersStore } from '../users/users.store.js';
import type { User } from '../users/user.entity.js';
import type { CreateTenantDto, RenameTenantDto } from './tenant.dto.js';
import { Tenant } from './tenant.entity.js';
import { TenantsStore } from './tenants.store.js';
import { PolicyStore } from '../policy/policy.store.js';
import { Callers } from '../access/callers.js';
import { assertKeyUnlimited } from '../access/authorize.js';
import { slugOf, withRandomSuffix } from './slugs.js';

/** Each tenant has a quota of its own, so their number needs a limit too. */
const MAX_TENANTS_PER_USER = 10;

@Injectable()
export class TenantsService {
  constructor(
    private readonly tenants: TenantsStore,
    private readonly users: UsersStore,
    private readonly memberships: MembershipsStore,
    private readonly roles: RolesService,
    private readonly policy: PolicyStore,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  async create({ name, slug }: CreateTenantDto): Promise<Tenant> {
    assertKeyUnlimited(currentActor());
    const owner = await this.users.lockByIdOrEmail(currentActor().userId);
    const { everyoneMayCreateTenants } = await this.policy.get();
    if (!everyoneMayCreateTenants && !owner.mayCreateTenants && !owner.isOperator) {
      const message =
        'You may not create tenants. Ask an operator to set may_create_tenants for you.';
      throw new ApiError('FORBIDDEN', message);
    }
    await this.assertMayOwnAnother(owner);
    return this.insert(owner, name, slug ?? (await this.unusedSlug(slugOf(name))));
  }

  async createPersonal(owner: User): Promise<Tenant> {
    return this.insert(owner, owner.name, await this.unusedSlug(`personal-${owner.id}`));
  }

  async rename({ name, slug: given }: RenameTenantDto): Promise<Tenant> {
    const old = await this.tenants.lock(currentActor().tenantId);
    const slug = given ?? old.slug;
    await this.tenants.update(old.id, { name, slug });
    const changes = changedFields({ name: old.name, slug: old.slug }, { name, slug });
    await this.history.record('tenant.rename', old, { name, changes });
    this.callers.clearCache();
    return this.current();
  }

  /** For the tenant's owner, who can hand it only to a member. */
  async handOver(memberRef: string): Promise<Tenant> {
    const tenant = await this.tenants.lock(currentActor().tenantId);
    assertCallerOwns(tenant, 'hand it over');
    const user = await this.users.findByIdOrEmail(memberRef);
    if (!user || !(await this.memberships.lockShared(user.id, tenant.id))) {
      throw notFound('member', memberRef);
    }
    await this.assertMayOwnAnother(await this.users.lockByIdOrEmail(user.id));
    return this.transfer(tenant.id, user.id);
  }

  /** The former owner stays, as an admin. */
  async transfer(id: string, userRef: string): Promise<Tenant> {
    const { name, ownerId } = await this.tenants.lock(id);
    const user = await this.users.lockByIdOrEmail(userRef);
    const refuse = (why: string) => new ApiError('CONFLICT', `${quote(user.email)} ${why}.`);
    if (user.id === ownerId) throw refuse(`owns the tenant ${quote(name)} already`);
    if (user.disabledAt) throw refuse('is disabled, and cannot be given a tenant');
    const former = await this.users.get(ownerId);
    await this.memberships.setBuiltInRole(former.id, id, 'admin');
    await this.memberships.setBuiltInRole(user.id, id, 'owner');
    if (former.homeTenantId === id) await this.users.update(former.id, { homeTenantId: null });
    await this.users.setDefaultTenantIfNone(user.id, id);
    await this.tenants.update(id, { ownerId: user.id });
    const changes = changedFields({ owner: former.email }, { owner: user.email });
    await this.history.record('tenant.transfer', { id, tenantId: id }, { name, changes });
    this.callers.clearCache();
    return this.tenants.get(id);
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

  private async insert({ id: ownerId }: User, name: string, slug: string): Promise<Tenant> {
    const tenant = await this.tenants.insert({ id: randomUUID(), name, slug, ownerId });
    await actingAs(ownerId, tenant.id, async () => {
      await this.roles.createBuiltIn();
      await this.memberships.setBuiltInRole(ownerId, tenant.id, 'owner');
      await this.history.record('tenant.create', tenant, { name, slug });
    });
    return tenant;
  }

  private async unusedSlug(wanted: string): Promise<string> {
    return (await this.tenants.findByIdOrSlug(wanted)) ? withRandomSuffix(wanted) : wanted;
  }

  /** Call this with the user locked. */
  private async assertMayOwnAnother({ id, email, isOperator }: User): Promise<void> {
    if (isOperator || (await this.tenants.countOwnedBy(id)) < MAX_TENANTS_PER_USER) return;
    const who = id === currentActor().userId ? 'You own' : `${quote(email)} owns`;
    const message = `${who} the limit of ${MAX_TENANTS_PER_USER} tenants.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_TENANTS_PER_USER });
  }
}

export function assertCallerOwns({ ownerId }: Tenant, deed: string): void {
  assertKeyUnlimited(currentActor());
  if (ownerId === currentActor().userId) return;
  throw new ApiError('FORBIDDEN', `Only the tenant's owner, or an operator, can ${deed}.`);
}
