import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { ImagePull } from '../image-pull.entity.js';

export type PullKey = Pick<ImagePull, 'hostId' | 'image' | 'loginDigest'>;

export interface JoinedPull extends Pick<ImagePull, 'id' | 'tenantId' | 'statusReason'> {
  isNew: boolean;
}

@Injectable()
export class ImagePullsStore {
  constructor(private readonly db: Database) {}

  /** Inserts a pull, or locks the one that has the same key. */
  async upsert(key: PullKey, tenantId: string | null, sealedLogin?: Buffer): Promise<JoinedPull> {
    const [pull] = await this.db.query<JoinedPull>(
      `INSERT INTO image_pulls (host_id, image, login_digest, sealed_login, tenant_id)
       VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (host_id, image, login_digest) DO UPDATE SET updated_at = now()
       RETURNING id, tenant_id AS "tenantId", status_reason AS "statusReason", xmax = 0 AS "isNew"`,
      [key.hostId, key.image, key.loginDigest, sealedLogin, tenantId],
    );
    if (!pull) throw new Error('An upsert returns its row');
    return pull;
  }
}
