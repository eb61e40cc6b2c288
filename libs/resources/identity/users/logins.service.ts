import { Injectable } from '@nestjs/common';
import { actingAs, ApiError, Database, fromNow, MINUTE_MS } from '#platform';
import { History } from '#resources/history';
import { KeysService } from '../keys/keys.service.js';
import { InvitationsService } from '../members/invitations.service.js';
import { SecondFactors } from '../second-factors/second-factors.js';
import { AccountHistory } from './account-history.js';
import { isPassword } from './passwords.js';
import type { LoginDto, SessionDto } from './user.dto.js';
import type { User } from './user.entity.js';
import { UsersService } from './users.service.js';
import { UsersStore } from './users.store.js';

const FAILURES_TO_LOCK = 5;
const LOCK_MINUTES = 15;
export const LOCK_RULE = `${FAILURES_TO_LOCK} failures have locked the account for ${LOCK_MINUTES} minutes`;

/** One answer for every cause, so that it tells nobody which addresses have accounts. */
const wrongLogin = () =>
  new ApiError('UNAUTHORIZED', `The email or the password is wrong, or ${LOCK_RULE}.`);

@Injectable()
export class LoginsService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly store: UsersStore,
    private readonly keys: KeysService,
    private readonly invitations: InvitationsService,
    private readonly secondFactors: SecondFactors,
    private readonly history: History,
    private readonly accountHistory: AccountHistory,
  ) {}

  /** Call this outside any transaction, so that a failure is counted although the request fails. */
  async logIn({ email, password, code, invitation_token }: LoginDto): Promise<SessionDto> {
    const checked = await this.store.findByEmail(email);
    const matches = await isPassword(password, checked?.passwordHash);
    if (!checked) throw wrongLogin();
    const outcome = await this.db.transaction(async () => {
      const user = await this.recordAttempt(checked, matches);
      if (!user) return wrongLogin();
      const fault = await this.secondFactors.faultOfLogin(user, code);
      if (fault) return new ApiError('UNAUTHORIZED', fault, { needs_code: true });
      return this.startSession(user, 'password', invitation_token);
    });
    if (outcome instanceof ApiError) throw outcome;
    return outcome;
  }

  /** Asks a caller for their password again. As `logIn`, it runs outside any transaction. */
  async isPasswordOf(user: User, password: string): Promise<boolean> {
    const matches = await isPassword(password, user.passwordHash);
    return (await this.db.transaction(() => this.recordAttempt(user, matches))) !== undefined;
  }

  /** For a user who has proved who they are, and whose row is locked. */
  async startSession(user: User, method: string, invitationToken?: string): Promise<SessionDto> {
    if (user.disabledAt) {
      throw new ApiError('UNAUTHORIZED', 'This account is disabled. Ask an operator.');
    }
    const invitation =
      invitationToken && (await this.invitations.lockByToken(invitationToken, user.email));
    if (invitation) await this.invitations.redeem(invitation, user);
    const tenantId = invitation ? invitation.tenantId : user.defaultTenantId;
    if (!tenantId) {
      const advice = "Ask a tenant's admin to add you, or log in with an invitation_token.";
      throw new ApiError('FORBIDDEN', `You are a member of no tenant. ${advice}`);
    }
    return actingAs(user.id, tenantId, async () => {
      await this.history.record('user.login', user, { method });
      const { id: keyId, key } = await this.keys.issueForLogin();
      return { user: await this.users.me(), api_key: key, api_key_id: keyId };
    });
  }

  /**
   * Runs under the user's lock, so that concurrent guesses are still counted one by one. Resolves to
   * the user if the password is accepted.
   */
  private async recordAttempt(checked: User, matches: boolean): Promise<User | undefined> {
    const { id } = checked;
    const user = await this.store.lock(id);
    if (!user || (user.lockedUntil && user.lockedUntil > new Date())) return undefined;

    if (matches && user.passwordHash === checked.passwordHash) {
      if (user.failedLogins > 0) await this.store.setLoginFailures(id, { failedLogins: 0 });
      return user;
    }
    const isLockedOut = user.failedLogins + 1 >= FAILURES_TO_LOCK;
    await this.store.setLoginFailures(id, {
      failedLogins: isLockedOut ? 0 : user.failedLogins + 1,
      lockedUntil: isLockedOut ? fromNow(LOCK_MINUTES * MINUTE_MS) : null,
    });
    await this.accountHistory.recordByUser('user.login_failure', user, { locked: isLockedOut });
    return undefined;
  }
}
