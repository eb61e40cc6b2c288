import { Injectable } from '@nestjs/common';
import { ENGINES, enginesThat } from '#engines';
import { addWarning, invalidField } from '#platform';
import type { Change } from '#reconcile';
import { SnapshotCatalog } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { BackupsStore } from './backups.store.js';
import { archivesWal, baseSnapshotsOf } from './datastore-snapshots.js';
import { reachesOf, restorableTime, spansOf } from './log-history.js';
import type { Reach, Span } from './log-history.js';

const invalidTime = (fault: string) => invalidField('restore_time', fault);

export const RESTORABLE_TO_A_TIME = `dedicated ${enginesThat((it) => it.hasPointInTimeRestore)}`;

/** Why no snapshot reaches a time, and which are the nearest times that can be restored. */
function faultOf(set: ReplicaSet, reaches: Reach[], time: Date): string {
  const later = reaches.find(({ from, to, isOpen }) => from > time && (to ?? isOpen))?.from;
  const earlier = reaches.filter(({ from }) => from <= time);
  if (earlier.length === 0) {
    if (later) return `is too early: the earliest is ${later.toISOString()}`;
    return `needs a snapshot from before it, and from the last ${set.retentionDays} days`;
  }
  const why = earlier.some(({ isOpen }) => isOpen)
    ? 'its database is stopped'
    : 'its archive has a break';
  const before = spansOf(earlier).at(-1)?.to;
  return [
    `is not in the archived log, since ${why}`,
    before && `The nearest before it is ${before.toISOString()}`,
    later && `The nearest after it is ${later.toISOString()}`,
  ]
    .filter(Boolean)
    .join('. ');
}

/** Says which times a database can be restored to. What it shows and what it accepts have one source. */
@Injectable()
export class RestoreWindows {
  constructor(
    private readonly snapshots: SnapshotCatalog,
    private readonly backups: BackupsStore,
  ) {}

  async reachesOf(set: ReplicaSet, snapshots?: Snapshot[]): Promise<Reach[]> {
    const bases = baseSnapshotsOf(
      set,
      snapshots ?? (await this.snapshots.ofSource(set.id)),
      Date.now(),
    );
    return bases.length > 0 ? reachesOf(set, bases, await this.backups.branchesOf(set)) : [];
  }

  async spansOf(set: ReplicaSet): Promise<Span[]> {
    return spansOf(await this.reachesOf(set));
  }

  /** A request that waits for a new database with a schedule also waits for its window to open. */
  untilOpen(creation: Change<DatastoreWithSet>): Change<DatastoreWithSet> {
    return creation.alsoWaitingWhile(async ({ datastore, set }) => {
      const isOnItsWay = set.backupSchedule && archivesWal(set) && !set.backupError;
      if (!isOnItsWay || datastore.status !== 'RUNNING') return false;
      return (await this.spansOf(set)).length === 0;
    });
  }

  /**
   * The time that a request is rounded to, and the snapshot to replay the log on. Log that is not archived
   * yet is accepted, as long as the source is still adding to that archive.
   * @param baseId allows only that snapshot.
   */
  async resolve(set: ReplicaSet, given: Date, baseId?: string) {
    if (!archivesWal(set)) throw invalidTime(`can be used only with ${RESTORABLE_TO_A_TIME}`);
    if (given > new Date())
      throw invalidTime(`is in the future: it is now ${new Date().toISOString()}`);
    const time = restorableTime(set, given);
    const all = await this.reachesOf(set);
    const reaches = all.filter(
      ({ base }) => baseId === undefined || base.id === baseId.toLowerCase(),
    );
    const reach = reaches
      .filter(({ from }) => from <= time)
      .findLast(({ to, isOpen }) => Number(to) >= Number(time) || (isOpen && !set.isStopped));
    if (!reach) throw invalidTime(faultOf(set, reaches, time));
    if (time < given) {
      const { product } = ENGINES[set.engine];
      addWarning(
        `restore_time is rounded down to ${time.toISOString()}, since ${product}'s log has no finer times.`,
      );
    }
    return { time, base: reach.base };
  }
}
