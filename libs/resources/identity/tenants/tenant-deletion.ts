import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentActor,
  firstFewOf,
  Hooks,
  quote,
  TENANT_DELETED,
  TenantData,
} from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { ApiKeysStore } from '../keys/api-keys.store.js';
import { MembershipsStore } from '../members/memberships.store.js';
import { mainTenantIdOf } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import type { Tenant } from './tenant.entity.js';
import { assertCallerOwns } from './tenants.service.js';
import { TenantsStore } from './tenants.store.js';

const MAX_LISTED_RESOURCES = 1000;

/** Deletes a tenant that has no resources left, with its members, roles, keys and history. */
@Injectable()
export class TenantDeletion {
  constructor(
    private readonly tenants: TenantsStore,
    private readonly users: UsersStore,
    private readonly memberships: MembershipsStore,
    private readonly keys: ApiKeysStore,
    private readonly data: TenantData,
    private readonly hooks: Hooks,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  async deleteOwn(): Promise<void> {
    const tenant = await this.tenants.lockForDeletion(currentActor().tenantId);
    assertCallerOwns(tenant, 'delete it');
    await this.delete(tenant.id);
  }

  async delete(id: string): Promise<void> {
    const tenant = await this.tenants.lockForDeletion(id);
    await this.assertDeletable(tenant);
    await this.users.leaveTenant(await this.memberships.userIdsIn(id), id);

    // The tenant's own audit log goes with it.
    const { userId, tenantId: callersTenantId } = currentActor();
    const tenantId =
      callersTenantId === id ? mainTenantIdOf(await this.users.get(userId)) : callersTenantId;
    if (!tenantId) {
      const message = 'This is your only tenant, and you could not log in without one.';
      throw new ApiError('CONFLICT', `${message} Create or join another first.`);
    }
    const { name, slug } = tenant;
    await this.history.record('tenant.delete', { id, tenantId }, { name, slug });

    await this.hooks.call(TENANT_DELETED, id);
    await this.data.delete(id);
    await this.tenants.delete(id);
    this.callers.clearCache();
  }

  private async assertDeletable({ id, name }: Tenant): Promise<void> {
    const tenant = `The tenant ${quote(name)}`;
    if (await this.keys.hasOperatorKeyIn(id)) {
      const message = `${tenant} holds the key from CLOUDYARD_OPERATOR_KEY. Revoke that key first.`;
      throw new ApiError('CONFLICT', message);
    }
    const resources = await this.data.resourcesOf(id, MAX_LISTED_RESOURCES);
    if (resources.length === 0) return;
    const names = firstFewOf(resources.map((it) => `the ${it.type} ${quote(it.name ?? it.id)}`));
    const message = `${tenant} still has ${names}. Delete its resources first, or hand it over.`;
    throw new ApiError('CONFLICT', message, { resources });
  }
}
