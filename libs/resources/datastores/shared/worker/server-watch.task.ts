import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { SharedAdmins } from '#drivers';
import { Database, log, messageOf, SECOND_MS, wouldChange } from '#platform';
import { LeaderTask, Ledger, storable } from '#reconcile';
import type { Term } from '#reconcile';
import { REPLICA_SET } from '../../replica-set.entity.js';
import { Share } from '../share.entity.js';
import { REFILL, SharedServer, SURVEY } from '../shared-server.entity.js';
import { RefillReconciler } from './refill.reconciler.js';

/** Publishes how each shared server stands, and marks what is on it due when that changes. */
@Injectable()
export class ServerWatchTask extends LeaderTask implements OnApplicationBootstrap {
  readonly everyMs = SECOND_MS;
  private isNeeded = false;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly refill: RefillReconciler,
  ) {
    super();
  }

  private get servers() {
    return this.db.unscoped(SharedServer);
  }

  /** The first look is taken here, so that the tier is on offer as soon as the server is ready. */
  async onApplicationBootstrap(): Promise<void> {
    this.isNeeded = this.admins.all.length > 0 || (await this.servers.exists());
    if (!this.isNeeded) return;
    await this.db.transaction(() => this.publishSettings());
    await this.perform({ write: (work) => this.db.transaction(work) });
  }

  async perform(term: Pick<Term, 'write'>): Promise<void> {
    if (!this.isNeeded) return;
    await Promise.all((await this.servers.find()).map((server) => this.look(server, term)));
  }

  private async publishSettings(): Promise<void> {
    await this.db.lock('sharedServers');
    await this.servers.updateAll({ isListed: false });
    for (const { engine, setting } of this.admins.all) {
      const { name, host, port, capacity } = setting;
      const listed = { engine, name, host, port, capacity, isListed: true };
      await this.servers.upsert(listed, ['engine', 'name']);
    }
    // Any address may have changed, so the first look is made to find news.
    await this.servers.updateAll({ incarnation: null });
  }

  private async look(server: SharedServer, term: Pick<Term, 'write'>): Promise<void> {
    const seen = await this.identify(server);
    if (!wouldChange(server, seen)) {
      const isDue = !seen.fault && (await this.refill.shortfallOf(server)) !== 0;
      if (isDue) await this.ledger.nudge(REFILL.name, [server.id], true);
      return;
    }
    if (seen.fault) log.warn({ reason: seen.fault }, 'a shared server cannot be used');
    await term.write(async () => {
      await this.servers.update(server.id, seen);
      const shares = await this.db.unscoped(Share).findBy({ serverId: server.id });
      const setIds = shares.flatMap(({ setId }) => setId ?? []);
      await this.ledger.nudge(REPLICA_SET.name, setIds);
      await this.ledger.requestAll([SURVEY, REFILL].map((kind) => ({ kind, resource: server })));
    });
  }

  private async identify(server: SharedServer) {
    try {
      return { ...(await this.admins.of(server).identify()), fault: null };
    } catch (error) {
      return { incarnation: null, fault: storable(messageOf(error)) };
    }
  }
}
