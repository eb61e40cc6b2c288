import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, BYTES_PER_MB, Database, Handles } from '#platform';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered, MeteredRow } from '#resources/model';
import { DATASTORE } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';

type Size = 'instanceType' | 'cpus' | 'memoryMb' | 'storageGb' | 'usedBytes';
type Row = MeteredRow & Pick<ReplicaSet, Size | 'hostId'> & { type: string };

/** A dedicated server's disk is a volume, which is metered as a part of it. */
function meteredOf(row: Row): Metered {
  const { hostId, instanceType, cpus, memoryMb, storageGb, usedBytes, ...datastore } = row;
  if (hostId) {
    return {
      ...datastore,
      container: { hostId, kind: `${DATASTORE.name}.server`, id: datastore.id },
      reservation: { instanceType, cpus, memoryBytes: memoryMb * BYTES_PER_MB },
    };
  }
  const storageBytes = storageGb * BYTES_PER_GB + memoryMb * BYTES_PER_MB;
  return { ...datastore, storageBytes, diskBytes: usedBytes ?? undefined };
}

@Injectable()
export class DatastoreMeteringStore {
  constructor(private readonly db: Database) {}

  @Handles(METERED)
  async all(): Promise<Metered[]> {
    const rows = await this.db.prepared.query<Row>(
      `SELECT ${METERED_COLUMNS}, own.kind AS type, own.host_id AS "hostId", cpus,
         instance_type AS "instanceType", memory_mb AS "memoryMb", storage_gb AS "storageGb",
         used_bytes AS "usedBytes"
       FROM datastores own JOIN replica_sets ON replica_sets.id = set_id WHERE NOT awaits_capacity`,
    );
    return rows.map(meteredOf);
  }
}
