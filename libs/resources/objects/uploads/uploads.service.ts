import { hash } from 'node:crypto';
import type { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { ApiError, Database, DAY_MS, fromNow, quote } from '#platform';
import { Blobs } from '#resources/blobs';
import { BodyReceiver } from '../body-receiver.js';
import type { IncomingBody } from '../body-receiver.js';
import { Bucket } from '../buckets/bucket.entity.js';
import { BucketsService } from '../buckets/buckets.service.js';
import { BucketsStore } from '../buckets/buckets.store.js';
import { checksumOf } from '../checksums.js';
import type { Algorithm } from '../checksums.js';
import { ObjectVersions } from '../object-versions.js';
import type { Content, ObjectMetadata, StoredObject } from '../object.entity.js';
import { ObjectsService } from '../objects.service.js';
import type { ObjectTarget } from '../objects.service.js';
import { StorageError } from '../storage-error.js';
import { Upload, UploadPart } from './upload.entity.js';
import { UploadsStore } from './uploads.store.js';

export const MAX_UPLOADS = 1000;
const ABANDON_AFTER_MS = DAY_MS;

export interface OpenUpload {
  upload: Upload;
  bucket: Bucket;
}

const bytesOf = (parts: UploadPart[]) =>
  parts.reduce((sum, part) => sum + part.content.sizeBytes, 0);
const blobsOf = (parts: UploadPart[]) => parts.flatMap(({ content }) => content.blobs);
const firstBlobKeyOf = ({ content }: UploadPart) => content.blobs[0]?.key;

export const noSuchUpload = (id: string): StorageError =>
  new StorageError(
    'NoSuchUpload',
    `There is no upload ${quote(id)}. It may be complete or aborted.`,
  );

/** Multipart uploads. Completing one copies nothing: its parts' blobs become the object's. */
@Injectable()
export class UploadsService {
  constructor(
    private readonly db: Database,
    private readonly store: UploadsStore,
    private readonly bucketsStore: BucketsStore,
    private readonly blobs: Blobs,
    private readonly buckets: BucketsService,
    private readonly objects: ObjectsService,
    private readonly versions: ObjectVersions,
    private readonly bodies: BodyReceiver,
  ) {}

  private get uploads() {
    return this.db.owned(Upload, 'unfinished upload');
  }

  begin(bucket: Bucket, key: string, metadata: ObjectMetadata): Promise<Upload> {
    return this.objects.withBucketLock(bucket, async ({ id: bucketId }) => {
      await this.uploads.assertBelowLimit(MAX_UPLOADS, { bucketId });
      return this.uploads.insert({
        bucketId,
        key,
        metadata,
        abandonedAt: fromNow(ABANDON_AFTER_MS),
      });
    });
  }

  async getOpen(id: string): Promise<OpenUpload> {
    const upload = await this.uploads.lookUp(id);
    const bucket = upload && (await this.bucketsStore.ofUpload(upload));
    if (upload && bucket?.deletedAt === null) return { upload, bucket };
    throw noSuchUpload(id);
  }

  list(bucket: Bucket): Promise<Upload[]> {
    return this.store.inBucket(bucket);
  }

  partsOf(upload: Upload): Promise<UploadPart[]> {
    return this.store.partsOf(upload);
  }

  /** The part replaces an earlier one of the same number. */
  putPart(
    { upload, bucket }: OpenUpload,
    number: number,
    incoming: IncomingBody,
  ): Promise<Content> {
    return this.bodies.receive(incoming, 0, (content) =>
      this.whileOpen(bucket, upload, async (locked) => {
        const replaced = await this.store.partsNumbered(upload, number);
        await this.buckets.addUsage(locked, content.sizeBytes - bytesOf(replaced), 0);
        await this.blobs.release(blobsOf(replaced));
        await this.store.savePart(upload, number, content);
        await this.uploads.update(upload, { abandonedAt: fromNow(ABANDON_AFTER_MS) });
        return content;
      }),
    );
  }

  /** Computes a checksum over all the parts. Stops if `client` disconnects. */
  checksumOf(algorithm: Algorithm, parts: UploadPart[], client: Socket): Promise<Buffer> {
    async function* whileConnected(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) {
        if (client.destroyed) throw new ApiError('INVALID_INPUT', 'The client did not wait.');
        yield chunk;
      }
    }
    const bytes = whileConnected(this.blobs.read(blobsOf(parts)));
    return this.bodies.withUploadSlot(() => checksumOf(algorithm, bytes));
  }

  /**
   * Makes an object of the `chosen` parts, and releases the others.
   * @param sums the digests of the whole object that are known.
   */
  complete(
    target: ObjectTarget,
    upload: Upload,
    chosen: UploadPart[],
    sums: Pick<Content, 'sha256' | 'checksum'>,
  ): Promise<StoredObject> {
    return this.whileOpen(target.bucket, upload, async (bucket) => {
      await this.objects.checkReplaceable(target);
      const all = await this.partsOf(upload);
      const kept = new Set(chosen.map(firstBlobKeyOf));
      const others = all.filter((part) => !kept.has(firstBlobKeyOf(part)));
      if (all.length - others.length < chosen.length || (target.protocol === 'api' && others[0])) {
        throw new ApiError('CONFLICT', 'A part came while it was being completed. Try again.');
      }
      await this.drop(upload, others);
      const md5s = Buffer.from(chosen.map(({ content }) => content.etag).join(''), 'hex');
      const etag = `${hash('md5', md5s)}-${chosen.length}`;
      const content = { ...sums, etag, blobs: blobsOf(chosen), sizeBytes: bytesOf(chosen) };
      return this.versions.add(bucket, upload.key, upload.metadata, content, bytesOf(all));
    });
  }

  abort({ upload, bucket }: OpenUpload): Promise<void> {
    return this.whileOpen(bucket, upload, async (locked) => {
      await this.buckets.addUsage(locked, -(await this.discard(upload)), 0);
    });
  }

  /** Deletes the upload. Resolves to the size of its parts. */
  async discard(upload: Upload): Promise<number> {
    const parts = await this.partsOf(upload);
    await this.drop(upload, parts);
    return bytesOf(parts);
  }

  private async drop(upload: Upload, unused: UploadPart[]): Promise<void> {
    await this.store.deleteWithParts(upload);
    await this.blobs.release(blobsOf(unused));
  }

  /** Runs `work` under the bucket's lock. Throws if the upload has ended meanwhile. */
  private whileOpen<T>(bucket: Bucket, { id }: Upload, work: (locked: Bucket) => Promise<T>) {
    return this.objects.withBucketLock(bucket, async (locked) => {
      if (!(await this.uploads.lookUp(id))) throw noSuchUpload(id);
      return work(locked);
    });
  }
}
