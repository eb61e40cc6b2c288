import { Column, Entity, ForeignKey, Index, Unique } from 'typeorm';
import { Owned } from '#platform';
import { Role } from '../roles/role.entity.js';
import { Tenant } from '../tenants/tenant.entity.js';
import { User } from '../users/user.entity.js';

/** `userId` is the member, who holds exactly one role in the tenant. */
@Entity('memberships')
@Unique(['userId', 'tenantId'])
@ForeignKey(() => User, ['userId'], ['id'])
@ForeignKey(() => Tenant, ['tenantId'], ['id'])
export class Membership extends Owned {
  @Index() @ForeignKey(() => Role) @Column('uuid') roleId!: string;
}
