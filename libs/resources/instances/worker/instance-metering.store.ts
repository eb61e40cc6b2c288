import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { DiskUse } from '#resources/limits';
import { METERED, METERED_COLUMNS } from '#resources/model';
import type { Metered, MeteredRow, Reservation } from '#resources/model';
import { InstanceDependents } from '../instance-dependents.js';
import { INSTANCE } from '../instance.entity.js';

type Row = MeteredRow & Reservation & { hostId: string };

@Injectable()
export class InstanceMeteringStore {
  constructor(
    private readonly db: Database,
    private readonly dependents: InstanceDependents,
    private readonly diskUse: DiskUse,
  ) {}

  /** An instance that could not be launched, or that waits for a host, has reserved nothing. */
  @Handles(METERED)
  async all(): Promise<Metered[]> {
    const instances = await this.db.prepared.query<Row>(
      `SELECT ${METERED_COLUMNS}, host_id AS "hostId", instance_type AS "instanceType", cpus,
         memory_bytes AS "memoryBytes"
       FROM instances own WHERE wanted <> 'abandoned' AND NOT awaits_capacity`,
    );
    const owners = await this.dependents.ownersOf(instances);
    const ownBytes = this.diskUse.ownBytesById();
    return instances.map(({ hostId, instanceType, cpus, memoryBytes, ...instance }) => ({
      ...instance,
      type: 'instance',
      partOf: owners.get(instance.id),
      container: { hostId, kind: INSTANCE.name, id: instance.id },
      reservation: { instanceType, cpus, memoryBytes },
      hasOwnDisk: true,
      diskBytes: ownBytes.get(instance.id),
    }));
  }
}
