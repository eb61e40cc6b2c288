import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { again, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { BUCKET, Bucket } from '../buckets/bucket.entity.js';
import { Upload } from '../uploads/upload.entity.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { DeletedBucketsStore } from './deleted-buckets.store.js';

const BATCH_OBJECTS = 500;

/** Empties a bucket that has been deleted. Nothing else of a bucket needs a worker. */
@Injectable()
export class BucketReconciler extends Reconciler {
  readonly kind = BUCKET;

  constructor(
    private readonly db: Database,
    private readonly store: DeletedBucketsStore,
    private readonly blobs: Blobs,
    private readonly uploads: UploadsService,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const hadMore = await run.write(async () => {
      const objects = await this.store.deleteObjects(run.id, BATCH_OBJECTS);
      await this.blobs.release(objects.flatMap(({ blobs }) => blobs));
      const upload = await this.db.unscoped(Upload).findOneBy({ bucketId: run.id });
      if (upload) await this.uploads.discard(upload);
      return objects.length === BATCH_OBJECTS || upload !== null;
    });
    if (hadMore) return again(0, 'It is being emptied.');
    return gone(() => this.db.unscoped(Bucket).delete(run.id));
  }
}
