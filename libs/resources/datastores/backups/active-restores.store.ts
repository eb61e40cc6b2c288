import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Snapshot, SnapshotCatalog } from '#resources/snapshots';
import { ReplicaSet } from '../replica-set.entity.js';

interface ActiveRestore {
  snapshot: Snapshot;
  /** Null unless archived WAL is to be replayed on the snapshot. */
  restoreTime: string | null;
}

/** Finds the restores and clones that are under way, and that read a replica set's backups. */
@Injectable()
export class ActiveRestoresStore {
  constructor(
    private readonly db: Database,
    private readonly snapshots: SnapshotCatalog,
  ) {}

  /** The latest time for which a restore needs the set's archived WAL, if any restore does. */
  async latestRestoreTime(source: ReplicaSet): Promise<Date | undefined> {
    const restores = await this.readingFrom(source);
    const times = restores.flatMap(({ restoreTime }) =>
      restoreTime ? Date.parse(restoreTime) : [],
    );
    return times.length > 0 ? new Date(Math.max(...times)) : undefined;
  }

  /** Whether a restore needs the set itself: for its WAL, or for a snapshot that is being taken. */
  async isReadFrom(source: ReplicaSet): Promise<boolean> {
    const restores = await this.readingFrom(source);
    return restores.some(
      ({ restoreTime, snapshot }) => restoreTime !== null || snapshot.status === 'CREATING',
    );
  }

  /** Only a snapshot's own tenant can restore it. */
  private async readingFrom({ id, tenantId }: ReplicaSet): Promise<ActiveRestore[]> {
    const rows = await this.db.query<{ snapshotId: string; restoreTime: string | null }>(
      `SELECT restore_source->>'snapshotId' AS "snapshotId", restore_source->>'restoreTime' AS "restoreTime"
       FROM replica_sets
       WHERE restore_source IS NOT NULL AND restore_source->>'failure' IS NULL AND tenant_id = $1`,
      [tenantId],
    );
    const restores: ActiveRestore[] = [];
    for (const { snapshotId, restoreTime } of rows) {
      const snapshot = await this.snapshots.find(snapshotId);
      if (snapshot?.sourceId === id) restores.push({ snapshot, restoreTime });
    }
    return restores;
  }
}
