import { Inject, Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { SharedAdmins } from '#drivers';
import type { ServerAdmin } from '#drivers';
import { Database, Keyring, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { newPassword } from '../../connections/credentials.js';
import { accountOf, Share } from '../share.entity.js';
import { POOL_REFILL, SharedServer } from '../shared-server.entity.js';
import { SharesStore } from './shares.store.js';

/**
 * Keeps a server's pool of spare shares at its size. No other code touches a spare that has no
 * password.
 */
@Injectable()
export class PoolRefillReconciler extends Reconciler {
  readonly kind = POOL_REFILL;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly admins: SharedAdmins,
    private readonly store: SharesStore,
  ) {
    super();
  }

  private get shares() {
    return this.db.unscoped(Share);
  }

  /** How many more spares should be ready. Below zero, the pool has too many. */
  async shortfallOf({ id, capacity }: SharedServer): Promise<number> {
    const { taken, ready } = await this.store.countOn(id);
    return Math.min(this.settings.CLOUDYARD_SHARED_POOL, Math.max(capacity - taken, 0)) - ready;
  }

  /** Each run handles one spare, so that a server that needs many holds no slot for long. */
  async reconcile(run: Run): Promise<Outcome> {
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: run.id });
    if (server.fault) return done();
    const admin = this.admins.of(server);
    const spares = { serverId: server.id, setId: IsNull() };
    const shortfall = await this.shortfallOf(server);
    const unready = await this.shares.findOneBy({ ...spares, sealedPassword: IsNull() });

    if (shortfall > 0) {
      const insertSpare = () => this.shares.save(this.shares.create({ serverId: server.id }));
      await this.provision(admin, unready ?? (await run.write(insertSpare)), run);
    } else if (unready) {
      await this.discard(admin, unready, run);
    } else if (shortfall < 0) {
      const { id } = (await this.shares.findOneBy(spares)) ?? {};
      if (id) await run.write(() => this.shares.update(id, { sealedPassword: null }));
    } else return done();
    await this.ledger.nudge(POOL_REFILL.name, [server.id]);
    return done();
  }

  private async provision(admin: ServerAdmin, { id }: Share, run: Run): Promise<void> {
    const account = accountOf({ id });
    const login = { username: account.name, password: newPassword() };
    await admin.recreate(account);
    await admin.applyAccess(account, [login], 'open');
    await admin.tryLogin(account, login);
    const sealedPassword = this.keyring.seal(login.password, id);
    await run.write(() => this.shares.update(id, { sealedPassword, isProvisioned: true }));
  }

  private async discard(admin: ServerAdmin, { id }: Share, run: Run): Promise<void> {
    await admin.remove(accountOf({ id }));
    await run.write(async () => {
      await this.shares.delete(id);
      await this.ledger.recordDeleted(id);
    });
  }
}
