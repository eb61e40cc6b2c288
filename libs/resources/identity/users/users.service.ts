import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { actingAs, ApiError, currentActor, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import { InvitationsService } from '../members/invitations.service.js';
import { MembersService } from '../members/members.service.js';
import { TenantsService } from '../tenants/tenants.service.js';
import { hashPassword } from './passwords.js';
import { presentUser } from './user.dto.js';
import type { RegisterDto, UserDto } from './user.dto.js';
import { User } from './user.entity.js';
import { emailTaken, UsersStore } from './users.store.js';

/** Nobody may register this address, or they would become an operator when a key is configured. */
export const FIRST_OPERATOR_EMAIL = 'operator@localhost';

@Injectable()
export class UsersService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: UsersStore,
    private readonly tenants: TenantsService,
    private readonly members: MembersService,
    private readonly invitations: InvitationsService,
    private readonly history: History,
  ) {}

  async register({ email, name, password, invitation_token }: RegisterDto): Promise<UserDto> {
    if (!invitation_token && this.settings.CLOUDYARD_SIGNUP === 'invite') {
      const message = "Sign-up is by invitation. Ask a tenant's admin for an invitation_token.";
      throw new ApiError('FORBIDDEN', message);
    }
    const passwordHash = await hashPassword(password, 'password');
    const invitation =
      invitation_token && (await this.invitations.lockByToken(invitation_token, email));
    if (email === FIRST_OPERATOR_EMAIL) throw emailTaken(email);

    const user = await this.create({ email, name, passwordHash });
    if (invitation) {
      await this.invitations.redeem(invitation, user);
      await this.store.setDefaultTenant(user.id, invitation.tenantId);
      user.defaultTenantId = invitation.tenantId;
    }
    return actingAs(user.id, user.defaultTenantId, () => this.me());
  }

  /** Creates a user, and their personal tenant. */
  async create(fields: Pick<User, 'email' | 'name'> & Partial<User>): Promise<User> {
    const tenantId = randomUUID();
    const user = await this.store.insert({
      ...fields,
      homeTenantId: tenantId,
      defaultTenantId: tenantId,
    });
    await actingAs(user.id, tenantId, async () => {
      await this.history.record('user.register', user, { email: user.email });
      await this.tenants.create({ name: user.name, slug: `personal-${user.id}` }, tenantId);
    });
    return user;
  }

  async me(): Promise<UserDto> {
    const { userId, tenantId, limitedGrants } = currentActor();
    if (limitedGrants) {
      throw new ApiError(
        'FORBIDDEN',
        `This is a key of the service account ${userId}, and of no user.`,
      );
    }
    const user = await this.store.get(userId);
    const { role } = await this.members.get(userId);
    return { ...presentUser(user, tenantId, role.name), default_tenant_id: user.defaultTenantId };
  }
}
