import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database } from '#platform';
import { StoragePool } from './storage-pool.entity.js';

interface FreeSpace extends Pick<StoragePool, 'hostId' | 'canEncrypt'> {
  /** Negative if more is reserved than the host has. */
  freeGb: number;
}

/** A sparse file takes no space at first, so each volume is counted at its full size. */
const FREE_SPACE = `
  SELECT host_id AS "hostId", can_encrypt AS "canEncrypt", (capacity_bytes / ${BYTES_PER_GB} - (
    SELECT coalesce(sum(size_gb), 0) FROM storage_reservations
    WHERE host_id = pool.host_id))::integer AS "freeGb"
  FROM storage_pools pool`;

@Injectable()
export class StoragePoolsStore {
  constructor(private readonly db: Database) {}

  /** The GB that no volume has reserved. Undefined until the host has been surveyed. */
  async freeGbOn(hostId: string): Promise<number | undefined> {
    const [pool] = await this.db.query<FreeSpace>(`${FREE_SPACE} WHERE host_id = $1`, [hostId]);
    return pool?.freeGb;
  }

  freeSpaceOfAll(): Promise<FreeSpace[]> {
    return this.db.query<FreeSpace>(FREE_SPACE);
  }

  /** False for a host whose encryption has not been tested yet. */
  isUnableToEncrypt(hostId: string): Promise<boolean> {
    return this.db.unscoped(StoragePool).existsBy({ hostId, canEncrypt: false });
  }

  /** Replaces a host's reservations with one that is summed afresh. Only the host's survey may call this. */
  async recount(hostId: string): Promise<void> {
    await this.db.query(
      `WITH outdated AS (DELETE FROM storage_reservations WHERE host_id = $1)
       INSERT INTO storage_reservations (host_id, size_gb)
       SELECT $1, sum(size_gb) FROM volumes WHERE host_id = $1 AND wanted <> 'abandoned'
       HAVING count(*) > 0`,
      [hostId],
    );
  }
}
