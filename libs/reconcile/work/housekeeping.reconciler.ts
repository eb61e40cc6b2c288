import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Database, Installation, retentions } from '#platform';
import { done, Reconciler } from '../reconciler.js';
import type { Outcome, Run } from '../reconciler.js';
import { Schedules } from '../schedules/schedules.js';
import { workKind } from '../work-kind.js';

const HOUSEKEEPING = workKind('housekeeping', 'maintenance', { mayGiveUp: false });
const BATCH_ROWS = 5000;

/** Deletes the expired rows of `@Retained` tables. */
@Injectable()
export class HousekeepingReconciler extends Reconciler implements OnApplicationBootstrap {
  readonly kind = HOUSEKEEPING;

  constructor(
    private readonly db: Database,
    private readonly schedules: Schedules,
    private readonly installation: Installation,
  ) {
    super();
  }

  onApplicationBootstrap(): Promise<void> {
    return this.schedules.set(HOUSEKEEPING, { id: this.installation.id }, '*/10 * * * *');
  }

  async reconcile(run: Run): Promise<Outcome> {
    let more = false;
    for (const [entity, { days, column, keptWhile }] of retentions) {
      const table = this.db.unscoped(entity).metadata.tableName;
      const deleted = await run.write(() =>
        this.db.query(
          `DELETE FROM "${table}" WHERE ctid = ANY(ARRAY(
             SELECT ctid FROM "${table}"
             WHERE "${column}" < now() - $1 * interval '1 day' AND NOT (${keptWhile}) LIMIT $2))
           RETURNING 1`,
          [days, BATCH_ROWS],
        ),
      );
      more ||= deleted.length === BATCH_ROWS;
    }
    return done(more ? 0 : undefined);
  }
}
