import { Injectable } from '@nestjs/common';
import { Database, DataKeys } from '#platform';
import { Ledger, storable } from '#reconcile';
import { History } from '#resources/history';
import { workOn } from '#resources/hosts';
import { STORAGE } from './storage-pool.entity.js';
import { IS_WANTED, VOLUME, Volume } from './volume.entity.js';

/** What other work may read and record of a volume. The writes belong in a fenced transaction. */
@Injectable()
export class VolumeRecords {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly history: History,
  ) {}

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  find(id: string): Promise<Volume | null> {
    return this.volumes.findOneBy({ id });
  }

  /**
   * As the drivers know it, with its key if it has one. `Disks.open` unlocks it with that.
   * Rejects with an `Outage` while its key provider is away.
   */
  async diskOf(volume: Volume) {
    const key = volume.kmsKeyId ? await this.dataKeys.of(volume) : undefined;
    return { id: volume.id, isLoop: volume.isSizeEnforced, key };
  }

  /** Has its disk mounted, thawed and checked again. */
  async doubt(id: string): Promise<void> {
    await this.revise(id, { isOnline: false });
  }

  async explain(id: string, reason: string): Promise<void> {
    await this.volumes.update({ id, ...IS_WANTED }, { statusReason: reason });
  }

  async markFilled(volume: Volume): Promise<void> {
    const filled = { awaitsData: false, statusReason: null };
    const { affected } = await this.volumes.update({ id: volume.id, ...IS_WANTED }, filled);
    if (!affected) return;
    await this.history.event('volume.available', volume, { name: volume.name });
    await this.ledger.requestAll(workOn({ id: volume.hostId }, STORAGE));
  }

  /** For one that has never held a tenant's data. Its disk is removed, and its row says why. */
  async abandon(volume: Volume, why: string): Promise<void> {
    const reason = storable(why);
    const fields = { wanted: 'abandoned', hasFailed: true, statusReason: reason } as const;
    if (await this.revise(volume.id, fields)) {
      await this.history.event('volume.error', volume, { name: volume.name, reason });
    }
  }

  private async revise(id: string, fields: Partial<Volume>): Promise<boolean> {
    const { affected } = await this.volumes.update({ id, ...IS_WANTED }, fields);
    if (affected) await this.ledger.request(VOLUME, await this.volumes.findOneByOrFail({ id }));
    return Boolean(affected);
  }
}
