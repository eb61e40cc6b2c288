import { Injectable } from '@nestjs/common';
import { IsNull, MoreThan } from 'typeorm';
import { Database, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint } from '#resources/model';
import { Bucket } from './bucket.entity.js';

@Injectable()
export class BucketFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const where = { ...ofTenant(tenantId), deletedAt: IsNull(), versionCount: MoreThan(0) };
    const buckets = await this.db.unscoped(Bucket).findBy(where);
    return {
      data: buckets.map((it) => ({ subject: subjectOf('bucket', it), place: 'blob store' })),
    };
  }
}
