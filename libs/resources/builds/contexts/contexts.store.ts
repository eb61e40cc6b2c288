import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { Database, MINUTE_MS } from '#platform';
import type { StoredBlob } from '#platform';
import { BuildContext, CONTEXT_KEPT_DAYS } from './context.entity.js';

type Released = Pick<BuildContext, 'blob'>;

@Injectable()
export class ContextsStore {
  constructor(private readonly db: Database) {}

  /** Finds a context, and marks it as used. */
  async use(tenantId: string, digest: string): Promise<BuildContext | null> {
    const contexts = this.db.unscoped(BuildContext);
    const stale = LessThan(new Date(Date.now() - MINUTE_MS));
    await contexts.update({ tenantId, digest, usedAt: stale }, { usedAt: new Date() });
    return contexts.findOneBy({ tenantId, digest });
  }

  /** Resolves to the blob that the context has now, which is another if it existed. */
  async upsert(tenantId: string, blob: StoredBlob): Promise<StoredBlob | undefined> {
    const [row] = await this.db.query<Released>(
      `INSERT INTO build_contexts (tenant_id, digest, blob, used_at) VALUES ($1, $2, $3, now())
       ON CONFLICT (tenant_id, digest) DO UPDATE SET used_at = now() RETURNING blob`,
      [tenantId, blob.sha256, blob],
    );
    return row?.blob;
  }

  async bytesOf(tenantId: string): Promise<number> {
    const [row] = await this.db.query<{ bytes: number }>(
      `SELECT coalesce(sum((blob ->> 'sizeBytes')::float8), 0) AS bytes FROM build_contexts
       WHERE tenant_id = $1`,
      [tenantId],
    );
    return row?.bytes ?? 0;
  }

  async deleteAllOf(tenantId: string): Promise<StoredBlob[]> {
    const sql = 'DELETE FROM build_contexts WHERE tenant_id = $1 RETURNING blob';
    return (await this.db.query<Released>(sql, [tenantId])).map(({ blob }) => blob);
  }

  async deleteExpired(): Promise<StoredBlob[]> {
    const rows = await this.db.query<Released>(
      `DELETE FROM build_contexts WHERE used_at < now() - $1 * interval '1 day' RETURNING blob`,
      [CONTEXT_KEPT_DAYS],
    );
    return rows.map(({ blob }) => blob);
  }
}
