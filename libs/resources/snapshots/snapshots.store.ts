import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database } from '#platform';
import { Snapshot } from './snapshot.entity.js';
import type { ContentDigests } from './snapshot.entity.js';

/** Reads and writes snapshots of any tenant, by the id of a snapshot or of its source. */
@Injectable()
export class SnapshotsStore {
  constructor(private readonly db: Database) {}

  private get snapshots() {
    return this.db.unscoped(Snapshot);
  }

  find(id: string): Promise<Snapshot | null> {
    return this.snapshots.findOneBy({ id });
  }

  async digestsOf(id: string): Promise<ContentDigests | undefined> {
    const row = await this.snapshots.findOne({
      where: { id },
      select: { id: true, digests: true },
    });
    return row?.digests ?? undefined;
  }

  ofSource(sourceId: string): Promise<Snapshot[]> {
    return this.snapshots.find({
      where: { sourceId, deletedAt: IsNull() },
      order: { position: 'ASC' },
    });
  }

  ofVolume(volumeId: string): Promise<Snapshot[]> {
    return this.snapshots.find({
      where: { volumeId, deletedAt: IsNull() },
      order: { position: 'ASC' },
    });
  }

  /** False if the snapshot is gone. */
  async update(id: string, fields: Partial<Snapshot>): Promise<boolean> {
    return Boolean((await this.snapshots.update(id, fields)).affected);
  }

  /** False if the snapshot was not available. */
  async markFailed(id: string, statusReason: string): Promise<boolean> {
    const where = { id, status: 'AVAILABLE' as const, deletedAt: IsNull() };
    return Boolean(
      (await this.snapshots.update(where, { status: 'ERROR', statusReason })).affected,
    );
  }
}
