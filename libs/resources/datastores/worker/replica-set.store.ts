import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE, Handles, wouldChange } from '#platform';
import { gone, Ledger, storable } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { Dependencies } from '#resources/model';
import { SNAPSHOT_TAKEN, SnapshotRecords } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { archivesWal } from '../backups/restore-sources.js';
import { advanceRotation, Credentials } from '../credentials.js';
import type { Logins } from '../credentials.js';
import { Datastore } from '../datastore.entity.js';
import { BACKUPS, ReplicaSet } from '../replica-set.entity.js';
import type { PrimaryChange } from '../replica-set.entity.js';
import type { ReplicaSetRows } from './backend.js';

/** How workers read and write a replica set's rows. What is committed is kept in the objects too. */
@Injectable()
export class ReplicaSetStore {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dependencies: Dependencies,
    private readonly credentials: Credentials,
    private readonly snapshots: SnapshotRecords,
    private readonly history: History,
  ) {}

  private get sets() {
    return this.db.unscoped(ReplicaSet);
  }

  private get stores() {
    return this.db.unscoped(Datastore);
  }

  async find(id: string): Promise<ReplicaSetRows | undefined> {
    return this.around(await this.sets.findOneBy({ id }));
  }

  /** Inside a transaction: the rows as they are now, which no request changes until the commit. */
  async lock(id: string): Promise<ReplicaSetRows> {
    const group = await this.around(await this.sets.findOne({ where: { id }, lock: FOR_UPDATE }));
    if (!group) throw new Error(`The replica set ${id} is gone`);
    return group;
  }

  /** Writes nothing if that is how it stands already. */
  async note(run: Run, set: ReplicaSet, fields: Partial<ReplicaSet>): Promise<void> {
    if (!wouldChange(set, fields)) return;
    await run.write(async () => {
      await this.sets.update(set.id, fields);
      this.db.afterCommit(() => Object.assign(set, fields));
    });
  }

  /** False if a request has begun another change since the run read the set. */
  async updatePrimaryChange(run: Run, set: ReplicaSet, next: PrimaryChange | null) {
    if (isDeepStrictEqual(set.primaryChange, next)) return true;
    return run.write(async () => {
      const { set: now } = await this.lock(set.id);
      if (now.primaryChange?.sinceMs !== set.primaryChange?.sinceMs) return false;
      await this.note(run, set, { primaryChange: next });
      return true;
    });
  }

  /** The same as `note`, for a member. A status that is news to its tenant is also an event. */
  async record(run: Run, datastore: Datastore, seen: Partial<Datastore>): Promise<void> {
    const fields = {
      ...seen,
      ...(seen.statusReason && { statusReason: storable(seen.statusReason) }),
    };
    if (!wouldChange(datastore, fields)) return;
    const { status = datastore.status, statusReason: reason } = fields;
    await run.write(async () => {
      await this.stores.update(datastore.id, fields);
      this.db.afterCommit(() => Object.assign(datastore, fields));
      if (status === datastore.status || status === 'CREATING' || status === 'STARTING') return;
      await this.event(datastore, status.toLowerCase(), {
        previous_status: datastore.status,
        reason: reason ?? undefined,
      });
    });
  }

  event(datastore: Datastore, what: string, metadata: object = {}): Promise<void> {
    return this.history.event(`${datastore.kind}.${what}`, datastore, {
      name: datastore.name,
      ...metadata,
    });
  }

  /**
   * Call it when every server accepts `logins` and no others, and `next` has been seen to work.
   * True if the servers must be told again.
   */
  async rotate(run: Run, { set, primary }: ReplicaSetRows, { next }: Logins): Promise<boolean> {
    if (!set.isRotating) return false;
    const fields = next
      ? { credentials: await this.credentials.seal(set, advanceRotation(set, next)) }
      : { isRotating: false };
    return run.write(async () => {
      const { set: now } = await this.lock(set.id);
      if (!now.credentials.equals(set.credentials)) return true;
      await this.sets.update(set.id, fields);
      if (!next && primary) await this.event(primary, 'credentials_rotated');
      return next !== undefined;
    });
  }

  /** Inside a transaction, once nothing of the member is left. */
  async drop(datastore: Datastore): Promise<void> {
    await this.stores.delete(datastore.id);
    await this.ledger.retire(datastore.id);
    await this.event(datastore, 'deleted');
  }

  /** Ends the set, and the members that it still has. */
  dissolve({ set, members }: ReplicaSetRows, dropMore?: () => Promise<unknown>): Outcome {
    return gone(async () => {
      await dropMore?.();
      for (const datastore of members) await this.drop(datastore);
      await this.releaseRestoreSource(set);
      await this.sets.delete(set.id);
    });
  }

  /** Inside a transaction. */
  async releaseRestoreSource({ primaryId, restoreSource }: ReplicaSet): Promise<void> {
    if (restoreSource) await this.dependencies.remove(primaryId, 'restore');
    const snapshot =
      restoreSource?.isClone && (await this.snapshots.find(restoreSource.snapshotId));
    if (snapshot) await this.snapshots.expire(snapshot);
  }

  @Handles(SNAPSHOT_TAKEN)
  async recordBackup({ sourceId }: Snapshot): Promise<void> {
    const set = sourceId && (await this.sets.findOneBy({ id: sourceId }));
    if (!set) return;
    await this.sets.update(set.id, { lastBackupAt: new Date(), snapshotFailures: null });
    if (archivesWal(set) || set.backupError) await this.ledger.request(BACKUPS, set);
  }

  private async around(set: ReplicaSet | null): Promise<ReplicaSetRows | undefined> {
    if (!set) return undefined;
    const members = await this.stores.find({
      where: { setId: set.id },
      order: { position: 'ASC' },
    });
    return { set, members, primary: members.find(({ id }) => id === set.primaryId) };
  }
}
