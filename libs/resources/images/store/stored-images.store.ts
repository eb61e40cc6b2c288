import { Injectable } from '@nestjs/common';
import { ArrayContains, In, LessThan } from 'typeorm';
import { Database, MINUTE_MS } from '#platform';
import { ImageBlobsStore } from './image-blobs.store.js';
import { DIGEST } from './image-names.js';
import type { ImageReference } from './image-names.js';
import { StoredImage } from './stored-image.entity.js';

@Injectable()
export class StoredImagesStore {
  constructor(
    private readonly db: Database,
    private readonly blobs: ImageBlobsStore,
  ) {}

  private get images() {
    return this.db.unscoped(StoredImage);
  }

  find({ tenantId, name, version }: ImageReference): Promise<StoredImage | null> {
    const where = DIGEST.test(version) ? { digest: version } : { tags: ArrayContains([version]) };
    return this.images.findOneBy({ tenantId, name, ...where });
  }

  /** The newest other images of the same name. */
  siblingsOf({ tenantId, name }: StoredImage, take: number): Promise<StoredImage[]> {
    return this.images.find({ where: { tenantId, name }, order: { position: 'DESC' }, take });
  }

  /** Many launches of one image write its row only once a minute. */
  async markUsed(images: StoredImage[]): Promise<void> {
    const stale = LessThan(new Date(Date.now() - MINUTE_MS));
    const where = { id: In(images.map(({ id }) => id)), usedAt: stale };
    await this.images.update(where, { usedAt: new Date() });
  }

  /** Takes a tag from the image of that name which had it. Call this under the tenant's lock. */
  async moveTag({ id, tenantId, name }: StoredImage, tag: string): Promise<void> {
    await this.db.query(
      `UPDATE stored_images SET used_at = now(),
         tags = array_remove(tags, $4::text) || CASE WHEN id = $1 THEN ARRAY[$4::text] END
       WHERE tenant_id = $2 AND name = $3 AND (id = $1 OR $4 = ANY(tags))`,
      [id, tenantId, name, tag],
    );
  }

  /** The images without a tag that have not been used for `days`. */
  expired(days: number, limit: number): Promise<StoredImage[]> {
    return this.images
      .createQueryBuilder()
      .where("tags = '{}' AND used_at < now() - :days * interval '1 day'", { days })
      .limit(limit)
      .getMany();
  }

  /** Deletes the image, unless it has been used since `image` was read. */
  async deleteIfUnused(image: StoredImage): Promise<boolean> {
    const usedAt = LessThan(new Date(image.usedAt.getTime() + MINUTE_MS));
    const { affected } = await this.images.delete({ id: image.id, usedAt });
    if (affected) await this.blobs.removeUses(image.id);
    return Boolean(affected);
  }
}
