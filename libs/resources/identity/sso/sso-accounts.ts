import { Inject, Injectable } from '@nestjs/common';
import { isEmail } from 'class-validator';
import { ApiError, currentActor, notFound, quote, SETTINGS, textFault } from '#platform';
import type { Settings } from '#platform';
import { InvitationsService } from '../members/invitations.service.js';
import { InvitationsStore } from '../members/invitations.store.js';
import { AccountHistory } from '../users/account-history.js';
import { LoginsService } from '../users/logins.service.js';
import type { SessionDto } from '../users/user.dto.js';
import type { User } from '../users/user.entity.js';
import { UsersService } from '../users/users.service.js';
import { UsersStore } from '../users/users.store.js';
import type { ProviderAccount } from './oidc-provider.js';
import { SsoStore } from './sso.store.js';

const MAX_LINKS_PER_USER = 10;

/** Decides which user an account at the provider is. */
@Injectable()
export class SsoAccounts {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: SsoStore,
    private readonly users: UsersStore,
    private readonly usersService: UsersService,
    private readonly logins: LoginsService,
    private readonly invitations: InvitationsService,
    private readonly invitationsStore: InvitationsStore,
    private readonly history: AccountHistory,
  ) {}

  async signIn(account: ProviderAccount, invitationToken?: string): Promise<SessionDto> {
    const link = await this.store.findLink(account.issuer, account.subject);
    if (!link)
      return this.logins.startSession(await this.register(account, invitationToken), 'sso');
    const user = await this.users.lockByIdOrEmail(link.userId);
    return this.logins.startSession(user, 'sso', invitationToken);
  }

  async link(userId: string, { issuer, subject }: ProviderAccount): Promise<void> {
    const user = await this.users.lockByIdOrEmail(userId);
    const existing = await this.store.findLink(issuer, subject);
    if (existing?.userId === userId) return;
    if (existing) {
      throw new ApiError('CONFLICT', 'That account at the provider is linked to another user.');
    }
    if ((await this.store.countLinksOf(userId)) >= MAX_LINKS_PER_USER) {
      const message = `You have the limit of ${MAX_LINKS_PER_USER} linked accounts. Unlink one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_LINKS_PER_USER });
    }
    await this.store.addLink({ userId, issuer, subject });
    await this.history.recordByUser('user.sso_link', user, { issuer, subject });
  }

  async unlink(id: string): Promise<void> {
    const link = await this.store.findLinkOf(currentActor().userId, id.trim());
    if (!link) throw notFound('linked account', id);
    const user = await this.users.lockByIdOrEmail(link.userId);
    if (!user.passwordHash && (await this.store.countLinksOf(user.id)) === 1) {
      throw new ApiError('CONFLICT', 'You have no password, so this is your only way to sign in.');
    }
    await this.store.deleteLink(link.id);
    const { issuer, subject } = link;
    await this.history.recordByUser('user.sso_unlink', user, { issuer, subject });
  }

  /**
   * An account that has the same address is never taken over. Addresses are not verified here, so
   * someone else may have registered it.
   */
  private async register(account: ProviderAccount, token?: string): Promise<User> {
    const { email } = account;
    if (!email || textFault(email, { max: 255 }) || !isEmail(email, { require_tld: false })) {
      throw new ApiError('FORBIDDEN', 'The provider gave no email address for this account.');
    }
    if (!account.isEmailVerified && !token) {
      const message = `The provider has not verified ${quote(email)}. Sign in with an invitation's token.`;
      throw new ApiError('FORBIDDEN', message);
    }
    const invitations = token
      ? [await this.invitations.lockByToken(token, email)]
      : await this.invitationsStore.lockAllFor(email);
    if (await this.users.findByEmail(email)) {
      const advice = 'Log in as that user, and link it with "cloudyard sso link".';
      const message = `${quote(email)} has an account here that is not linked to this one. ${advice}`;
      throw new ApiError('CONFLICT', message);
    }
    if (invitations.length === 0 && this.settings.CLOUDYARD_SIGNUP === 'invite') {
      const message = `Sign-up is by invitation. Ask a tenant's admin to invite ${quote(email)}.`;
      throw new ApiError('FORBIDDEN', message);
    }
    const given = account.name?.trim();
    const name = given && !textFault(given, { min: 2, max: 100 }) ? given : email;
    const user = await this.usersService.admit({ email, name }, invitations);
    await this.link(user.id, account);
    return user;
  }
}
