import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { StoredObject } from '../object.entity.js';

@Injectable()
export class DeletedBucketsStore {
  constructor(private readonly db: Database) {}

  /** Deletes up to `limit` of a bucket's versions. The caller must release their blobs. */
  deleteObjects(bucketId: string, limit: number): Promise<Pick<StoredObject, 'blobs'>[]> {
    return this.db.query(
      `DELETE FROM objects WHERE id IN (SELECT id FROM objects WHERE bucket_id = $1 LIMIT $2)
         RETURNING blobs`,
      [bucketId, limit],
    );
  }
}
