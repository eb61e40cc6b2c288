import { Injectable } from '@nestjs/common';
import { ConcurrencyLimiter, currentActor, Database, Download, quote } from '#platform';
import { Blobs } from '#resources/blobs';
import { BodyReceiver } from './body-receiver.js';
import type { IncomingBody } from './body-receiver.js';
import type { Bucket } from './buckets/bucket.entity.js';
import { BucketsService } from './buckets/buckets.service.js';
import { assertReplaceable, needsBody, rangeIn, satisfiesIfRange } from './conditional-requests.js';
import type { Headers, Validators } from './conditional-requests.js';
import { ObjectVersions } from './object-versions.js';
import type { ListedObject, ObjectMetadata, StoredObject } from './object.entity.js';
import { StorageError } from './storage-error.js';

/**
 * Decides which ETag a request means: the MD5 for S3, and else the SHA-256 if the object has one.
 */
export type Protocol = 'api' | 's3';

export const validatorsOf = (object: ListedObject, protocol: Protocol): Validators => ({
  etag: protocol === 'api' && object.sha256 ? object.sha256 : object.etag,
  modifiedAt: object.createdAt,
});

/** The key that a request is for, with the request's conditions in `headers`. */
export interface ObjectTarget {
  bucket: Bucket;
  key: string;
  protocol: Protocol;
  headers: Headers;
}

@Injectable()
export class ObjectsService {
  constructor(
    private readonly db: Database,
    private readonly limiter: ConcurrencyLimiter,
    private readonly blobs: Blobs,
    private readonly buckets: BucketsService,
    private readonly versions: ObjectVersions,
    private readonly bodies: BodyReceiver,
  ) {}

  async put(
    target: ObjectTarget,
    metadata: ObjectMetadata,
    incoming: IncomingBody,
  ): Promise<StoredObject> {
    const replaced = await this.checkReplaceable(target);
    const freedBytes = target.bucket.versioning === 'enabled' ? 0 : (replaced?.sizeBytes ?? 0);
    return this.bodies.receive(incoming, freedBytes, async (content) => {
      const bucket = await this.buckets.lock(target.bucket);
      await this.checkReplaceable(target);
      return this.versions.add(bucket, target.key, metadata, content);
    });
  }

  /** Throws unless the request's conditions hold. Resolves to the key's current object, if any. */
  async checkReplaceable({ bucket, key, headers, protocol }: ObjectTarget) {
    const latest = await this.versions.find(bucket, key);
    const current = latest?.isMarker ? undefined : latest;
    assertReplaceable(headers, current && validatorsOf(current, protocol));
    return current;
  }

  async get(bucket: Bucket, key: string, versionId?: string): Promise<StoredObject> {
    const object = await this.versions.find(bucket, key, versionId);
    if (object && !object.isMarker) return object;
    const what = `${quote(key)} in the bucket ${quote(bucket.name)}`;
    if (!versionId) throw new StorageError('NoSuchKey', `There is no object ${what}.`);
    throw new StorageError('NoSuchVersion', `There is no version ${quote(versionId)} of ${what}.`);
  }

  /** @param extraHeaders gives the headers that only one protocol sends. */
  download(
    { headers, protocol }: ObjectTarget,
    object: StoredObject,
    extraHeaders: (isWhole: boolean) => Record<string, string | undefined>,
  ): Download {
    const { sizeBytes, metadata, blobs } = object;
    const validators = validatorsOf(object, protocol);
    const validatorHeaders = {
      etag: `"${validators.etag}"`,
      'last-modified': object.createdAt.toUTCString(),
    };
    if (!needsBody(headers, validators)) return new Download(304, validatorHeaders);

    const isSame = satisfiesIfRange(headers['if-range']?.toString(), validators);
    const range = isSame ? rangeIn(headers.range?.toString(), sizeBytes) : undefined;
    const responseHeaders = {
      ...metadata,
      ...extraHeaders(!range),
      ...validatorHeaders,
      'accept-ranges': 'bytes',
      'content-length': range ? range.end - range.start : sizeBytes,
      'content-range': range && `bytes ${range.start}-${range.end - 1}/${sizeBytes}`,
    };
    return new Download(range ? 206 : 200, responseHeaders, () => this.blobs.read(blobs, range));
  }

  async delete(target: ObjectTarget, versionId?: string): Promise<StoredObject | undefined> {
    return this.withBucketLock(target.bucket, async (bucket) => {
      if (!versionId) await this.checkReplaceable(target);
      return this.versions.remove(bucket, target.key, versionId);
    });
  }

  /** Runs `work` in a transaction that holds the bucket's lock. */
  withBucketLock<T>(bucket: Bucket, work: (locked: Bucket) => Promise<T>): Promise<T> {
    const locked = () => this.db.transaction(async () => work(await this.buckets.lock(bucket)));
    return this.db.isInTransaction ? locked() : this.limiter.run(currentActor().tenantId, locked);
  }
}
