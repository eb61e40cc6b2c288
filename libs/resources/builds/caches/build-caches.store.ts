import { Injectable } from '@nestjs/common';
import { Database, Handles, TENANT_DELETED } from '#platform';
import { BuildCache } from './build-cache.entity.js';

@Injectable()
export class BuildCachesStore {
  constructor(private readonly db: Database) {}

  /** Their reconciler then removes the volumes. */
  @Handles(TENANT_DELETED)
  async expireAllOf(tenantId: string): Promise<void> {
    await this.db.unscoped(BuildCache).update({ tenantId }, { usedAt: null });
  }
}
