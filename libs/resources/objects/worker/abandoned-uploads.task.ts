import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Bucket } from '../buckets/bucket.entity.js';
import { Upload } from '../uploads/upload.entity.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { UploadsStore } from '../uploads/uploads.store.js';

const BATCH_UPLOADS = 100;

/** Aborts the multipart uploads that have had no new part for too long. */
@Injectable()
export class AbandonedUploadsTask extends LeaderTask {
  readonly everyMs = 5 * SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly uploads: UploadsService,
    private readonly store: UploadsStore,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const due = await this.store.findAbandoned(BATCH_UPLOADS);
    for (const { id, bucketId } of due) await term.write(() => this.abort(id, bucketId));
  }

  private async abort(id: string, bucketId: string): Promise<void> {
    const buckets = this.db.unscoped(Bucket);
    const where = { id: bucketId, deletedAt: IsNull() };
    const bucket = await buckets.findOne({ where, lock: FOR_NO_KEY_UPDATE });
    const upload = bucket && (await this.db.unscoped(Upload).findOneBy({ id }));
    if (!upload || upload.abandonedAt > new Date()) return;
    await buckets.decrement({ id: bucketId }, 'usedBytes', await this.uploads.discard(upload));
  }
}
