import { Injectable } from '@nestjs/common';
import { Database, onHost, SECOND_MS } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Host, SWEEP } from '../../fleet/host.entity.js';
import { OrphansService } from '../orphans.service.js';
import { GarbageCollector } from './garbage-collector.js';

const RETRY_MS = 10 * SECOND_MS;

/** Removes from a host what deleted resources have left there, and reports its strays. */
@Injectable()
export class SweepReconciler extends Reconciler {
  readonly kind = SWEEP;

  constructor(
    private readonly db: Database,
    private readonly collector: GarbageCollector,
    private readonly orphans: OrphansService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const host = await this.db.unscoped(Host).findOneBy({ id: run.id });
    if (!host) return gone();
    // Its joining asks for a sweep.
    if (host.lostAt) return done();
    const { strays, isSettled } = await onHost(host.id, () => this.collector.sweep());
    await run.write(async () => {
      const names = strays.map(({ name }) => name).sort();
      await this.db.unscoped(Host).update(host.id, { strays: names });
      await this.orphans.record(host, strays);
    });
    return done(isSettled ? undefined : RETRY_MS);
  }
}
