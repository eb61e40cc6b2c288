import { Injectable } from '@nestjs/common';
import { ApiError, firstFewOf, quote, TenantData } from '#platform';
import { History } from '#resources/history';
import { MembershipsStore } from '../members/memberships.store.js';
import { TenantDeletion } from '../tenants/tenant-deletion.js';
import type { Tenant } from '../tenants/tenant.entity.js';
import { TenantsService } from '../tenants/tenants.service.js';
import { TenantsStore } from '../tenants/tenants.store.js';
import { ActorsStore } from '../users/actors.store.js';
import type { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import { UserAdminService } from './user-admin.service.js';

/** Deletes a user. The resources that they made belong to tenants, and are not touched. */
@Injectable()
export class UserDeletion {
  constructor(
    private readonly admin: UserAdminService,
    private readonly users: UsersStore,
    private readonly actors: ActorsStore,
    private readonly memberships: MembershipsStore,
    private readonly tenants: TenantsStore,
    private readonly tenantsService: TenantsService,
    private readonly tenantDeletion: TenantDeletion,
    private readonly data: TenantData,
    private readonly history: History,
  ) {}

  /** @param newOwnerRef gets those of the user's tenants that are in use. */
  async delete(ref: string, newOwnerRef?: string): Promise<void> {
    const user = await this.admin.shutOut(ref);
    const { id, email } = user;
    await this.giveUpTenants(user, newOwnerRef);
    for (const tenantId of await this.memberships.tenantIdsOf(id)) {
      await this.history.record('member.remove', { id, tenantId }, { email });
    }
    await this.memberships.deleteAllOf(id);
    await this.users.delete(id);
    await this.actors.rememberDeleted({ id, kind: 'user', name: email });
    await this.history.record('user.delete', { id }, { name: email });
  }

  private async giveUpTenants(user: User, newOwnerRef?: string): Promise<void> {
    const kept: Tenant[] = [];
    for (const tenant of await this.tenants.ownedBy(user.id)) {
      if (!(await this.isInUse(tenant))) await this.tenantDeletion.delete(tenant.id);
      else if (newOwnerRef) await this.tenantsService.transfer(tenant.id, newOwnerRef);
      else kept.push(tenant);
    }
    if (kept.length === 0) return;
    const names = firstFewOf(kept.map(({ slug }) => quote(slug)));
    throw new ApiError(
      'CONFLICT',
      `${quote(user.email)} owns tenants that have resources or other members: ${names}. ` +
        'Name their new owner in transfer_to, or only disable the user.',
      { tenants: kept.map(({ id, slug }) => ({ id, slug })) },
    );
  }

  private async isInUse({ id }: Tenant): Promise<boolean> {
    if ((await this.memberships.userIdsIn(id)).length > 1) return true;
    return (await this.data.resourcesOf(id, 1)).length > 0;
  }
}
