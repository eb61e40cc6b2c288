import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Bucket } from '../bucket.entity.js';
import { Upload } from '../upload.entity.js';
import { UploadsService } from '../uploads.service.js';

const BATCH = 100;

@Injectable()
export class AbandonedUploadsTask extends LeaderTask {
  readonly everyMs = 5 * SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly uploads: UploadsService,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const due = await this.db.query<Pick<Upload, 'id' | 'bucketId'>>(
      'SELECT id, bucket_id AS "bucketId" FROM uploads WHERE abandoned_at <= now() LIMIT $1',
      [BATCH],
    );
    for (const { id, bucketId } of due) await term.write(() => this.sweep(id, bucketId));
  }

  private async sweep(id: string, bucketId: string): Promise<void> {
    const buckets = this.db.unscoped(Bucket);
    const where = { id: bucketId, deletedAt: IsNull() };
    const bucket = await buckets.findOne({ where, lock: FOR_NO_KEY_UPDATE });
    const upload = bucket && (await this.db.unscoped(Upload).findOneBy({ id }));
    if (!upload || upload.abandonedAt > new Date()) return;
    await buckets.decrement({ id: bucketId }, 'usedBytes', await this.uploads.discard(upload));
  }
}
