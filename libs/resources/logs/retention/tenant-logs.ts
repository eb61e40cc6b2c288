import { Injectable } from '@nestjs/common';
import { Handles, TENANT_DELETED } from '#platform';
import { Blobs } from '#resources/blobs';
import { SegmentsStore } from '../segments.store.js';

/** A tenant's logs go with the tenant. */
@Injectable()
export class TenantLogs {
  constructor(
    private readonly segments: SegmentsStore,
    private readonly blobs: Blobs,
  ) {}

  @Handles(TENANT_DELETED)
  async delete(tenantId: string): Promise<void> {
    await this.blobs.release(await this.segments.deleteAllOf(tenantId));
  }
}
