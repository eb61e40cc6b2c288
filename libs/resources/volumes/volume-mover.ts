import { Injectable } from '@nestjs/common';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { StoragePools } from './storage-pools.js';
import { VolumeKeys } from './volume-keys.js';
import { NO_DISK, VOLUME, Volume } from './volume.entity.js';
import { VolumesStore } from './volumes.store.js';

/** Moves volumes that hold no data of their own to another host. */
@Injectable()
export class VolumeMover {
  constructor(
    private readonly store: VolumesStore,
    private readonly ledger: Ledger,
    private readonly placements: Placements,
    private readonly pools: StoragePools,
    private readonly keys: VolumeKeys,
  ) {}

  /** The volume is recreated empty, so this is only for a volume that holds nothing, or only a copy. */
  async recreateOn(hostId: string, volume: Volume): Promise<void> {
    if (hostId === volume.hostId) return;
    await this.keys.assertUsable({ ...volume, hostId });
    await this.pools.assertFreeSpace(hostId, volume.sizeGb);
    await this.store.update(volume.id, {
      ...NO_DISK,
      hostId,
      isOnline: false,
      hasFailed: false,
      statusReason: null,
      formerHostIds: [...volume.formerHostIds, volume.hostId].filter((id) => id !== hostId),
    });
    await this.placements.assign({ ...volume, kind: 'volume' }, hostId);
    await this.ledger.request(VOLUME, volume);
  }
}
