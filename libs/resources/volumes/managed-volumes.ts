import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, Database } from '#platform';
import type { Hook } from '#platform';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { deletionOf, Dependencies, nextGenerationOf } from '#resources/model';
import { StoragePools } from './storage-pools.js';
import { VolumeKeys } from './volume-keys.js';
import { VolumeMover } from './volume-mover.js';
import { VOLUME, Volume } from './volume.entity.js';
import { VolumesStore } from './volumes.store.js';

/** A survey has found a managed volume's use to have changed. Handlers run in a fenced transaction. */
export const MANAGED_VOLUME_MEASURED: Hook<[holderId: string, usedBytes: number | null]> = {
  name: 'managed volume measured',
};

interface NewManagedVolume {
  /** The id that `prepare` gave. */
  id: string;
  name: string;
  sizeGb: number;
  hostId: string;
  holderId: string;
  kmsKeyId: string | null;
}

/**
 * The volumes of databases and caches. A tenant sees them, and changes them only through the
 * database.
 */
@Injectable()
export class ManagedVolumes {
  constructor(
    private readonly db: Database,
    private readonly store: VolumesStore,
    private readonly ledger: Ledger,
    private readonly pools: StoragePools,
    private readonly keys: VolumeKeys,
    private readonly mover: VolumeMover,
    private readonly placements: Placements,
    private readonly dependencies: Dependencies,
  ) {}

  /**
   * Resolves to a new volume's id. This creates the volume's data key, so call it before any lock
   * that other tenants need.
   */
  async prepare(kmsKeyId: string | null = null): Promise<string> {
    const id = randomUUID();
    await this.keys.create({ id, tenantId: currentActor().tenantId, kmsKeyId });
    return id;
  }

  /** The caller has checked the quota. */
  async create({
    id,
    name,
    sizeGb,
    hostId,
    holderId,
    kmsKeyId,
  }: NewManagedVolume): Promise<Volume> {
    await this.keys.assertUsable({ hostId, kmsKeyId });
    await this.pools.assertFreeSpace(hostId, sizeGb);
    const volume = await this.db.owned(Volume, 'volume').insert({
      id,
      name,
      sizeGb,
      hostId,
      holderId,
      kmsKeyId,
      isManaged: true,
      attachment: 'attached',
    });
    await this.placements.assign({ ...volume, kind: 'volume' }, hostId);
    await this.dependencies.add(holderId, 'volumes', id);
    await this.ledger.request(VOLUME, volume);
    return volume;
  }

  unfitFor(...disk: Parameters<StoragePools['unfitFor']>): Promise<Map<string, string>> {
    return this.pools.unfitFor(...disk);
  }

  /** Recreates the volume empty on another host. Its data is discarded. */
  async recreateOn(hostId: string, holderId: string): Promise<void> {
    const volume = await this.store.lockManagedBy(holderId);
    await this.mover.recreateOn(hostId, volume);
  }

  heldBy(holderId: string): Promise<Volume | null> {
    return this.store.findManagedBy(holderId);
  }

  /**
   * The caller has checked the quota. The holder's container must be stopped while `needsRelease`
   * is true.
   */
  async grow(holderId: string, sizeGb: number): Promise<void> {
    const volume = await this.store.getManagedBy(holderId);
    if (sizeGb <= volume.sizeGb) return;
    await this.pools.assertFreeSpace(volume.hostId, sizeGb - volume.sizeGb);
    await this.store.update(volume.id, { sizeGb, ...nextGenerationOf(volume) });
    await this.ledger.request(VOLUME, volume);
  }

  /** For the holder's reconciler, once no container mounts the volume. */
  async discard(volume: Volume): Promise<void> {
    await this.store.update(volume.id, deletionOf(volume));
    await this.ledger.request(VOLUME, volume);
  }
}
