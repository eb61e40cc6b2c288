import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { done, gone, Ledger, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { DATASTORE, Datastore } from '../datastore.entity.js';
import { REPLICA_SET } from '../replica-set.entity.js';

/** A server's containers carry its own id, since a promotion moves it to another replica set. */
@Injectable()
export class DatastoreReconciler extends Reconciler {
  readonly kind = DATASTORE;

  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
  ) {
    super();
  }

  async reconcile({ id }: Run): Promise<Outcome> {
    const datastore = await this.db.unscoped(Datastore).findOneBy({ id });
    if (!datastore) return gone();
    await this.ledger.nudge(REPLICA_SET.name, [datastore.setId]);
    return done();
  }
}
