import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { SharedAdmins } from '#drivers';
import type { ServerAdmin } from '#drivers';
import { Database, log, SECOND_MS } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { OrphansService } from '#resources/hosts';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { allowedAccessOf } from '../share-limits.js';
import { accountOf, Share, shareIdOf } from '../share.entity.js';
import { SHARE_SCAN, SharedServer } from '../shared-server.entity.js';
import { SharesStore } from './shares.store.js';

const SCAN_EVERY_MS = 30 * SECOND_MS;

/** Measures all shares of a server in one pass, and wakes the work of those that have drifted. */
@Injectable()
export class ShareScanReconciler extends Reconciler {
  readonly kind = SHARE_SCAN;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly store: SharesStore,
    private readonly orphans: OrphansService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: run.id });
    if (server.fault) return done();
    const admin = this.admins.of(server);
    // The rows are read first, so that each share that they call provisioned is in the list of
    // users.
    const shares = await this.db
      .unscoped(Share)
      .findBy({ serverId: server.id, isProvisioned: true });
    const users = await admin.listUsers();
    const canLogIn = (share: Share) => users.get(accountOf(share).name) === true;

    const brokenSpares = shares.filter((share) => share.sealedPassword && !canLogIn(share));
    if (brokenSpares.length > 0) {
      const where = { id: In(brokenSpares.map(({ id }) => id)), setId: IsNull() };
      await run.write(() => this.db.unscoped(Share).update(where, { sealedPassword: null }));
    }

    const taken = shares.filter(({ setId }) => setId);
    const sets = await this.measure(admin, taken, run);
    const driftedSetIds = taken.flatMap((share) => {
      const set = share.setId && sets.get(share.setId);
      if (!set || set.restoreSource) return [];
      const { access } = allowedAccessOf(set, share);
      const isInSync = access === share.access && canLogIn(share) === (access !== 'closed');
      return isInSync ? [] : set.id;
    });
    await this.ledger.nudge(REPLICA_SET.name, driftedSetIds);
    const orphans = await this.removeDeleted(admin, [...users.keys()]);
    await run.write(() =>
      this.orphans.record({ id: server.id, name: `${server.engine} ${server.name}` }, orphans),
    );
    return done(SCAN_EVERY_MS);
  }

  /** Records the size of each share. Resolves to their replica sets, by id. */
  private async measure(admin: ServerAdmin, shares: Share[], run: Run) {
    if (shares.length === 0) return new Map<string, ReplicaSet>();
    const usage = await admin.measure(shares.map(accountOf));
    const ids = shares.map(({ setId }) => setId);
    const sizes = shares.map((share) => usage.get(accountOf(share).name)?.bytes ?? null);
    await run.write(() => this.store.recordUsedBytes(ids, sizes));
    const sets = await this.db.unscoped(ReplicaSet).findBy({ id: In(ids) });
    return new Map(sets.map((set) => [set.id, set]));
  }

  /**
   * Resolves to the orphans: names with an unknown id, which may be another installation's and are
   * kept.
   */
  private async removeDeleted(admin: ServerAdmin, names: string[]) {
    const ids = names.flatMap((name) => shareIdOf(name) ?? []);
    // In this order, since the commit that deletes a share's row also writes its tombstone.
    const shares = await this.db.unscoped(Share).findBy({ id: In(ids) });
    const states = await this.ledger.statesOf(ids);
    for (const [id, state] of states) {
      if (state !== 'deleted') continue;
      const account = accountOf({ id });
      log.info({ name: account.name }, 'removing what a deleted resource left behind');
      await admin.remove(account);
    }
    return ids
      .filter((id) => !states.has(id) && !shares.some((share) => share.id === id))
      .map((id) => ({ type: 'share', name: accountOf({ id }).name, resourceId: id, blocks: [] }));
  }
}
