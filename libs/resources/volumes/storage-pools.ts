import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { StoragePoolsStore } from './storage-pools.store.js';
import type { Volume } from './volume.entity.js';

/** Decides whether a host has the space for a volume. */
@Injectable()
export class StoragePools {
  constructor(
    private readonly db: Database,
    private readonly store: StoragePoolsStore,
  ) {}

  /**
   * The hosts that cannot hold such a disk, in the form of `PlacementConstraints.unfit`.
   * @param currentHostId has the disk already, and so is not checked.
   */
  async unfitFor(
    { sizeGb, kmsKeyId }: Pick<Volume, 'sizeGb' | 'kmsKeyId'>,
    currentHostId?: string,
  ) {
    const unfit = new Map<string, string>();
    const pools = await this.store.freeSpaceOfAll();
    // With one host there is no choice to make, and `assertFreeSpace` gives a more exact refusal.
    if (pools.length <= 1) return unfit;
    for (const { hostId, canEncrypt, freeGb } of pools) {
      if (hostId === currentHostId) continue;
      if (kmsKeyId && canEncrypt === false) unfit.set(hostId, 'cannot encrypt volumes');
      else if (sizeGb > freeGb) unfit.set(hostId, `lacks ${sizeGb} GB of free space`);
    }
    return unfit;
  }

  /** The row that reserves the space must be written in this transaction. A worker checks again. */
  async assertFreeSpace(hostId: string, moreGb: number): Promise<void> {
    await this.db.lockOne('hostStorage', hostId);
    const freeGb = await this.store.freeGbOn(hostId);
    if (freeGb === undefined || moreGb <= freeGb) return;
    const free = Math.max(freeGb, 0);
    throw new ApiError(
      'RESOURCE_LIMIT_EXCEEDED',
      `The host has ${free} GB of free space for volumes, and this needs ${moreGb} GB.`,
      { free_gb: free, requested: moreGb },
    );
  }
}
