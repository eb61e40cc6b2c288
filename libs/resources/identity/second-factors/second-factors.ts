import { Injectable } from '@nestjs/common';
import { fromNow, Keyring, MINUTE_MS } from '#platform';
import { AccountHistory } from '../users/account-history.js';
import type { User } from '../users/user.entity.js';
import { hashRecoveryCode, stepOf } from './codes.js';
import type { SecondFactor } from './second-factor.entity.js';
import { SecondFactorsStore } from './second-factors.store.js';

const FAILURES_TO_LOCK = 5;
const LOCK_MINUTES = 15;

/**
 * Checks codes. The caller holds the user's lock, and commits also when a code is refused, so that
 * the failure is counted. Each method resolves to why the code is refused, if it is.
 */
@Injectable()
export class SecondFactors {
  constructor(
    private readonly store: SecondFactorsStore,
    private readonly keyring: Keyring,
    private readonly history: AccountHistory,
  ) {}

  async faultOfLogin(user: User, code?: string): Promise<string | undefined> {
    const factor = await this.store.find(user.id);
    if (!factor?.isConfirmed) return undefined;
    if (code) return this.useCode(user, factor, code);
    return 'This account needs a code from its authenticator, or a recovery code.';
  }

  async useCode(user: User, factor: SecondFactor, code: string): Promise<string | undefined> {
    if (factor.lockedUntil && factor.lockedUntil > new Date()) {
      const until = factor.lockedUntil.toISOString();
      return `After ${FAILURES_TO_LOCK} wrong codes in a row, no code is accepted until ${until}.`;
    }
    const secret = String(await this.keyring.open(factor.sealedSecret, factor.id));
    const step = stepOf(code, secret, Date.now());
    if (step !== undefined && step > factor.lastStep) {
      await this.store.update(user.id, { lastStep: step, failures: 0 });
      return undefined;
    }
    const hash = hashRecoveryCode(code, user.id);
    if (factor.recoveryHashes.includes(hash)) {
      const recoveryHashes = factor.recoveryHashes.filter((it) => it !== hash);
      await this.store.update(user.id, { recoveryHashes, failures: 0 });
      const details = { codes_left: recoveryHashes.length };
      await this.history.recordByUser('user.recovery_code_use', user, details);
      return undefined;
    }
    const isLockedOut = factor.failures + 1 >= FAILURES_TO_LOCK;
    await this.store.update(user.id, {
      failures: isLockedOut ? 0 : factor.failures + 1,
      lockedUntil: isLockedOut ? fromNow(LOCK_MINUTES * MINUTE_MS) : null,
    });
    await this.history.recordByUser('user.code_failure', user, { locked: isLockedOut });
    return 'The code is wrong, or has been used already.';
  }
}
