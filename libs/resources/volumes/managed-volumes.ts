import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { currentActor, Database, FOR_NO_KEY_UPDATE } from '#platform';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { deletionOf, Dependencies, nextGenerationOf } from '#resources/model';
import { StoragePools } from './storage-pools.js';
import { VolumeKeys } from './volume-keys.js';
import { VolumeMoves } from './volume-moves.js';
import { VOLUME, Volume } from './volume.entity.js';

interface Order {
  /** From `prepare`. */
  id: string;
  name: string;
  sizeGb: number;
  hostId: string;
  holderId: string;
  kmsKeyId: string | null;
}

/** Volumes that live and die with a database. A tenant sees them, and changes only the database. */
@Injectable()
export class ManagedVolumes {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pools: StoragePools,
    private readonly keys: VolumeKeys,
    private readonly moves: VolumeMoves,
    private readonly placements: Placements,
    private readonly dependencies: Dependencies,
  ) {}

  private get volumes() {
    return this.db.unscoped(Volume);
  }

  /** Makes its key, so call it before any lock that other tenants need. Resolves to its id. */
  async prepare(kmsKeyId: string | null = null): Promise<string> {
    const id = randomUUID();
    await this.keys.provide({ id, tenantId: currentActor().tenantId, kmsKeyId });
    return id;
  }

  /** The caller has checked the quota. */
  async create({ id, name, sizeGb, hostId, holderId, kmsKeyId }: Order): Promise<Volume> {
    await this.keys.assertUsable({ hostId, kmsKeyId });
    await this.pools.assertRoom(hostId, sizeGb);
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
    await this.placements.put({ ...volume, kind: 'volume' }, hostId);
    await this.dependencies.add(holderId, 'volumes', id);
    await this.ledger.request(VOLUME, volume);
    return volume;
  }

  unfitFor(...disk: Parameters<StoragePools['unfitFor']>): Promise<Map<string, string>> {
    return this.pools.unfitFor(...disk);
  }

  /** What it holds is thrown away. */
  async remakeOn(hostId: string, holderId: string): Promise<void> {
    const volume = await this.volumes.findOneOrFail({
      where: { holderId },
      lock: FOR_NO_KEY_UPDATE,
    });
    await this.moves.remakeOn(hostId, volume);
  }

  heldBy(holderId: string): Promise<Volume | null> {
    return this.volumes.findOneBy({ holderId });
  }

  /** The caller has checked the quota. Its worker must let go while `needsRelease` is true. */
  async grow(holderId: string, sizeGb: number): Promise<void> {
    const volume = await this.volumes.findOneByOrFail({ holderId });
    if (sizeGb <= volume.sizeGb) return;
    await this.pools.assertRoom(volume.hostId, sizeGb - volume.sizeGb);
    await this.volumes.update(volume.id, { sizeGb, ...nextGenerationOf(volume) });
    await this.ledger.request(VOLUME, volume);
  }

  /** For the holder's worker, once no container has it. */
  async discard(volume: Volume): Promise<void> {
    await this.volumes.update(volume.id, deletionOf(volume));
    await this.ledger.request(VOLUME, volume);
  }
}
