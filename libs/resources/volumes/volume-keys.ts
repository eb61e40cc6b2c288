import { Injectable } from '@nestjs/common';
import { DataKeys, invalidField } from '#platform';
import { StoragePoolsStore } from './storage-pools.store.js';
import type { Volume } from './volume.entity.js';

export const CANNOT_ENCRYPT =
  "the host cannot encrypt volumes. An operator finds why in a worker's log";

/** Gives a new volume that names a key provider a data key of its own. */
@Injectable()
export class VolumeKeys {
  constructor(
    private readonly pools: StoragePoolsStore,
    private readonly dataKeys: DataKeys,
  ) {}

  /** Call this in the transaction that inserts the volume. */
  async create(volume: Pick<Volume, 'id' | 'tenantId' | 'kmsKeyId'>): Promise<void> {
    if (volume.kmsKeyId) await this.dataKeys.create(volume, volume.kmsKeyId);
  }

  /** A host whose encryption has not been tested passes, and the volume's reconciler finds out. */
  async assertUsable({ hostId, kmsKeyId }: Pick<Volume, 'hostId' | 'kmsKeyId'>): Promise<void> {
    if (kmsKeyId && (await this.pools.isUnableToEncrypt(hostId))) {
      throw invalidField('kms_key_id', `cannot be used, since ${CANNOT_ENCRYPT}`);
    }
  }
}
