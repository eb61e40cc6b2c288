import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_UPDATE, Handles, wouldChange } from '#platform';
import { gone, Ledger, sanitizeReason } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { History } from '#resources/history';
import { Dependencies } from '#resources/model';
import { SNAPSHOT_TAKEN, SnapshotCatalog } from '#resources/snapshots';
import type { Snapshot } from '#resources/snapshots';
import { MANAGED_VOLUME_MEASURED } from '#resources/volumes';
import { archivesWal } from '../backups/datastore-snapshots.js';
import { Datastore } from '../datastore.entity.js';
import { BACKUPS, ReplicaSet } from '../replica-set.entity.js';
import type { LagSample, PrimaryChange } from '../replica-set.entity.js';
import type { ReplicaSetRows } from './backend.js';

const rowsOf = (set: ReplicaSet, members: Datastore[]): ReplicaSetRows => ({
  set,
  members,
  primary: members.find(({ id }) => id === set.primaryId),
});

/** How workers read and write a replica set's rows. Each commit is copied into the objects too. */
@Injectable()
export class ReplicaSetStore {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dependencies: Dependencies,
    private readonly snapshots: SnapshotCatalog,
    private readonly history: History,
  ) {}

  private get sets() {
    return this.db.unscoped(ReplicaSet);
  }

  private get datastores() {
    return this.db.unscoped(Datastore);
  }

  async find(id: string): Promise<ReplicaSetRows | undefined> {
    return this.withMembers(await this.sets.findOneBy({ id }));
  }

  async findUpgrading(upgradeId: string): Promise<ReplicaSetRows | undefined> {
    const clauses = "WHERE upgrade IS NOT NULL AND upgrade->>'id' = $1";
    const [set = null] = await this.db.prepared.find(ReplicaSet, clauses, [upgradeId]);
    return this.withMembers(set);
  }

  /** The dedicated sets that are not stopped. Without `withLone`, only those that have replicas. */
  async findRunning(withLone: boolean): Promise<ReplicaSetRows[]> {
    const sets = await this.db.prepared.find(
      ReplicaSet,
      `WHERE tier = 'dedicated' AND NOT is_stopped
         AND ($1 OR id IN (SELECT set_id FROM datastores GROUP BY set_id HAVING count(*) > 1))`,
      [withLone],
    );
    if (sets.length === 0) return [];
    const all = await this.db.prepared.find(Datastore, 'WHERE set_id = ANY($1) ORDER BY position', [
      sets.map(({ id }) => id),
    ]);
    return sets.map((set) =>
      rowsOf(
        set,
        all.filter(({ setId }) => setId === set.id),
      ),
    );
  }

  /**
   * For the leader, which holds no lease on the set. It writes nothing if the reconciler has begun
   * to change the primary, or has found a replica not to stream, since `set` was read.
   */
  async recordLag(
    { id, primaryId }: ReplicaSet,
    lagSamples: LagSample[],
    replicas: Pick<Datastore, 'id' | 'appliedPosition' | 'lagMs'>[],
  ): Promise<void> {
    const unchanged = { id, primaryId, primaryChange: IsNull() };
    if (!(await this.sets.update(unchanged, { lagSamples })).affected) return;
    for (const { id: replicaId, ...progress } of replicas) {
      await this.datastores.update({ id: replicaId, isStreaming: true }, progress);
    }
  }

  @Handles(MANAGED_VOLUME_MEASURED)
  async recordUsedBytes(holderId: string, usedBytes: number | null): Promise<void> {
    const member = await this.datastores.findOneBy({ id: holderId });
    if (member) await this.sets.update({ id: member.setId, primaryId: holderId }, { usedBytes });
  }

  /** Call this in a transaction. No request changes the rows until that commits. */
  async lock(id: string): Promise<ReplicaSetRows> {
    const rows = await this.withMembers(
      await this.sets.findOne({ where: { id }, lock: FOR_UPDATE }),
    );
    if (!rows) throw new Error(`The replica set ${id} is gone`);
    return rows;
  }

  /** Writes nothing if the set already has these values. */
  async updateSet(run: Run, set: ReplicaSet, fields: Partial<ReplicaSet>): Promise<void> {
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
      const { set: current } = await this.lock(set.id);
      if (current.primaryChange?.sinceMs !== set.primaryChange?.sinceMs) return false;
      await this.updateSet(run, set, { primaryChange: next });
      return true;
    });
  }

  /**
   * Writes nothing if the member already has these values. A change of status is also an event,
   * unless the member is only starting.
   */
  async updateMember(run: Run, datastore: Datastore, observed: Partial<Datastore>): Promise<void> {
    const fields = {
      ...observed,
      ...(observed.statusReason && { statusReason: sanitizeReason(observed.statusReason) }),
    };
    if (!wouldChange(datastore, fields)) return;
    const { status = datastore.status, statusReason: reason } = fields;
    await run.write(async () => {
      await this.datastores.update(datastore.id, fields);
      this.db.afterCommit(() => Object.assign(datastore, fields));
      if (status === datastore.status || status === 'CREATING' || status === 'STARTING') return;
      await this.recordEvent(datastore, status.toLowerCase(), {
        previous_status: datastore.status,
        reason: reason ?? undefined,
      });
    });
  }

  recordEvent(datastore: Datastore, what: string, metadata: object = {}): Promise<void> {
    return this.history.event(`${datastore.kind}.${what}`, datastore, {
      name: datastore.name,
      ...metadata,
    });
  }

  /** Call this in a transaction, once the member's infrastructure is gone. */
  async dropMember(datastore: Datastore): Promise<void> {
    await this.datastores.delete(datastore.id);
    await this.ledger.recordDeleted(datastore.id);
    await this.recordEvent(datastore, 'deleted');
  }

  /** The outcome that drops the rows of the set, and of the members that it still has. */
  dropSet({ set, members }: ReplicaSetRows, dropOtherRows?: () => Promise<unknown>): Outcome {
    return gone(async () => {
      await dropOtherRows?.();
      for (const datastore of members) await this.dropMember(datastore);
      await this.releaseRestoreSource(set);
      await this.sets.delete(set.id);
    });
  }

  /** Call this in a transaction. A snapshot that was taken only for a clone is then deleted. */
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

  private async withMembers(set: ReplicaSet | null): Promise<ReplicaSetRows | undefined> {
    if (!set) return undefined;
    const members = await this.datastores.find({
      where: { setId: set.id },
      order: { position: 'ASC' },
    });
    return rowsOf(set, members);
  }
}
