import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import type { ServerAdmin } from '#drivers';
import { Database, log } from '#platform';
import { Ledger } from '#reconcile';
import type { Term } from '#reconcile';
import { REPLICA_SET } from '../../replica-set.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { restrictionOf, withoutExpired } from '../restrictions.js';
import type { Restricted } from '../restrictions.js';
import { accountOf, Share, shareIdOf } from '../share.entity.js';
import { SharedServer } from '../shared-server.entity.js';
import { SharesStore } from './shares.store.js';

/** Stores the restrictions of shares. Only the leader changes them, and reconcilers apply them. */
@Injectable()
export class ShareRestrictions {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly store: SharesStore,
  ) {}

  private get shares() {
    return this.db.unscoped(Share);
  }

  serverOf({ engine, setting: { name } }: ServerAdmin): Promise<SharedServer> {
    return this.db.unscoped(SharedServer).findOneByOrFail({ engine, name });
  }

  /** The shares that have these databases or users on their server, by name. */
  async sharesByName(names: Iterable<string>): Promise<Map<string, Share>> {
    const ids = [...names].flatMap((name) => shareIdOf(name) ?? []);
    const shares = ids.length > 0 ? await this.shares.findBy({ id: In(ids) }) : [];
    return new Map(shares.map((share) => [accountOf(share).name, share]));
  }

  restrictedOn({ id }: SharedServer): Promise<Share[]> {
    return this.store.restrictedOn(id);
  }

  /** Each new kind of restriction becomes an event. The object `share` is updated too. */
  async save(term: Term, share: Share, { restrictions, lastSuspension }: Restricted) {
    const { id, setId } = share;
    if (!setId || isDeepStrictEqual(restrictions, share.restrictions)) return;
    const added = restrictions.filter(({ kind }) => !restrictionOf(share, kind));
    await term.write(async () => {
      await this.shares.update(id, { restrictions, lastSuspension });
      const { primary } = (await this.replicaSets.find(setId)) ?? {};
      for (const { kind, reason } of added) {
        if (primary)
          await this.replicaSets.recordEvent(primary, 'restricted', { reason, restriction: kind });
      }
      await this.ledger.nudge(REPLICA_SET.name, [setId]);
    });
    for (const { reason } of added) log.info({ share: id, reason }, 'restricted a share');
    Object.assign(share, { restrictions, lastSuspension });
  }

  async liftExpired(term: Term, shares: Share[], nowMs: number): Promise<void> {
    for (const share of shares) await this.save(term, share, withoutExpired(share, nowMs));
  }
}
