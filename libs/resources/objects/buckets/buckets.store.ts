import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { assertStorable, BYTES_PER_GB, Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { Bucket } from './bucket.entity.js';

/** Reads buckets where the caller's tenant does not scope the read. */
@Injectable()
export class BucketsStore {
  constructor(private readonly db: Database) {}

  private get buckets() {
    return this.db.unscoped(Bucket);
  }

  /** Names are unique among all tenants, so the caller must check whose bucket this is. */
  findInAnyTenant(name: string): Promise<Bucket | null> {
    assertStorable(name, 'The name of a bucket');
    return this.buckets.findOneBy({ name: name.trim().toLowerCase(), deletedAt: IsNull() });
  }

  /** Also if the bucket has been deleted. */
  ofUpload({ bucketId }: { bucketId: string }): Promise<Bucket | null> {
    return this.buckets.findOneBy({ id: bucketId });
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const usedBytes = await this.buckets.sum('usedBytes', { tenantId, deletedAt: IsNull() });
    return { storageGb: (usedBytes ?? 0) / BYTES_PER_GB };
  }
}
