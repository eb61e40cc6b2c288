import { Inject, Injectable } from '@nestjs/common';
import { actingAs, ApiError, currentActor, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { History } from '#resources/history';
import type { Invitation } from '../members/invitation.entity.js';
import { InvitationsService } from '../members/invitations.service.js';
import { MembersService } from '../members/members.service.js';
import { TenantsService } from '../tenants/tenants.service.js';
import { hashPassword } from './passwords.js';
import { presentUser } from './user.dto.js';
import type { RegisterDto, UserDto } from './user.dto.js';
import { FIRST_OPERATOR_EMAIL, User } from './user.entity.js';
import { emailTaken, UsersStore } from './users.store.js';
import { PolicyStore } from '../policy/policy.store.js';

type NewUser = Pick<User, 'email' | 'name'> & Partial<User>;
type UserInTenant = User & { defaultTenantId: string };

@Injectable()
export class UsersService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: UsersStore,
    private readonly tenants: TenantsService,
    private readonly members: MembersService,
    private readonly invitations: InvitationsService,
    private readonly policy: PolicyStore,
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
    const user = await this.admit({ email, name, passwordHash }, invitation ? [invitation] : []);
    return actingAs(user.id, user.defaultTenantId, () => this.me());
  }

  /**
   * Creates a user, who joins the tenants that have invited them. An invited user gets a tenant of
   * their own only if the installation's policy says so.
   */
  async admit(fields: NewUser, invitations: Invitation[]): Promise<UserInTenant> {
    if (fields.email === FIRST_OPERATOR_EMAIL) throw emailTaken(fields.email);
    const [first] = invitations;
    if (!first) return this.create({ ...fields, mayCreateTenants: true });

    const { everyoneMayCreateTenants } = await this.policy.get();
    const user = await (everyoneMayCreateTenants ? this.create(fields) : this.store.insert(fields));
    if (!user.homeTenantId) await this.recordRegistration(user, first.tenantId);
    for (const invitation of invitations) await this.invitations.redeem(invitation, user);
    await this.store.setDefaultTenant(user.id, first.tenantId);
    return Object.assign(user, { defaultTenantId: first.tenantId });
  }

  /** Creates a user, and their personal tenant. */
  async create(fields: NewUser): Promise<UserInTenant> {
    const user = await this.givePersonalTenant(await this.store.insert(fields));
    await this.recordRegistration(user, user.defaultTenantId);
    return user;
  }

  async givePersonalTenant(user: User): Promise<UserInTenant> {
    const { id } = await this.tenants.createPersonal(user);
    const tenantIds = { homeTenantId: id, defaultTenantId: id };
    await this.store.update(user.id, tenantIds);
    return Object.assign(user, tenantIds);
  }

  private recordRegistration(user: User, tenantId: string): Promise<void> {
    const details = { email: user.email };
    return actingAs(user.id, tenantId, () => this.history.record('user.register', user, details));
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
    return {
      ...presentUser(user, tenantId, role.name),
      default_tenant_id: user.defaultTenantId ?? undefined,
    };
  }
}
