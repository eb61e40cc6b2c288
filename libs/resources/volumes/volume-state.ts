import { Injectable } from '@nestjs/common';
import { DataKeys } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import { History } from '#resources/history';
import { workOn } from '#resources/hosts';
import { STORAGE } from './storage-pool.entity.js';
import { VOLUME, Volume } from './volume.entity.js';
import { VolumesStore } from './volumes.store.js';

/**
 * Lets any reconciler read a volume and record its state. The writes belong in a fenced
 * transaction.
 */
@Injectable()
export class VolumeState {
  constructor(
    private readonly store: VolumesStore,
    private readonly ledger: Ledger,
    private readonly dataKeys: DataKeys,
    private readonly history: History,
  ) {}

  find(id: string): Promise<Volume | null> {
    return this.store.find(id);
  }

  /**
   * The volume as the drivers take it, with the data key that `Disks.open` unlocks it with, if it
   * has one. Rejects with an `Outage` while the key provider is unreachable.
   */
  async diskOf(volume: Volume) {
    const key = volume.kmsKeyId ? await this.dataKeys.of(volume) : undefined;
    return { id: volume.id, isLoop: volume.isSizeEnforced, key };
  }

  /** Has the volume's reconciler mount, thaw and check its disk again. */
  async requestRecheck(id: string): Promise<void> {
    await this.updateAndRequest(id, { isOnline: false });
  }

  async setStatusReason(id: string, reason: string): Promise<void> {
    await this.store.updateIfWanted(id, { statusReason: reason });
  }

  async markFilled(volume: Volume): Promise<void> {
    const filled = { awaitsData: false, statusReason: null };
    if (!(await this.store.updateIfWanted(volume.id, filled))) return;
    await this.history.event('volume.available', volume, { name: volume.name });
    await this.ledger.requestAll(workOn({ id: volume.hostId }, STORAGE));
  }

  /** For a volume that has never held a tenant's data. Its disk is removed, and its row says why. */
  async abandon(volume: Volume, why: string): Promise<void> {
    const reason = sanitizeReason(why);
    const fields = { wanted: 'abandoned', hasFailed: true, statusReason: reason } as const;
    if (await this.updateAndRequest(volume.id, fields)) {
      await this.history.event('volume.error', volume, { name: volume.name, reason });
    }
  }

  private async updateAndRequest(id: string, fields: Partial<Volume>): Promise<boolean> {
    const isUpdated = await this.store.updateIfWanted(id, fields);
    if (isUpdated) await this.ledger.request(VOLUME, await this.store.get(id));
    return isUpdated;
  }
}
