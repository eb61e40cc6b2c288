import { Injectable } from '@nestjs/common';
import { Database, onHost, SECOND_MS } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Host, SWEEP } from '../../fleet/host.entity.js';
import { OrphansService } from '../orphans.service.js';
import { GarbageCollector } from './garbage-collector.js';

const RETRY_MS = 10 * SECOND_MS;

/** Removes the leftovers of deleted resources from a host, and records the host's orphans. */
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
    // A lost host is swept when it rejoins.
    if (host.lostAt) return done();
    const { orphans, isSettled } = await onHost(host.id, () => this.collector.sweep());
    await run.write(async () => {
      const names = orphans.map(({ name }) => name).sort();
      await this.db.unscoped(Host).update(host.id, { orphans: names });
      await this.orphans.record(host, orphans);
    });
    return done(isSettled ? undefined : RETRY_MS);
  }
}
