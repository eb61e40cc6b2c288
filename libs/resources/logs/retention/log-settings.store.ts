import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Database } from '#platform';
import type { StoredBlob } from '#platform';
import { DEFAULT_LOG_SETTINGS, LogSettings } from './log-settings.entity.js';

type Limits = typeof DEFAULT_LOG_SETTINGS;

export interface TenantLimits extends Limits {
  tenantId: string;
}

@Injectable()
export class LogSettingsStore {
  constructor(private readonly db: Database) {}

  async of(tenantId: string): Promise<Limits> {
    const own = await this.db.unscoped(LogSettings).findOneBy({ tenantId });
    return {
      retentionDays: own?.retentionDays ?? DEFAULT_LOG_SETTINGS.retentionDays,
      maxMb: own?.maxMb ?? DEFAULT_LOG_SETTINGS.maxMb,
    };
  }

  async set(tenantId: string, limits: Partial<Limits>): Promise<void> {
    await this.db.unscoped(LogSettings).upsert({ tenantId, ...limits }, ['tenantId']);
  }

  /** The tenants that have segments past their retention, or more than their cap. */
  exceeded(): Promise<TenantLimits[]> {
    return this.db.query<TenantLimits>(
      `SELECT tenant_id AS "tenantId", days AS "retentionDays", mb AS "maxMb"
       FROM (SELECT tenant_id, sum(stored_bytes) AS bytes, min(last_at) AS oldest
             FROM log_segments GROUP BY tenant_id) stored
         LEFT JOIN log_settings USING (tenant_id),
         coalesce(retention_days, $1) days, coalesce(max_mb, $2) mb
       WHERE oldest < now() - days * interval '1 day' OR bytes > mb * ${BYTES_PER_MB}::bigint`,
      [DEFAULT_LOG_SETTINGS.retentionDays, DEFAULT_LOG_SETTINGS.maxMb],
    );
  }

  /**
   * Deletes up to `limit` of the oldest segments that a tenant may not keep. Resolves to the blob of
   * each, or null for one without.
   */
  async deleteExcess({ tenantId, retentionDays, maxMb }: TenantLimits, limit: number) {
    const rows = await this.db.query<{ blob: StoredBlob | null }>(
      `DELETE FROM log_segments WHERE (log_id, end_line) IN (
         SELECT log_id, end_line FROM (
           SELECT log_id, end_line, last_at,
             sum(stored_bytes) OVER (ORDER BY last_at DESC, log_id, end_line DESC) AS bytes_kept
           FROM log_segments WHERE tenant_id = $1) newest_first
         WHERE last_at < now() - $2 * interval '1 day' OR bytes_kept > $3
         ORDER BY last_at LIMIT $4)
       RETURNING blob`,
      [tenantId, retentionDays, maxMb * BYTES_PER_MB, limit],
    );
    return rows.map(({ blob }) => blob);
  }
}
