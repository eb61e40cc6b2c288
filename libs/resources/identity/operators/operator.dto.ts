import { OmitType } from '@nestjs/swagger';
import { EXAMPLE_ID, Flag, OneOf, Out, Ref } from '#platform';
import { PLANS, TENANT_STATUSES } from '../tenants/tenant.entity.js';
import type { Tenant } from '../tenants/tenant.entity.js';
import { presentPerson, UserDto } from '../users/user.dto.js';
import type { User } from '../users/user.entity.js';

export class GovernTenantDto {
  @OneOf('Only a label. It sets no limit.', PLANS, { optional: true }) plan?: Tenant['plan'];
  @OneOf('A suspended tenant is read-only, and its workloads keep running.', TENANT_STATUSES, {
    optional: true,
  })
  status?: Tenant['status'];
}

const MAY_CREATE = "Whether the user may create tenants, whatever the installation's policy.";

export class GovernUserDto {
  @Flag('Whether the user may use the routes under /admin.', { optional: true })
  is_operator?: boolean;
  @Flag(MAY_CREATE, { optional: true }) may_create_tenants?: boolean;
}

export class DeleteUserQuery {
  @Ref('The email or the id of the user who gets the tenants that this one owns.', '', {
    optional: true,
  })
  transfer_to?: string;
}

export class UserAccountDto extends OmitType(UserDto, ['tenant_id', 'default_tenant_id', 'role']) {
  @Out('The personal tenant, if the user has one.', EXAMPLE_ID, { optional: true })
  tenant_id?: string;
  @Out("The user's role in that tenant.", 'owner', { optional: true }) role?: string;
  @Out(MAY_CREATE, false) may_create_tenants!: boolean;
}

export const presentAccount = (user: User): UserAccountDto => ({
  ...presentPerson(user),
  ...(user.homeTenantId && { tenant_id: user.homeTenantId, role: 'owner' }),
  may_create_tenants: user.mayCreateTenants,
});
