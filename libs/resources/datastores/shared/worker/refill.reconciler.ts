import { Inject, Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { SharedAdmins } from '#drivers';
import type { ServerAdmin } from '#drivers';
import { Database, Keyring, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { newPassword } from '../../credentials.js';
import { Share, tenancyOf } from '../share.entity.js';
import { REFILL, SharedServer } from '../shared-server.entity.js';

/** Keeps a server's pool at its size. A spare without a password is this reconciler's alone. */
@Injectable()
export class RefillReconciler extends Reconciler {
  readonly kind = REFILL;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly keyring: Keyring,
    private readonly admins: SharedAdmins,
  ) {
    super();
  }

  private get shares() {
    return this.db.unscoped(Share);
  }

  /** How many more spares should be ready, or, below zero, fewer. */
  async shortfallOf({ id, capacity }: SharedServer): Promise<number> {
    const [{ taken, ready } = { taken: 0, ready: 0 }] = await this.db.query<{
      taken: number;
      ready: number;
    }>(
      'SELECT count(set_id) AS taken, count(sealed_password) AS ready FROM shares WHERE server_id = $1',
      [id],
    );
    return Math.min(this.settings.CLOUDYARD_SHARED_POOL, Math.max(capacity - taken, 0)) - ready;
  }

  /** One spare a run, so that a server with many to make holds no slot for long. */
  async reconcile(run: Run): Promise<Outcome> {
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: run.id });
    if (server.fault) return done();
    const admin = this.admins.of(server);
    const spares = { serverId: server.id, setId: IsNull() };
    const shortfall = await this.shortfallOf(server);
    const unready = await this.shares.findOneBy({ ...spares, sealedPassword: IsNull() });

    if (shortfall > 0) {
      const order = () => this.shares.save(this.shares.create({ serverId: server.id }));
      await this.prepare(admin, unready ?? (await run.write(order)), run);
    } else if (unready) {
      await this.discard(admin, unready, run);
    } else if (shortfall < 0) {
      const { id } = (await this.shares.findOneBy(spares)) ?? {};
      if (id) await run.write(() => this.shares.update(id, { sealedPassword: null }));
    } else return done();
    await this.ledger.nudge(REFILL.name, [server.id]);
    return done();
  }

  private async prepare(admin: ServerAdmin, { id }: Share, run: Run): Promise<void> {
    const tenancy = tenancyOf({ id });
    const login = { username: tenancy.name, password: newPassword() };
    await admin.recreate(tenancy);
    await admin.applyAccess(tenancy, [login], 'open');
    await admin.tryLogin(tenancy, login);
    const sealedPassword = this.keyring.seal(login.password, id);
    await run.write(() => this.shares.update(id, { sealedPassword, isMade: true }));
  }

  private async discard(admin: ServerAdmin, { id }: Share, run: Run): Promise<void> {
    await admin.remove(tenancyOf({ id }));
    await run.write(async () => {
      await this.shares.delete(id);
      await this.ledger.retire(id);
    });
  }
}
