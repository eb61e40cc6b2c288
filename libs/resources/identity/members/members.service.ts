import { Injectable } from '@nestjs/common';
import {
  ApiError,
  brokenConstraint,
  changedFields,
  Database,
  notFound,
  Page,
  quote,
} from '#platform';
import type { PageQuery } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { KeysService } from '../keys/keys.service.js';
import { Role } from '../roles/role.entity.js';
import { assertCallerHasPermissionsOf, isOwnerRole, RolesService } from '../roles/roles.service.js';
import { presentUser } from '../users/user.dto.js';
import type { UserDto } from '../users/user.dto.js';
import { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import { InvitationsStore } from './invitations.store.js';
import type { AddMemberDto } from './member.dto.js';
import { Membership } from './membership.entity.js';

@Injectable()
export class MembersService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersStore,
    private readonly invitations: InvitationsStore,
    private readonly roles: RolesService,
    private readonly keys: KeysService,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  private get memberships() {
    return this.db.owned(Membership, 'member');
  }

  async add({ email, role: roleRef }: AddMemberDto): Promise<void> {
    const role = await this.roles.getGrantable(roleRef);
    const user = await this.users.findByEmail(email);
    if (!user) {
      throw new ApiError('NOT_FOUND', `${quote(email)} has no account. Send an invitation.`);
    }
    await this.join(user, role);
  }

  async join({ id: userId, email }: User, role: Role): Promise<void> {
    await this.memberships.insert({ userId, roleId: role.id }).catch((error: unknown) => {
      if (brokenConstraint(error) !== 'memberships_user_id_tenant_id_key') throw error;
      throw new ApiError('CONFLICT', `${quote(email)} is already a member.`);
    });
    await this.users.setDefaultTenantIfNone(userId, role.tenantId);
    await this.history.record('member.add', { id: userId }, { email, role: role.name });
  }

  /** By the user's id or email. */
  async get(ref: string): Promise<{ user: User; membership: Membership; role: Role }> {
    const user = await this.users.findByIdOrEmail(ref);
    const [membership] = user ? await this.memberships.find({ userId: user.id }) : [];
    if (!user || !membership) throw notFound('member', ref);
    return { user, membership, role: await this.roles.get(membership.roleId) };
  }

  async list(query: PageQuery): Promise<Page<UserDto>> {
    const { items, nextCursor } = await this.memberships.page(query);
    const users = await this.users.findByIds(items.map(({ userId }) => userId));
    const roles = await this.db.owned(Role, 'role').find();
    const members = items.flatMap(({ userId, roleId, tenantId }) => {
      const user = users.find(({ id }) => id === userId);
      const role = roles.find(({ id }) => id === roleId);
      return user && role ? presentUser(user, tenantId, role.name) : [];
    });
    return new Page(members, nextCursor);
  }

  async changeRole(ref: string, roleRef: string): Promise<void> {
    const { user, membership, role: previous } = await this.getChangeable(ref);
    const role = await this.roles.getGrantable(roleRef);
    await this.memberships.update(membership, { roleId: role.id });
    await this.withdrawInvitations(membership);
    await this.history.record('member.bind', user, {
      email: user.email,
      role: role.name,
      changes: changedFields({ role: previous.name }, { role: role.name }),
    });
    this.callers.clearCache();
  }

  async remove(ref: string): Promise<void> {
    const { user, membership, role } = await this.getChangeable(ref);
    const { userId, tenantId } = membership;
    await this.users.leaveTenant([userId], tenantId);
    await this.memberships.delete(membership);
    await this.withdrawInvitations(membership);
    await this.keys.revokeAll({ userId, tenantId });
    await this.history.record('member.remove', user, { email: user.email, role: role.name });
  }

  private async getChangeable(ref: string) {
    const member = await this.get(ref);
    if (isOwnerRole(member.role)) {
      throw new ApiError(
        'FORBIDDEN',
        "A tenant's owner keeps their place and their role, until they hand the tenant over.",
      );
    }
    assertCallerHasPermissionsOf(member.role);
    return member;
  }

  /** An invitation must not outlive the role of the member who made it. */
  private async withdrawInvitations({ userId, tenantId }: Membership): Promise<void> {
    await this.invitations.deleteMadeBy({ userId, tenantId });
  }
}
