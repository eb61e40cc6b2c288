import { Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_GB, Database } from '#platform';
import type { StoragePool } from './storage-pool.entity.js';
import type { Volume } from './volume.entity.js';

type Room = Pick<StoragePool, 'hostId' | 'canEncrypt'> & { spareGb: number };

/** A sparse file takes nothing at first, so each volume is counted at its full size. */
const ROOMS = `
  SELECT host_id AS "hostId", can_encrypt AS "canEncrypt", (room_bytes / ${BYTES_PER_GB} - (
    SELECT coalesce(sum(size_gb), 0) FROM storage_promises
    WHERE host_id = pool.host_id))::integer AS "spareGb"
  FROM storage_pools pool`;

@Injectable()
export class StoragePools {
  constructor(private readonly db: Database) {}

  /** The GB not yet promised to a volume. Undefined until the host has been surveyed. */
  async spareGb(hostId: string): Promise<number | undefined> {
    const [room] = await this.db.query<Room>(`${ROOMS} WHERE host_id = $1`, [hostId]);
    return room?.spareGb;
  }

  /** The hosts that cannot hold such a disk, as `Placements` takes them. @param besides has it already. */
  async unfitFor({ sizeGb, kmsKeyId }: Pick<Volume, 'sizeGb' | 'kmsKeyId'>, besides?: string) {
    const unfit = new Map<string, string>();
    const rooms = await this.db.query<Room>(ROOMS);
    // With one host there is no choice to make, and its refusal says more.
    for (const { hostId, canEncrypt, spareGb } of rooms.length > 1 ? rooms : []) {
      if (hostId === besides) continue;
      if (kmsKeyId && canEncrypt === false) unfit.set(hostId, 'cannot encrypt volumes');
      else if (sizeGb > spareGb) unfit.set(hostId, `lacks ${sizeGb} GB of free space`);
    }
    return unfit;
  }

  /** Replaces a host's promises with one that is summed afresh. Only its survey may call this. */
  async recount(hostId: string): Promise<void> {
    await this.db.query(
      `WITH outdated AS (DELETE FROM storage_promises WHERE host_id = $1)
       INSERT INTO storage_promises (host_id, size_gb)
       SELECT $1, sum(size_gb) FROM volumes WHERE host_id = $1 AND wanted <> 'abandoned'
       HAVING count(*) > 0`,
      [hostId],
    );
  }

  /** The row that takes it must be written in this transaction. A worker checks again. */
  async assertRoom(hostId: string, moreGb: number): Promise<void> {
    await this.db.lockOne('hostStorage', hostId);
    const spareGb = await this.spareGb(hostId);
    if (spareGb === undefined || moreGb <= spareGb) return;
    const free = Math.max(spareGb, 0);
    throw new ApiError(
      'RESOURCE_LIMIT_EXCEEDED',
      `The host has ${free} GB of free space for volumes, and this needs ${moreGb} GB.`,
      { free_gb: free, requested: moreGb },
    );
  }
}
