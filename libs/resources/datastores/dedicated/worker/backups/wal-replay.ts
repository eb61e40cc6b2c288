import { Injectable } from '@nestjs/common';
import { MoreThanOrEqual } from 'typeorm';
import type { Backup } from '#drivers';
import { BlobStore, DamagedBlob, Database, DataKeys } from '#platform';
import { Ledger } from '#reconcile';
import { Snapshot } from '#resources/snapshots';
import { WalBatch } from '../../../backups/wal-batch.entity.js';
import { BACKUPS, ReplicaSet } from '../../../replica-set.entity.js';
import { BackupsStore } from '../../../backups/backups.store.js';
import { reachesOf, sharedPosition } from '../../../backups/log-history.js';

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
    private readonly backups: BackupsStore,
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
    const last = archived[lastIndex];
    const [reach] = reachesOf(set, [base], await this.backups.branchesOf(set));
    if (!last || !reach?.to || reach.to < time) {
      if (!reach?.isOpen) return 'unavailable';
      await this.ledger.nudge(BACKUPS.name, [set.id], true);
      return 'notArchivedYet';
    }

    // The history is that of the primary which archived `time`.
    const key = await this.keys.of(set);
    const batches = archived.slice(0, lastIndex + 1).map((batch) => ({
      sizeBytes: batch.contentBytes,
      chunks: reportingWalDamage(key.decrypt(this.blobs.read(batch.blob))),
      end: Math.min(batch.endPosition ?? Infinity, sharedPosition(set, batch.branch, last.branch)),
      through: batch.through,
    }));
    return { time, after: base.source?.logEnd?.position ?? 0, batches };
  }
}
