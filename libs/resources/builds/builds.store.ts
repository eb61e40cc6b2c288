import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, Handles } from '#platform';
import { QUOTA_USAGE } from '#resources/identity';
import type { Amounts } from '#resources/identity';
import { IMAGES_IN_USE } from '#resources/images';
import { Build } from './build.entity.js';
import type { BuildEnd } from './build.entity.js';

@Injectable()
export class BuildsStore {
  constructor(private readonly db: Database) {}

  private get builds() {
    return this.db.unscoped(Build);
  }

  isUnfinished({ id }: Build): Promise<boolean> {
    return this.builds.existsBy({ id, finishedAt: IsNull() });
  }

  async setReasonIfUnfinished(id: string, statusReason: string): Promise<void> {
    await this.db.query(
      `UPDATE builds SET status_reason = $2, updated_at = now()
       WHERE id = $1 AND finished_at IS NULL AND status_reason IS DISTINCT FROM $2`,
      [id, statusReason],
    );
  }

  /** Resolves to the build, or to undefined if its end was recorded already. */
  async setEndIfUnset(id: string, end: BuildEnd) {
    const [build] = await this.db.query<Pick<Build, 'id' | 'tenantId'>>(
      `UPDATE builds SET "end" = $2 WHERE id = $1 AND "end" IS NULL
       RETURNING id, tenant_id AS "tenantId"`,
      [id, end],
    );
    return build;
  }

  /** The last build that succeeded with the same name and cache scope. */
  previousOf({ tenantId, name, cacheScope }: Build): Promise<Build | null> {
    return this.builds.findOne({
      where: { tenantId, name, cacheScope, status: 'SUCCEEDED' },
      order: { position: 'DESC' },
    });
  }

  @Handles(QUOTA_USAGE)
  async usedBy(tenantId: string): Promise<Partial<Amounts>> {
    const [used = {}] = await this.db.query<Partial<Amounts>>(
      `SELECT coalesce(sum(cpus), 0) AS vcpus, coalesce(sum(memory_mb), 0) AS "memoryMb"
       FROM builds WHERE tenant_id = $1 AND finished_at IS NULL AND address IS NOT NULL`,
      [tenantId],
    );
    return used;
  }

  @Handles(IMAGES_IN_USE)
  async imagesOf(tenantId: string): Promise<string[]> {
    const unfinished = await this.builds.findBy({ tenantId, finishedAt: IsNull() });
    return unfinished.flatMap(({ plan, image }) => [plan?.images ?? [], image ?? []].flat());
  }

  async retireCaches(tenantId: string, scope: string): Promise<string[]> {
    const caches = await this.db.query<{ id: string }>(
      `UPDATE build_caches SET used_at = NULL
       WHERE tenant_id = $1 AND scope = $2 AND build_id IS NULL RETURNING id`,
      [tenantId, scope],
    );
    return caches.map(({ id }) => id);
  }
}
