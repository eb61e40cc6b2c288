import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';

/** The quota that databases and caches use. A dedicated server's storage counts as a volume. */
@Injectable()
export class QuotaUsageStore {
  constructor(private readonly db: Database) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0)::integer AS vcpus, coalesce(sum(memory_mb), 0)::integer AS "memoryMb",
           (SELECT coalesce(sum(storage_gb), 0)::integer FROM replica_sets
            WHERE tenant_id = $1 AND tier <> 'dedicated') AS "storageGb"
         FROM datastores JOIN replica_sets ON replica_sets.id = set_id WHERE datastores.tenant_id = $1`,
      [tenantId],
    );
    return used ?? {};
  }
}
