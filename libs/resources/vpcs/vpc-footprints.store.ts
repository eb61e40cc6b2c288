import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { FOOTPRINTS, ofTenant } from '#resources/model';
import type { Footprint } from '#resources/model';
import { Vpc } from './vpc.entity.js';

@Injectable()
export class VpcFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const vpcs = await this.db.unscoped(Vpc).findBy(ofTenant(tenantId));
    return { pinnedVpcs: vpcs.flatMap(({ id, hostId }) => (hostId ? { id, hostId } : [])) };
  }
}
