import { Injectable } from '@nestjs/common';
import { Database, databaseNow, Hooks, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import type { Run } from '#reconcile';
import { advanceRotation, Credentials } from '../connections/credentials.js';
import type { Login, Logins } from '../connections/credentials.js';
import { LOGIN_CHANGED } from '../connections/datastore-logins.js';
import { LentLoginsStore } from '../connections/lent-logins.store.js';
import { LOGIN_EXPIRY, ReplicaSet } from '../replica-set.entity.js';
import type { ReplicaSetRows } from './backend.js';
import { ReplicaSetStore } from './replica-set.store.js';

/** Moves a rotation on, once the servers have been seen to take its last step. */
@Injectable()
export class PasswordRotation {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hooks: Hooks,
    private readonly replicaSets: ReplicaSetStore,
    private readonly credentials: Credentials,
    private readonly lent: LentLoginsStore,
  ) {}

  /**
   * Call this when every server accepts `logins` and no others, and `next` has been seen to work.
   * True if the servers must be given new logins.
   */
  async advance(run: Run, rows: ReplicaSetRows, { login, next, previous }: Logins) {
    const { set, primary } = rows;
    if (!set.isRotating) return false;
    return run.write(async () => {
      const { set: current } = await this.replicaSets.lock(set.id);
      if (!current.credentials.equals(set.credentials)) return true;
      if (next) {
        await this.switchLogin(rows, login, next);
        return true;
      }
      await this.db.unscoped(ReplicaSet).update(set.id, { isRotating: false });
      const event = previous ? 'credentials_changed' : 'credentials_rotated';
      if (primary) await this.replicaSets.recordEvent(primary, event);
      return false;
    });
  }

  private async switchLogin({ set, members }: ReplicaSetRows, login: Login, next: Login) {
    const keepsOld = set.loginGraceSeconds > 0 || (await this.lent.isCurrentLent(set));
    const graceEnd = new Date(databaseNow().getTime() + set.loginGraceSeconds * SECOND_MS);
    const logins = advanceRotation(set, { login, next }, keepsOld);
    await this.db.unscoped(ReplicaSet).update(set.id, {
      credentials: await this.credentials.seal(set, logins),
      loginVersion: set.loginVersion + 1,
      previousLoginUntil: keepsOld ? graceEnd : null,
    });
    if (keepsOld) await this.ledger.request(LOGIN_EXPIRY, set);
    await this.hooks.call(
      LOGIN_CHANGED,
      members.map(({ id }) => id),
    );
  }
}
