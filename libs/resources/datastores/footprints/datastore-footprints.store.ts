import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, groupBy, Handles } from '#platform';
import { FOOTPRINTS, ofTenant } from '#resources/model';
import type { Footprint } from '#resources/model';
import { Datastore } from '../datastore.entity.js';
import { ReplicaSet } from '../replica-set.entity.js';
import { footprintOf } from './set-footprint.js';

@Injectable()
export class DatastoreFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const sets = await this.db.unscoped(ReplicaSet).findBy(ofTenant(tenantId));
    const all = await this.db
      .unscoped(Datastore)
      .findBy({ ...ofTenant(tenantId), deletedAt: IsNull() });
    const members = groupBy(all, ({ setId }) => setId);
    const footprints = sets.map((set) => footprintOf(set, members.get(set.id) ?? []));
    return {
      stops: footprints.flatMap(({ stops = [] }) => stops),
      data: footprints.flatMap(({ data = [] }) => data),
    };
  }
}
