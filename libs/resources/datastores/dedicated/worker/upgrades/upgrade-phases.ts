import { Injectable } from '@nestjs/common';
import { databaseNow } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import type { Run } from '#reconcile';
import { archivesWal } from '../../../backups/datastore-snapshots.js';
import {
  BACKUPS,
  isPausedForUpgrade,
  REPLICA_SET,
  workOnUpgrade,
} from '../../../replica-set.entity.js';
import type { ReplicaSet, Upgrade } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { forkOf } from '../../../backups/log-history.js';

// A major upgrade is shared between two kinds of work. `UpgradeCopyReconciler` does what takes long, and
// `UpgradePause` what changes the servers, under the set's own lease.
//
//   rehearsing  The backup is restored to a scratch disk, and upgraded there. The set serves as ever.
//   pausing     The primary is restarted read-only.
//   copying     A helper copies its data into the new format, beside the original, and compares the two.
//   switching   The servers are stopped, and the rows name the new version. This is the point of no return.
//   finishing   The set serves again, and the data that is no longer needed is removed.
//
// A failure leads straight to `finishing`, with the old version and the data that it never stopped having.

/** Moves an upgrade from one phase to the next, unless the other work has moved it first. */
@Injectable()
export class UpgradePhases {
  constructor(
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** @param alsoWrite gets the locked rows. If it resolves to false, the phase stays. */
  enter(
    run: Run,
    { id, upgrade: from }: ReplicaSet,
    to: Pick<Upgrade, 'phase' | 'failure'>,
    alsoWrite?: (rows: ReplicaSetRows) => boolean | Promise<boolean>,
  ): Promise<void> {
    return run.write(async () => {
      const rows = await this.replicaSets.lock(id);
      const { set } = rows;
      if (!from || set.upgrade?.id !== from.id || set.upgrade.phase !== from.phase) return;
      if ((await alsoWrite?.(rows)) === false) return;
      // A primary that takes writes again does so on a new timeline, or as a new server.
      const isResuming = isPausedForUpgrade(set) && to.phase === 'finishing';
      const sinceMs = databaseNow().getTime();
      const log = to.failure
        ? forkOf(set, sinceMs)
        : { archiveGeneration: set.archiveGeneration + 1 };
      await this.replicaSets.updateSet(run, set, {
        upgrade: { ...from, ...to, sinceMs },
        ...(isResuming && { ...log, lagSamples: [] }),
      });
      if (isResuming && archivesWal(set)) await this.ledger.request(BACKUPS, set);
      await this.ledger.requestAll([
        { kind: REPLICA_SET, resource: set },
        workOnUpgrade(from, set),
      ]);
    });
  }

  fail(run: Run, from: ReplicaSet, why: string): Promise<void> {
    const failure = sanitizeReason(why);
    return this.enter(run, from, { phase: 'finishing', failure }, async ({ set, primary }) => {
      await this.replicaSets.updateSet(run, set, { upgradeError: failure });
      if (primary)
        await this.replicaSets.recordEvent(primary, 'upgrade_failed', { reason: failure });
      return true;
    });
  }
}
