import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database, Handles } from '#platform';
import { KnownHosts } from '#resources/hosts';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered, MeteredRow } from '#resources/model';
import type { Volume } from '../volume.entity.js';

type Row = MeteredRow & Pick<Volume, 'hostId' | 'sizeGb' | 'usedBytes' | 'isManaged' | 'holderId'>;

@Injectable()
export class VolumeMeteringStore {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
  ) {}

  @Handles(METERED)
  async all(): Promise<Metered[]> {
    const volumes = await this.db.prepared.query<Row>(
      `SELECT ${METERED_COLUMNS}, host_id AS "hostId", size_gb AS "sizeGb", used_bytes AS "usedBytes",
         is_managed AS "isManaged", holder_id AS "holderId"
       FROM volumes own WHERE wanted = 'present'`,
    );
    const surveyed = new Set(this.hosts.available.map(({ id }) => id));
    return volumes.map(({ hostId, sizeGb, usedBytes, isManaged, holderId, ...volume }) => ({
      ...volume,
      ...(isManaged && holderId ? { partOf: holderId } : { type: 'volume' }),
      storageBytes: sizeGb * BYTES_PER_GB,
      diskBytes: surveyed.has(hostId) ? (usedBytes ?? undefined) : undefined,
    }));
  }
}
