import { Injectable } from '@nestjs/common';
import { CONTROL_DATABASE_RESTORED, Database, Handles } from '#platform';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { StoragePools } from './storage-pools.js';
import { VolumeKeys } from './volume-keys.js';
import { NO_DISK, VOLUME, Volume } from './volume.entity.js';

@Injectable()
export class VolumeMoves {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly placements: Placements,
    private readonly pools: StoragePools,
    private readonly keys: VolumeKeys,
  ) {}

  /** Any volume may since have been written to, or have gone back to a host that it had left. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async pinAll(): Promise<void> {
    await this.db.query(`UPDATE volumes SET has_been_used = true, former_host_ids = '{}'`);
  }

  /** It is made anew there, empty. So this is only for one that holds nothing, or only a copy. */
  async remakeOn(hostId: string, volume: Volume): Promise<void> {
    if (hostId === volume.hostId) return;
    await this.keys.assertUsable({ ...volume, hostId });
    await this.pools.assertRoom(hostId, volume.sizeGb);
    await this.db.unscoped(Volume).update(volume.id, {
      ...NO_DISK,
      hostId,
      isOnline: false,
      hasFailed: false,
      statusReason: null,
      formerHostIds: [...volume.formerHostIds, volume.hostId].filter((id) => id !== hostId),
    });
    await this.placements.put({ ...volume, kind: 'volume' }, hostId);
    await this.ledger.request(VOLUME, volume);
  }
}
