import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import {
  actingAs,
  ApiError,
  brokenConstraint,
  currentActor,
  Database,
  quote,
  SETTINGS,
} from '#platform';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import { InvitationsService } from '../members/invitations.service.js';
import { MembersService } from '../members/members.service.js';
import { TenantsService } from '../tenants/tenants.service.js';
import { hashPassword } from './passwords.js';
import { presentUser } from './user.dto.js';
import type { RegisterDto, UserDto } from './user.dto.js';
import { User } from './user.entity.js';

/** Nobody may register it, or they would become an operator when a key is configured. */
export const FIRST_OPERATOR_EMAIL = 'operator@localhost';

@Injectable()
export class UsersService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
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
    const invitation = invitation_token && (await this.invitations.find(invitation_token, email));
    if (email === FIRST_OPERATOR_EMAIL) throw taken(email);

    const user = await this.create({ email, name, passwordHash });
    if (invitation) {
      await this.invitations.redeem(invitation, user);
      await this.db.unscoped(User).update(user.id, { defaultTenantId: invitation.tenantId });
      user.defaultTenantId = invitation.tenantId;
    }
    return actingAs(user.id, user.defaultTenantId, () => this.me());
  }

  /** A user, and their personal tenant. */
  async create(fields: Pick<User, 'email' | 'name'> & Partial<User>): Promise<User> {
    const tenantId = randomUUID();
    const users = this.db.unscoped(User);
    const user = users.create({ ...fields, homeTenantId: tenantId, defaultTenantId: tenantId });
    await users.insert(user).catch((error: unknown) => {
      throw brokenConstraint(error) === 'users_email_key' ? taken(user.email) : error;
    });
    await actingAs(user.id, tenantId, async () => {
      await this.history.record('user.register', user, { email: user.email });
      await this.tenants.create({ name: user.name, slug: `personal-${user.id}` }, tenantId);
    });
    return user;
  }

  async me(): Promise<UserDto> {
    const { userId, tenantId } = currentActor();
    const user = await this.db.unscoped(User).findOneByOrFail({ id: userId });
    const { role } = await this.members.get(userId);
    return { ...presentUser(user, tenantId, role.name), default_tenant_id: user.defaultTenantId };
  }
}

const taken = (email: string) =>
  new ApiError('CONFLICT', `${quote(email)} is already registered. Log in instead.`, {
    fields: { email: 'is taken' },
  });
