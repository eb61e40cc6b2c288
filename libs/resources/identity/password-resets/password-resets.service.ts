import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  fromNow,
  hashToken,
  HOUR_MS,
  invalidField,
  Keyring,
  MINUTE_MS,
  newToken,
  notFound,
  quote,
} from '#platform';
import { Ledger } from '#reconcile';
import { KeysService } from '../keys/keys.service.js';
import { hashPassword } from '../users/passwords.js';
import { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import type { ResetPasswordDto, ResetTokenDto } from './password-reset.dto.js';
import { RESET_MAIL } from './password-reset.entity.js';
import { PasswordResetsStore } from './password-resets.store.js';
import { AccountHistory } from '../users/account-history.js';

/** The least time between two mails to one user, so that strangers cannot flood a mailbox. */
const BETWEEN_MAILS_MS = MINUTE_MS;

@Injectable()
export class PasswordResetsService {
  constructor(
    private readonly resets: PasswordResetsStore,
    private readonly users: UsersStore,
    private readonly keyring: Keyring,
    private readonly ledger: Ledger,
    private readonly keys: KeysService,
    private readonly history: AccountHistory,
  ) {}

  /** Does not reveal whether the address has an account. */
  async mailToken(email: string): Promise<void> {
    const user = await this.users.lockByEmail(email);
    if (!user || user.disabledAt) return;
    if (await this.resets.wasIssuedSince(user.id, fromNow(-BETWEEN_MAILS_MS))) return;
    const { id, token } = await this.issue(user);
    await this.resets.saveSealedToken(id, this.keyring.seal(token, id));
    await this.ledger.request(RESET_MAIL, { id });
  }

  /** Returns the token, for an operator to give to the user. */
  async issueForOperator(email: string): Promise<ResetTokenDto> {
    const user = await this.users.lockByEmail(email);
    if (!user) throw notFound('user', email);
    if (user.disabledAt)
      throw new ApiError('CONFLICT', `${quote(email)} is disabled. Enable them first.`);
    const { token, expiresAt } = await this.issue(user);
    await this.history.recordByOperator('user.reset_token', user);
    return { token, expires_at: expiresAt };
  }

  async reset({ token, new_password }: ResetPasswordDto): Promise<void> {
    const passwordHash = await hashPassword(new_password, 'new_password');
    const tokenHash = hashToken(token);
    const now = new Date();
    const reset = await this.resets.findUnexpired(tokenHash, now);
    const user = reset && (await this.users.lock(reset.userId));
    // Another request may have used the token while this one waited for the lock.
    if (!user || !(await this.resets.findUnexpired(tokenHash, now))) {
      throw invalidField('token', 'is wrong, already used, or over an hour old');
    }
    await this.resets.deleteAllOf(user.id);
    await this.users.setPassword(user.id, passwordHash);
    await this.keys.revokeAll({ userId: user.id, origin: 'login' });
    await this.history.recordByUser('user.password_reset', user);
  }

  private async issue({ id: userId }: User) {
    const id = randomUUID();
    const token = newToken('cyr');
    const expiresAt = fromNow(HOUR_MS);
    const tokenHash = hashToken(token);
    await this.resets.insert({ id, userId, tokenHash, expiresAt });
    return { id, token, expiresAt };
  }
}
