import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import {
  actingAs,
  Database,
  fromNow,
  hashToken,
  HOUR_MS,
  invalidField,
  Keyring,
  MINUTE_MS,
  newToken,
  notFound,
} from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { KeysService } from '../keys/keys.service.js';
import { lockUser } from '../users/lock-user.js';
import { hashPassword } from '../users/passwords.js';
import { User } from '../users/user.entity.js';
import type { ResetPasswordDto, ResetTokenDto } from './password-reset.dto.js';
import { PasswordReset, RESET_MAIL } from './password-reset.entity.js';

/** So that strangers cannot flood a mailbox. */
const BETWEEN_MAILS_MS = MINUTE_MS;

@Injectable()
export class PasswordResetsService {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly ledger: Ledger,
    private readonly keys: KeysService,
    private readonly history: History,
  ) {}

  /** Silent about whether the address has an account. */
  async mailToken(email: string): Promise<void> {
    const user = await lockUser(this.db, { email });
    const createdAt = MoreThan(fromNow(-BETWEEN_MAILS_MS));
    const resets = this.db.unscoped(PasswordReset);
    if (!user || (await resets.existsBy({ userId: user.id, createdAt }))) return;
    const { id, token } = await this.issue(user);
    await resets.update(id, { sealedToken: this.keyring.seal(token, id) });
    await this.ledger.request(RESET_MAIL, { id });
  }

  /** For an operator to pass on. */
  async handToken(email: string): Promise<ResetTokenDto> {
    const user = await lockUser(this.db, { email });
    if (!user) throw notFound('user', email);
    const { token, expiresAt } = await this.issue(user);
    await this.history.record('user.reset_token', { id: user.id, tenantId: user.homeTenantId });
    return { token, expires_at: expiresAt };
  }

  async reset({ token, new_password }: ResetPasswordDto): Promise<void> {
    const passwordHash = await hashPassword(new_password, 'new_password');
    const resets = this.db.unscoped(PasswordReset);
    const valid = { tokenHash: hashToken(token), expiresAt: MoreThan(new Date()) };
    const reset = await resets.findOneBy(valid);
    const user = reset && (await lockUser(this.db, { id: reset.userId }));
    if (!user || !(await resets.existsBy(valid))) {
      throw invalidField('token', 'is wrong, already used, or over an hour old');
    }
    await resets.delete({ userId: user.id });
    const unlocked = { failedLogins: 0, lockedUntil: null };
    await this.db.unscoped(User).update(user.id, { passwordHash, ...unlocked });
    await this.keys.revokeAll({ userId: user.id, origin: 'login' });
    await actingAs(user.id, user.homeTenantId, () =>
      this.history.record('user.password_reset', user),
    );
  }

  private async issue({ id: userId }: User) {
    const id = randomUUID();
    const token = newToken('cyr');
    const expiresAt = fromNow(HOUR_MS);
    const tokenHash = hashToken(token);
    await this.db.unscoped(PasswordReset).insert({ id, userId, tokenHash, expiresAt });
    return { id, token, expiresAt };
  }
}
