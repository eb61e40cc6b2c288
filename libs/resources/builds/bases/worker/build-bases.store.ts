import { Injectable } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { Database } from '#platform';
import { BuildBase } from '../build-base.entity.js';

@Injectable()
export class BuildBasesStore {
  constructor(private readonly db: Database) {}

  find(hostId: string, imageId: string): Promise<BuildBase | null> {
    return this.db.unscoped(BuildBase).findOneBy({ hostId, imageId, usedAt: Not(IsNull()) });
  }

  /** Inserts the base of an image, or marks the one that it has as used. */
  async upsert(hostId: string, imageId: string): Promise<{ id: string; isNew: boolean }> {
    const [row] = await this.db.query<{ id: string; isNew: boolean }>(
      `INSERT INTO build_bases (host_id, image_id, used_at) VALUES ($1, $2, now())
       ON CONFLICT (host_id, image_id) WHERE used_at IS NOT NULL DO UPDATE SET used_at = now()
       RETURNING id, xmax = 0 AS "isNew"`,
      [hostId, imageId],
    );
    if (!row) throw new Error('An upsert returns its row');
    return row;
  }
}
