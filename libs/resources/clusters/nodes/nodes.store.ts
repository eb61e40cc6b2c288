import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';

@Injectable()
export class NodesStore {
  constructor(private readonly db: Database) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT count(*) AS instances, coalesce(sum(cpus), 0) AS vcpus,
         coalesce(sum(memory_mb), 0) AS "memoryMb"
       FROM cluster_nodes WHERE tenant_id = $1`,
      [tenantId],
    );
    return used;
  }

  /** Marks the control nodes for removal, and makes the workers join again. */
  async resetForRestore(clusterId: string): Promise<void> {
    await this.db.query(
      `UPDATE cluster_nodes SET cause = 'user', is_ready = false, since = now(),
         phase = CASE WHEN group_id IS NULL OR phase = 'leaving' THEN 'leaving' ELSE 'joining' END
       WHERE cluster_id = $1`,
      [clusterId],
    );
  }
}
