import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint } from '#resources/model';
import { IS_WANTED, Volume } from './volume.entity.js';

@Injectable()
export class VolumeFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    // A volume that was never used is empty, and a database answers for its own.
    const where = { ...ofTenant(tenantId), ...IS_WANTED, hasBeenUsed: true, isManaged: false };
    const volumes = await this.db.unscoped(Volume).findBy(where);
    return {
      data: volumes.map((volume) => ({
        subject: subjectOf('volume', volume),
        place: { hostId: volume.hostId },
        sourceId: volume.id,
      })),
    };
  }
}
