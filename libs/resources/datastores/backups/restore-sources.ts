import { Injectable } from '@nestjs/common';
import { Database, DAY_MS } from '#platform';
import { SnapshotRecords } from '#resources/snapshots';
import type { Snapshot, SnapshotOrder } from '#resources/snapshots';
import { ManagedVolumes } from '#resources/volumes';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';

/** The snapshots that archived WAL is kept for, oldest first. Those being taken count. */
export const basesOf = (set: ReplicaSet, snapshots: Snapshot[], nowMs: number): Snapshot[] =>
  snapshots.filter(
    ({ status, source, createdAt }) =>
      source?.archiveGeneration !== undefined &&
      (status === 'AVAILABLE' || status === 'CREATING') &&
      nowMs - createdAt.getTime() < set.retentionDays * DAY_MS,
  );

export const archivesWal = ({ engine, tier }: ReplicaSet): boolean =>
  engine === 'postgres' && tier === 'dedicated';

/** Takes the snapshots that new databases are made from, and knows which are being read. */
@Injectable()
export class RestoreSources {
  constructor(
    private readonly db: Database,
    private readonly snapshots: SnapshotRecords,
    private readonly volumes: ManagedVolumes,
  ) {}

  async takeSnapshot(
    { datastore, set }: DatastoreWithSet,
    more: Pick<SnapshotOrder, 'description' | 'expiresAt'>,
  ) {
    const { kind, engine, version, tier, databaseName, kmsKeyId, maxMemoryMb } = set;
    const volume = await this.volumes.heldBy(datastore.id);
    const archiveGeneration = archivesWal(set) ? set.archiveGeneration : undefined;
    return this.snapshots.begin(datastore, {
      ...more,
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

  /** The latest time that a restore under way needs its archived WAL for, if any does. */
  async neededThrough({ id }: ReplicaSet): Promise<Date | undefined> {
    const times = (await this.readersOf(id)).flatMap(({ time }) => (time ? Date.parse(time) : []));
    return times.length > 0 ? new Date(Math.max(...times)) : undefined;
  }

  /** Whether a clone or a restore under way needs more of it than a finished snapshot. */
  async isReadFrom({ id }: ReplicaSet): Promise<boolean> {
    return (await this.readersOf(id)).some(({ time, status }) => time ?? status === 'CREATING');
  }

  private readersOf(setId: string) {
    return this.db.query<{ time: string | null; status: string }>(
      `SELECT restore_source->>'restoreTime' AS time, snapshots.status
       FROM replica_sets JOIN snapshots ON snapshots.id = (restore_source->>'snapshotId')::uuid
       WHERE restore_source IS NOT NULL AND restore_source->>'failure' IS NULL AND source_id = $1`,
      [setId],
    );
  }
}
