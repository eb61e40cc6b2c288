import { Injectable } from '@nestjs/common';
import { Raw } from 'typeorm';
import { BYTES_PER_MB, Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';

/** A condition on `labels`. A key may itself contain a colon, so a tag is compared with each label as a whole. */
export const hasAllTags = (tags: string[]) =>
  Raw(
    (labels) =>
      `ARRAY(SELECT unnest(ARRAY[key, key || ':' || value]) FROM jsonb_each_text(${labels})) @> :tags`,
    { tags },
  );

@Injectable()
export class InstancesStore {
  constructor(private readonly db: Database) {}

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT count(*) AS instances, coalesce(sum(cpus), 0) AS vcpus,
              coalesce(sum(ceil(memory_bytes / $2::float8)), 0) AS "memoryMb"
       FROM instances WHERE tenant_id = $1 AND holds_quota`,
      [tenantId, BYTES_PER_MB],
    );
    return used;
  }

  /** Replaces an earlier release's sealed registry credentials. `updated_at` stays as it is. */
  async replaceSealedLogin(id: string, sealedLogin: Buffer): Promise<void> {
    await this.db.query(
      'UPDATE instances SET sealed_login = $2, sealed_registry_auth = NULL WHERE id = $1',
      [id, sealedLogin],
    );
  }
}
