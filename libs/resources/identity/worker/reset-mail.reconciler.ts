import { Inject, Injectable } from '@nestjs/common';
import { Mailer } from '#drivers';
import { Database, Keyring, log, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { PasswordReset, RESET_MAIL } from '../password-resets/password-reset.entity.js';
import { User } from '../users/user.entity.js';

/**
 * Mails a reset token. After a crash the same token may be mailed again, under the same Message-ID.
 */
@Injectable()
export class ResetMailReconciler extends Reconciler {
  readonly kind = RESET_MAIL;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  async reconcile({ id }: Run): Promise<Outcome> {
    const reset = await this.db.unscoped(PasswordReset).findOneBy({ id });
    if (!reset?.sealedToken || reset.expiresAt < new Date()) return gone();

    if (this.settings.CLOUDYARD_SMTP_URL) {
      const user = await this.db.unscoped(User).findOneBy({ id: reset.userId });
      if (!user) return gone();
      const token = String(await this.keyring.open(reset.sealedToken, id));
      const subject = 'Reset your Cloudyard password';
      await this.mailer.send({ id, to: user.email, subject, text: mailText(token) });
    } else {
      const advice = 'set CLOUDYARD_SMTP_URL, or use POST /admin/password-resets';
      log.warn({ user_id: reset.userId }, `a user asked for a reset token: ${advice}`);
    }
    return gone(() => this.db.unscoped(PasswordReset).update(id, { sealedToken: null }));
  }
}

const mailText = (token: string) => `Someone asked to reset the password of your Cloudyard account.

${token}

Send this token and a new_password to POST /auth/reset-password.
It works once, within an hour. If you did not ask, ignore this mail.
`;
