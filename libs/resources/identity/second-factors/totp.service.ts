import { Injectable } from '@nestjs/common';
import { ApiError, currentActor, Database, Keyring } from '#platform';
import { History } from '#resources/history';
import { LOCK_RULE, LoginsService } from '../users/logins.service.js';
import type { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import { enrolmentUriOf, hashRecoveryCode, newRecoveryCodes, newSecret } from './codes.js';
import { SecondFactors } from './second-factors.js';
import { SecondFactorsStore } from './second-factors.store.js';
import type { RecoveryCodesDto, TotpDto, TotpSecretDto } from './totp.dto.js';

type Status = 'off' | 'pending' | 'on';

const ADVICE: Record<Status, string> = {
  off: 'You have no second factor. Enroll first.',
  pending: 'Your second factor is not confirmed yet. Confirm it with a code first.',
  on: 'Your second factor is on already. To replace it, disable it first.',
};

/** A user's own second factor. Call the changes outside any transaction, so that failures are counted. */
@Injectable()
export class TotpService {
  constructor(
    private readonly db: Database,
    private readonly users: UsersStore,
    private readonly logins: LoginsService,
    private readonly factors: SecondFactors,
    private readonly store: SecondFactorsStore,
    private readonly keyring: Keyring,
    private readonly history: History,
  ) {}

  async get(): Promise<TotpDto> {
    const { factor, status } = await this.find();
    return { status, recovery_codes_left: factor?.recoveryHashes.length ?? 0 };
  }

  /** It takes the password, so that a stolen key cannot lock its user out. */
  async enroll(password: string): Promise<TotpSecretDto> {
    const user = await this.users.get(currentActor().userId);
    const { id } = user;
    if (!user.passwordHash) {
      throw new ApiError('CONFLICT', 'A second factor guards a password, and you have none.');
    }
    if (!(await this.logins.isPasswordOf(user, password))) {
      throw new ApiError('FORBIDDEN', `The password is wrong, or ${LOCK_RULE}.`);
    }
    const secret = newSecret();
    await this.db.transaction(async () => {
      await this.users.lockByIdOrEmail(id);
      if ((await this.find()).status === 'on') throw new ApiError('CONFLICT', ADVICE.on);
      await this.store.put({
        id,
        sealedSecret: this.keyring.seal(secret, id),
        isConfirmed: false,
        lastStep: 0,
        recoveryHashes: [],
        failures: 0,
        lockedUntil: null,
      });
    });
    return { secret, uri: enrolmentUriOf(secret, user.email) };
  }

  confirm(code: string): Promise<RecoveryCodesDto> {
    return this.withCode('pending', code, async (user) => {
      await this.store.update(user.id, { isConfirmed: true });
      await this.history.record('user.totp_enable', user);
      return this.replaceRecoveryCodes(user);
    });
  }

  renewRecoveryCodes(code: string): Promise<RecoveryCodesDto> {
    return this.withCode('on', code, async (user) => {
      await this.history.record('user.recovery_codes_renew', user);
      return this.replaceRecoveryCodes(user);
    });
  }

  disable(code: string): Promise<void> {
    return this.withCode('on', code, async (user) => {
      await this.store.delete(user.id);
      await this.history.record('user.totp_disable', user);
    });
  }

  private async find() {
    const factor = await this.store.find(currentActor().userId);
    const status: Status = !factor ? 'off' : factor.isConfirmed ? 'on' : 'pending';
    return { factor, status };
  }

  private async withCode<T>(
    needed: Status,
    code: string,
    change: (user: User) => Promise<T>,
  ): Promise<T> {
    const outcome = await this.db.transaction(async () => {
      const user = await this.users.lockByIdOrEmail(currentActor().userId);
      const { factor, status } = await this.find();
      if (!factor || status !== needed) throw new ApiError('CONFLICT', ADVICE[status]);
      const fault = await this.factors.useCode(user, factor, code);
      return fault ? new ApiError('FORBIDDEN', fault) : change(user);
    });
    if (outcome instanceof ApiError) throw outcome;
    return outcome;
  }

  private async replaceRecoveryCodes({ id }: User): Promise<RecoveryCodesDto> {
    const codes = newRecoveryCodes();
    await this.store.update(id, { recoveryHashes: codes.map((it) => hashRecoveryCode(it, id)) });
    return { recovery_codes: codes };
  }
}
