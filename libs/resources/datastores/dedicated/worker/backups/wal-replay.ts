import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import type { Backup } from '#drivers';
import { BlobStore, DamagedBlob, Database, DataKeys } from '#platform';
import { Ledger } from '#reconcile';
import { Snapshot } from '#resources/snapshots';
import { WalBatch } from '../../../backups/wal-batch.entity.js';
import { BACKUPS, ReplicaSet } from '../../../replica-set.entity.js';

/** A `DamagedBlob` would mark the snapshot as damaged, so damage to the WAL gets another error. */
async function* reportingWalDamage(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (cause) {
    if (!(cause instanceof DamagedBlob)) throw cause;
    throw new Error(`The archived WAL is damaged: ${cause.message}.`, { cause });
  }
}

/** Reads archived WAL for a point-in-time restore. */
@Injectable()
export class WalReplay {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly blobs: BlobStore,
    private readonly keys: DataKeys,
  ) {}

  /** The WAL to replay on `base` to reach `time`. `unavailable` means that it will never exist. */
  async upTo(
    base: Snapshot,
    time: Date,
  ): Promise<Backup['replay'] | 'notArchivedYet' | 'unavailable'> {
    const set =
      base.sourceId && (await this.db.unscoped(ReplicaSet).findOneBy({ id: base.sourceId }));
    if (!set) return 'unavailable';

    const archived = await this.db.unscoped(WalBatch).find({
      where: {
        setId: set.id,
        archiveGeneration: base.source?.archiveGeneration,
        createdAt: MoreThanOrEqual(base.createdAt),
      },
      order: { position: 'ASC' },
    });
    const lastIndex = archived.findIndex(({ through }) => through && through >= time);
    if (lastIndex < 0) {
      if (set.archiveGeneration !== base.source?.archiveGeneration) return 'unavailable';
      await this.ledger.nudge(BACKUPS.name, [set.id], true);
      return 'notArchivedYet';
    }

    const key = await this.keys.of(set);
    const batches = archived.slice(0, lastIndex + 1).map(({ blob, contentBytes }) => ({
      sizeBytes: contentBytes,
      chunks: reportingWalDamage(key.decrypt(this.blobs.read(blob))),
    }));
    return { time, batches };
  }
}
