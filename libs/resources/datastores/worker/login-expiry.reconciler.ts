import { Injectable } from '@nestjs/common';
import { Database, databaseNow, FOR_UPDATE, SECOND_MS } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Credentials } from '../connections/credentials.js';
import { LentLoginsStore } from '../connections/lent-logins.store.js';
import { LOGIN_EXPIRY, REPLICA_SET, ReplicaSet } from '../replica-set.entity.js';

const LENT_RECHECK_MS = 2 * SECOND_MS;

/** Withdraws a set's previous login, once its grace period is over and no resource has it. */
@Injectable()
export class LoginExpiryReconciler extends Reconciler {
  readonly kind = LOGIN_EXPIRY;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly credentials: Credentials,
    private readonly lent: LentLoginsStore,
  ) {
    super();
  }

  reconcile(run: Run): Promise<Outcome> {
    return run.write(async () => {
      const sets = this.db.unscoped(ReplicaSet);
      const set = await sets.findOne({ where: { id: run.id }, lock: FOR_UPDATE });
      if (!set?.previousLoginUntil) return done();
      const leftMs = set.previousLoginUntil.getTime() - databaseNow().getTime();
      if (leftMs > 0) return done(leftMs);
      if (await this.lent.isPreviousLent(set)) return done(LENT_RECHECK_MS);

      const { login } = await this.credentials.open(set);
      const credentials = await this.credentials.seal(set, { login });
      await sets.update(set.id, { credentials, previousLoginUntil: null, isRotating: true });
      await this.ledger.request(REPLICA_SET, set);
      return done();
    });
  }
}
