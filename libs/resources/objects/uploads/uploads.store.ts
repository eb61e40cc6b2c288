import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Bucket } from '../buckets/bucket.entity.js';
import type { Content } from '../object.entity.js';
import { Upload, UploadPart } from './upload.entity.js';

/** The statements on multipart uploads and their parts, for requests and for workers. */
@Injectable()
export class UploadsStore {
  constructor(private readonly db: Database) {}

  private get parts() {
    return this.db.unscoped(UploadPart);
  }

  /** In the order of their keys, and then of their creation. */
  inBucket({ id: bucketId }: Bucket): Promise<Upload[]> {
    const order = { key: 'ASC', position: 'ASC' } as const;
    return this.db.unscoped(Upload).find({ where: { bucketId }, order });
  }

  /** Over all tenants. */
  findAbandoned(limit: number): Promise<Pick<Upload, 'id' | 'bucketId'>[]> {
    return this.db.query(
      'SELECT id, bucket_id AS "bucketId" FROM uploads WHERE abandoned_at <= now() LIMIT $1',
      [limit],
    );
  }

  partsOf({ id: uploadId }: Upload): Promise<UploadPart[]> {
    return this.parts.find({ where: { uploadId }, order: { number: 'ASC' } });
  }

  /** The list has one part or none. */
  partsNumbered({ id: uploadId }: Upload, number: number): Promise<UploadPart[]> {
    return this.parts.findBy({ uploadId, number });
  }

  async savePart({ id: uploadId }: Upload, number: number, content: Content): Promise<void> {
    const part = { uploadId, number, content, createdAt: new Date() };
    await this.parts.upsert(part, ['uploadId', 'number']);
  }

  async deleteWithParts({ id }: Upload): Promise<void> {
    await this.parts.delete({ uploadId: id });
    await this.db.unscoped(Upload).delete(id);
  }
}
