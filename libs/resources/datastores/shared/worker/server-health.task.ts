import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { SharedAdmins } from '#drivers';
import { Database, log, messageOf, SECOND_MS, wouldChange } from '#platform';
import { LeaderTask, Ledger, sanitizeReason } from '#reconcile';
import type { Term } from '#reconcile';
import { REPLICA_SET } from '../../replica-set.entity.js';
import { Share } from '../share.entity.js';
import { POOL_REFILL, SHARE_SCAN, SharedServer } from '../shared-server.entity.js';
import { PoolRefillReconciler } from './pool-refill.reconciler.js';

/** Records the health of each shared server, and wakes the work of its shares when that changes. */
@Injectable()
export class ServerHealthTask extends LeaderTask implements OnApplicationBootstrap {
  readonly everyMs = SECOND_MS;
  private isNeeded = false;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly refill: PoolRefillReconciler,
  ) {
    super();
  }

  private get servers() {
    return this.db.unscoped(SharedServer);
  }

  /**
   * The first check is made here, so that the tier is available as soon as this worker is ready.
   */
  async onApplicationBootstrap(): Promise<void> {
    this.isNeeded = this.admins.all.length > 0 || (await this.servers.exists());
    if (!this.isNeeded) return;
    await this.db.transaction(() => this.storeSettings());
    await this.perform({ write: (work) => this.db.transaction(work) });
  }

  async perform(term: Pick<Term, 'write'>): Promise<void> {
    if (!this.isNeeded) return;
    await Promise.all((await this.servers.find()).map((server) => this.check(server, term)));
  }

  private async storeSettings(): Promise<void> {
    await this.db.lock('sharedServers');
    await this.servers.updateAll({ isListed: false });
    for (const { engine, setting } of this.admins.all) {
      const { name, host, port, capacity } = setting;
      const listed = { engine, name, host, port, capacity, isListed: true };
      await this.servers.upsert(listed, ['engine', 'name']);
    }
    // Any address may have changed, so this makes the first check count as a change.
    await this.servers.updateAll({ incarnation: null });
  }

  private async check(server: SharedServer, term: Pick<Term, 'write'>): Promise<void> {
    const observed = await this.identify(server);
    if (!wouldChange(server, observed)) {
      const isDue = !observed.fault && (await this.refill.shortfallOf(server)) !== 0;
      if (isDue) await this.ledger.nudge(POOL_REFILL.name, [server.id], true);
      return;
    }
    if (observed.fault) log.warn({ reason: observed.fault }, 'a shared server cannot be used');
    await term.write(async () => {
      await this.servers.update(server.id, observed);
      const shares = await this.db.unscoped(Share).findBy({ serverId: server.id });
      const setIds = shares.flatMap(({ setId }) => setId ?? []);
      await this.ledger.nudge(REPLICA_SET.name, setIds);
      await this.ledger.requestAll(
        [SHARE_SCAN, POOL_REFILL].map((kind) => ({ kind, resource: server })),
      );
    });
  }

  private async identify(server: SharedServer) {
    try {
      return { ...(await this.admins.of(server).identify()), fault: null };
    } catch (error) {
      return { incarnation: null, fault: sanitizeReason(messageOf(error)) };
    }
  }
}
