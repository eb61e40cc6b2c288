import { Injectable } from '@nestjs/common';
import { actingAs, ApiError, Database, fromNow, MINUTE_MS } from '#platform';
import { History } from '#resources/history';
import { KeysService } from '../keys/keys.service.js';
import { isPassword } from './passwords.js';
import type { LoginDto, SessionDto } from './user.dto.js';
import { User } from './user.entity.js';
import { UsersService } from './users.service.js';
import { UsersStore } from './users.store.js';

const FAILURES_TO_LOCK = 5;
const LOCK_MINUTES = 15;

@Injectable()
export class LoginsService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersService,
    private readonly store: UsersStore,
    private readonly keys: KeysService,
    private readonly history: History,
  ) {}

  /** Call this outside any transaction, so that a failure is counted although the request fails. */
  async logIn({ email, password }: LoginDto): Promise<SessionDto> {
    const user = await this.store.findByEmail(email);
    const matches = await isPassword(password, user?.passwordHash);
    const session = user && (await this.db.transaction(() => this.recordAttempt(user, matches)));
    if (session) return session;
    // One answer for every cause, so that it tells nobody which addresses have accounts.
    throw new ApiError(
      'UNAUTHORIZED',
      `The email or the password is wrong, or ${FAILURES_TO_LOCK} failures have locked the ` +
        `account for ${LOCK_MINUTES} minutes.`,
    );
  }

  /** Runs under the user's lock, so that concurrent guesses are still counted one by one. */
  private async recordAttempt(checked: User, matches: boolean): Promise<SessionDto | undefined> {
    const { id } = checked;
    const user = await this.store.lock(id);
    if (!user || (user.lockedUntil && user.lockedUntil > new Date())) return undefined;

    if (matches && user.passwordHash === checked.passwordHash) {
      if (user.failedLogins > 0) await this.store.setLoginFailures(id, { failedLogins: 0 });
      return actingAs(id, user.defaultTenantId, async () => {
        await this.history.record('user.login', user);
        const { id: keyId, key } = await this.keys.issueForLogin();
        return { user: await this.users.me(), api_key: key, api_key_id: keyId };
      });
    }
    const isLockedOut = user.failedLogins + 1 >= FAILURES_TO_LOCK;
    await this.store.setLoginFailures(id, {
      failedLogins: isLockedOut ? 0 : user.failedLogins + 1,
      lockedUntil: isLockedOut ? fromNow(LOCK_MINUTES * MINUTE_MS) : null,
    });
    const failure = () => this.history.record('user.login_failure', user, { locked: isLockedOut });
    await actingAs(id, user.homeTenantId, failure);
    return undefined;
  }
}
