import { Injectable } from '@nestjs/common';
import { databaseNow, DAY_MS, SECOND_MS } from '#platform';
import { Ledger } from '#reconcile';
import { BackupsStore } from '../../../backups/backups.store.js';
import { archivesWal } from '../../../backups/datastore-snapshots.js';
import { hasCurrentData } from '../../../datastore.entity.js';
import type { Datastore } from '../../../datastore.entity.js';
import { BACKUPS } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import type { SetContext } from '../set-context.js';

/** A replica matters more than the archive, so it waits no longer. */
const LONGEST_WAIT_MS = 15 * SECOND_MS;

/**
 * A replica has no log from before it was copied. If it took over before that log was archived, the
 * archive would have a break. So it counts as a replica only once the archive has reached its copy.
 */
@Injectable()
export class ReplicaCoverage {
  constructor(
    private readonly ledger: Ledger,
    private readonly backups: BackupsStore,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** For a replica that streams. The first call after its copy asks for the log to be archived. */
  async isAwaited({ run, set }: SetContext, replica: Datastore): Promise<boolean> {
    const now = databaseNow();
    const hasArchive =
      archivesWal(set) && Number(now) - Number(set.lastBackupAt) < set.retentionDays * DAY_MS;
    if (hasCurrentData(replica) || !hasArchive || set.backupError) return false;
    const { copiedAt } = replica;
    if (copiedAt) {
      const isOverdue = Number(now) - Number(copiedAt) > LONGEST_WAIT_MS;
      return !isOverdue && !(await this.backups.isArchivedThrough(set, copiedAt));
    }
    await run.write(async () => {
      await this.replicaSets.updateMember(run, replica, { copiedAt: now });
      await this.ledger.request(BACKUPS, set);
    });
    return true;
  }
}
