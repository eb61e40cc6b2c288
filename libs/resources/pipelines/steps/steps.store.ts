import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';

/** Counts the steps that have a container, or are about to, against their tenant's quota. */
@Injectable()
export class StepMeter {
  constructor(private readonly db: Database) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0) AS vcpus, coalesce(sum(memory_mb), 0) AS "memoryMb"
         FROM pipeline_steps WHERE tenant_id = $1 AND address IS NOT NULL`,
      [tenantId],
    );
    return used;
  }
}
