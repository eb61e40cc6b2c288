import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { assertStorable, Database } from '#platform';
import type { Page, PageQuery } from '#platform';
import { Blobs } from '#resources/blobs';
import type { Bucket } from './buckets/bucket.entity.js';
import { BucketsService } from './buckets/buckets.service.js';
import { StoredObject } from './object.entity.js';
import type { Content, ObjectMetadata } from './object.entity.js';

const NO_CONTENT: Content = { blobs: [], sizeBytes: 0, etag: '', sha256: null, checksum: null };

/** The versions of each key. A method that changes them must be given a bucket that is locked. */
@Injectable()
export class ObjectVersions {
  constructor(
    private readonly db: Database,
    private readonly blobs: Blobs,
    private readonly buckets: BucketsService,
  ) {}

  private get objects() {
    return this.db.owned(StoredObject, 'object');
  }

  /** @param versionId by default, the latest. S3 calls the version without an id `null`. */
  async find(bucket: Bucket, key: string, versionId?: string): Promise<StoredObject | undefined> {
    assertStorable(versionId, 'versionId');
    const which = versionId ? { versionId: versionId.replace(/^null$/, '') } : { isLatest: true };
    return (await this.objects.find({ bucketId: bucket.id, key, ...which }))[0];
  }

  list({ id: bucketId }: Bucket, key: string, query: PageQuery): Promise<Page<StoredObject>> {
    return this.objects.page(query, { where: { bucketId, key }, newestFirst: true });
  }

  /** @param countedBytes how much of the content the bucket's usage already counts, as parts. */
  add(bucket: Bucket, key: string, metadata: ObjectMetadata, content: Content, countedBytes = 0) {
    return this.addVersion(bucket, { key, metadata, isMarker: false, ...content }, countedBytes);
  }

  /** Resolves to the delete marker that was added, or to the version that was removed, if any. */
  async remove(bucket: Bucket, key: string, versionId?: string) {
    const version = await this.find(bucket, key, versionId);
    if (!version) return undefined;
    if (!versionId && bucket.versioning !== 'off') {
      if (version.isMarker) return version;
      return this.addVersion(bucket, { key, metadata: {}, isMarker: true, ...NO_CONTENT });
    }
    await this.deleteVersion(version);
    await this.buckets.addUsage(bucket, -version.sizeBytes, -1);
    if (version.isLatest && bucket.versioning !== 'off') {
      const [newest] = (await this.list(bucket, key, { limit: 1 })).items;
      if (newest) await this.objects.update(newest, { isLatest: true });
    }
    return version;
  }

  private async addVersion(
    bucket: Bucket,
    fields: Content & Pick<StoredObject, 'key' | 'metadata' | 'isMarker'>,
    countedBytes = 0,
  ): Promise<StoredObject> {
    const versionId = bucket.versioning === 'enabled' ? randomUUID() : '';
    const replaced = versionId ? undefined : await this.find(bucket, fields.key, 'null');
    const freedBytes = countedBytes + (replaced?.sizeBytes ?? 0);
    await this.buckets.addUsage(bucket, fields.sizeBytes - freedBytes, replaced ? 0 : 1);
    if (replaced) await this.deleteVersion(replaced);
    const latest = bucket.versioning === 'off' ? undefined : await this.find(bucket, fields.key);
    if (latest) await this.objects.update(latest, { isLatest: false });
    return this.objects.insert({ ...fields, versionId, bucketId: bucket.id, isLatest: true });
  }

  private async deleteVersion(version: StoredObject): Promise<void> {
    await this.objects.delete(version);
    await this.blobs.release(version.blobs);
  }
}
