import { Injectable } from '@nestjs/common';
import { currentActor, Database, Download, quote, ConcurrencyLimiter } from '#platform';
import { Blobs } from '#resources/blobs';
import type { Bucket } from './bucket.entity.js';
import { BucketsService } from './buckets.service.js';
import { assertReplaceable, isStillSame, isWanted, rangeIn } from './conditions.js';
import type { Headers, Validators } from './conditions.js';
import { Intake } from './intake.js';
import type { Incoming } from './intake.js';
import type { Description, ListedObject, StoredObject } from './object.entity.js';
import { Refusal } from './refusal.js';
import { Versions } from './versions.js';

/** Whose ETag a request means: S3's is an MD5, and the API's own is the SHA-256 where there is one. */
export type Protocol = 'api' | 's3';

export const validatorsOf = (object: ListedObject, protocol: Protocol): Validators => ({
  etag: (protocol === 'api' && object.sha256) || object.etag,
  modifiedAt: object.createdAt,
});

/** A request for one key. */
export interface Address {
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
    private readonly versions: Versions,
    private readonly intake: Intake,
  ) {}

  async put(at: Address, description: Description, incoming: Incoming): Promise<StoredObject> {
    const before = await this.replaceable(at);
    const freedBytes = at.bucket.versioning === 'enabled' ? 0 : (before?.sizeBytes ?? 0);
    return this.intake.take(incoming, freedBytes, async (content) => {
      const bucket = await this.buckets.lock(at.bucket);
      await this.replaceable(at);
      return this.versions.add(bucket, at.key, description, content);
    });
  }

  /** The key's present object, if any. It throws unless the request's conditions hold. */
  async replaceable({ bucket, key, headers, protocol }: Address) {
    const latest = await this.versions.find(bucket, key);
    const present = latest?.isMarker ? undefined : latest;
    assertReplaceable(headers, present && validatorsOf(present, protocol));
    return present;
  }

  async get(bucket: Bucket, key: string, versionId?: string): Promise<StoredObject> {
    const object = await this.versions.find(bucket, key, versionId);
    if (object && !object.isMarker) return object;
    const what = `${quote(key)} in the bucket ${quote(bucket.name)}`;
    if (!versionId) throw new Refusal('NoSuchKey', `There is no object ${what}.`);
    throw new Refusal('NoSuchVersion', `There is no version ${quote(versionId)} of ${what}.`);
  }

  /** @param more gives further headers. */
  download(
    { headers, protocol }: Address,
    object: StoredObject,
    more: (isWhole: boolean) => Record<string, string | undefined>,
  ): Download {
    const { sizeBytes, description, blobs } = object;
    const validators = validatorsOf(object, protocol);
    const known = { etag: `"${validators.etag}"`, 'last-modified': object.createdAt.toUTCString() };
    if (!isWanted(headers, validators)) return new Download(304, known);

    const isSame = isStillSame(headers['if-range']?.toString(), validators);
    const range = isSame ? rangeIn(headers.range?.toString(), sizeBytes) : undefined;
    const all = {
      ...description,
      ...more(!range),
      ...known,
      'accept-ranges': 'bytes',
      'content-length': range ? range.end - range.start : sizeBytes,
      'content-range': range && `bytes ${range.start}-${range.end - 1}/${sizeBytes}`,
    };
    return new Download(range ? 206 : 200, all, () => this.blobs.read(blobs, range));
  }

  async delete(at: Address, versionId?: string): Promise<StoredObject | undefined> {
    return this.changing(at.bucket, async (bucket) => {
      if (!versionId) await this.replaceable(at);
      return this.versions.remove(bucket, at.key, versionId);
    });
  }

  /** Runs `work` in a transaction that holds the bucket. */
  changing<T>(bucket: Bucket, work: (locked: Bucket) => Promise<T>): Promise<T> {
    const locked = () => this.db.transaction(async () => work(await this.buckets.lock(bucket)));
    return this.db.isInTransaction ? locked() : this.limiter.run(currentActor().tenantId, locked);
  }
}
