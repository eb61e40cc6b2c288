import { Injectable } from '@nestjs/common';
import { ENGINES } from '#engines';
import { DAY_MS } from '#platform';
import { SnapshotCatalog } from '#resources/snapshots';
import type { Snapshot, NewSnapshot } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import { datastoreError } from '../datastore-errors.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';

/** The snapshots that archived WAL is kept for, oldest first. Unfinished ones are among them. */
export const baseSnapshotsOf = (
  set: ReplicaSet,
  snapshots: Snapshot[],
  nowMs: number,
): Snapshot[] =>
  snapshots.filter(
    ({ status, source, createdAt }) =>
      source?.archiveGeneration !== undefined &&
      (status === 'AVAILABLE' || status === 'CREATING') &&
      Number(createdAt) > Number(set.logPrunedThrough) &&
      nowMs - createdAt.getTime() < set.retentionDays * DAY_MS,
  );

export const archivesWal = ({ engine, tier }: ReplicaSet): boolean =>
  ENGINES[engine].hasPointInTimeRestore && tier === 'dedicated';

/** Starts a snapshot of a database or a cache, for a request or for a worker. */
@Injectable()
export class DatastoreSnapshots {
  constructor(
    private readonly snapshots: SnapshotCatalog,
    private readonly volumes: ManagedVolumes,
  ) {}

  async take(
    { datastore, set }: DatastoreWithSet,
    fields: Pick<NewSnapshot, 'description' | 'expiresAt'>,
  ) {
    const { kind, engine, version, tier, databaseName, kmsKeyId, maxMemoryMb } = set;
    if (tier === 'hosted') {
      const why = 'is hosted, and so has no snapshots or clones here. Copy it with pg_dump.';
      throw datastoreError('INVALID_INPUT', { datastore, set }, why);
    }
    const volume = await this.volumes.heldBy(datastore.id);
    const archiveGeneration = archivesWal(set) ? set.archiveGeneration : undefined;
    return this.snapshots.create(datastore, {
      ...fields,
      volumeId: volume?.id,
      volumeName: volume?.name,
      sizeGb: set.storageGb,
      kmsKeyId,
      sourceId: set.id,
      source: {
        kind,
        id: datastore.id,
        name: datastore.name,
        engine,
        version,
        tier,
        databaseName,
        archiveGeneration,
        maxMemoryMb,
      },
    });
  }
}
