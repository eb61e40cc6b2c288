import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import type { StoredBlob } from '#platform';
import { ImageBlob, ImageBlobUse } from './image-blob.entity.js';

export type BlobHolder = Omit<ImageBlobUse, 'digest'>;

@Injectable()
export class ImageBlobsStore {
  constructor(private readonly db: Database) {}

  /** Resolves to the row that the digest has now, which is locked until the commit. */
  async insertIfNew({ digest, diffId, blob }: ImageBlob): Promise<ImageBlob> {
    const [row] = await this.db.query<ImageBlob>(
      `INSERT INTO image_blobs (digest, diff_id, blob) VALUES ($1, $2, $3)
       ON CONFLICT (digest) DO UPDATE SET diff_id = excluded.diff_id
       RETURNING digest, diff_id AS "diffId", blob`,
      [digest, diffId, blob],
    );
    if (!row) throw new Error('An upsert returns its row');
    return row;
  }

  /** In the order of `digests`. Each must have a use. */
  async getAll(digests: string[]): Promise<ImageBlob[]> {
    const rows = await this.db.unscoped(ImageBlob).findBy({ digest: In(digests) });
    return digests.map((digest) => {
      const row = rows.find((it) => it.digest === digest);
      if (!row) throw new Error(`The image store lacks the blob ${digest}`);
      return row;
    });
  }

  findOfTenant(tenantId: string, digests: string[]): Promise<ImageBlob[]> {
    return this.db.query<ImageBlob>(
      `SELECT digest, diff_id AS "diffId", blob FROM image_blobs
       WHERE digest IN (SELECT digest FROM image_blob_uses WHERE tenant_id = $1 AND digest = ANY($2))`,
      [tenantId, digests],
    );
  }

  async bytesOfTenant(tenantId: string): Promise<number> {
    const [row] = await this.db.query<{ bytes: number }>(
      `SELECT coalesce(sum((blob ->> 'sizeBytes')::float8), 0) AS bytes FROM image_blobs
       WHERE digest IN (SELECT digest FROM image_blob_uses WHERE tenant_id = $1)`,
      [tenantId],
    );
    return row?.bytes ?? 0;
  }

  async addUses({ holderId, tenantId, expiresAt }: BlobHolder, digests: string[]): Promise<void> {
    await this.db.query(
      `INSERT INTO image_blob_uses (holder_id, tenant_id, expires_at, digest)
       SELECT $1, $2, $3, unnest($4::text[])
       ON CONFLICT (holder_id, digest) DO UPDATE SET expires_at = excluded.expires_at`,
      [holderId, tenantId, expiresAt, [...new Set(digests)].sort()],
    );
  }

  /** Without `digests`, it removes all of the holder's. */
  async removeUses(holderId: string, digests?: string[]): Promise<void> {
    await this.db
      .unscoped(ImageBlobUse)
      .delete({ holderId, ...(digests && { digest: In(digests) }) });
  }

  /** Deletes the uses that have expired, and then the rows that have none. Must run in a transaction. */
  async deleteUnused(limit: number): Promise<StoredBlob[]> {
    await this.db.query('DELETE FROM image_blob_uses WHERE expires_at < now()');
    const rows = await this.db.query<Pick<ImageBlob, 'blob'>>(
      `DELETE FROM image_blobs WHERE digest IN (
         SELECT digest FROM image_blobs
         WHERE NOT EXISTS (SELECT FROM image_blob_uses uses WHERE uses.digest = image_blobs.digest)
         LIMIT $1 FOR UPDATE SKIP LOCKED)
       RETURNING blob`,
      [limit],
    );
    return rows.map(({ blob }) => blob);
  }
}
