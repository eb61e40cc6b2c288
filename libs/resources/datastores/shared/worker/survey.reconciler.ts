import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import { SharedAdmins } from '#drivers';
import type { ServerAdmin } from '#drivers';
import { Database, log, SECOND_MS } from '#platform';
import { done, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { OrphansService } from '#resources/hosts';
import { REPLICA_SET, ReplicaSet } from '../../replica-set.entity.js';
import { allowanceOf } from '../limits.js';
import { idIn, Share, tenancyOf } from '../share.entity.js';
import { SharedServer, SURVEY } from '../shared-server.entity.js';

const SURVEY_EVERY_MS = 30 * SECOND_MS;

/** Measures all shares of a server in one pass, and marks due those that are not as they should be. */
@Injectable()
export class SurveyReconciler extends Reconciler {
  readonly kind = SURVEY;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly admins: SharedAdmins,
    private readonly orphans: OrphansService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const server = await this.db.unscoped(SharedServer).findOneByOrFail({ id: run.id });
    if (server.fault) return done();
    const admin = this.admins.of(server);
    // The rows are read first, so that what they call made was made before the roster is taken.
    const shares = await this.db.unscoped(Share).findBy({ serverId: server.id, isMade: true });
    const roster = await admin.listUsers();
    const canLogIn = (share: Share) => roster.get(tenancyOf(share).name) === true;

    const spoilt = shares.filter((share) => share.sealedPassword && !canLogIn(share));
    if (spoilt.length > 0) {
      const where = { id: In(spoilt.map(({ id }) => id)), setId: IsNull() };
      await run.write(() => this.db.unscoped(Share).update(where, { sealedPassword: null }));
    }

    const taken = shares.filter(({ setId }) => setId);
    const sets = await this.measure(admin, taken, run);
    const amiss = taken.flatMap((share) => {
      const set = sets.get(share.setId ?? '');
      if (!set || set.restoreSource) return [];
      const { access } = allowanceOf(set, share);
      return access === share.access && canLogIn(share) === (access !== 'closed') ? [] : set.id;
    });
    await this.ledger.nudge(REPLICA_SET.name, amiss);
    const strays = await this.removeDeleted(admin, [...roster.keys()]);
    await run.write(() =>
      this.orphans.record({ id: server.id, name: `${server.engine} ${server.name}` }, strays),
    );
    return done(SURVEY_EVERY_MS);
  }

  /** Resolves to their sets, by id. */
  private async measure(admin: ServerAdmin, shares: Share[], run: Run) {
    if (shares.length === 0) return new Map<string, ReplicaSet>();
    const usage = await admin.measure(shares.map(tenancyOf));
    const ids = shares.map(({ setId }) => setId);
    const sizes = shares.map((share) => usage.get(tenancyOf(share).name)?.bytes ?? null);
    await run.write(() =>
      this.db.query(
        `UPDATE replica_sets SET used_bytes = seen.bytes
         FROM unnest($1::uuid[], $2::bigint[]) seen (id, bytes)
         WHERE replica_sets.id = seen.id AND used_bytes IS DISTINCT FROM seen.bytes`,
        [ids, sizes],
      ),
    );
    const sets = await this.db.unscoped(ReplicaSet).findBy({ id: In(ids) });
    return new Map(sets.map((set) => [set.id, set]));
  }

  /** Resolves to the names whose id is unknown. They may be another installation's, and are left. */
  private async removeDeleted(admin: ServerAdmin, names: string[]) {
    const ids = names.flatMap((name) => idIn(name) ?? []);
    // In this order, since a share's row and its tombstone change addresses in one commit.
    const shares = await this.db.unscoped(Share).findBy({ id: In(ids) });
    const states = await this.ledger.recognize(ids);
    for (const [id, state] of states) {
      if (state !== 'deleted') continue;
      const tenancy = tenancyOf({ id });
      log.info({ name: tenancy.name }, 'removing what a deleted resource left behind');
      await admin.remove(tenancy);
    }
    return ids
      .filter((id) => !states.has(id) && !shares.some((share) => share.id === id))
      .map((id) => ({ type: 'share', name: tenancyOf({ id }).name, resourceId: id, blocks: [] }));
  }
}
