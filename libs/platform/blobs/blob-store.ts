import { createHash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { IsNull } from 'typeorm';
import { BYTES_PER_MB } from '../units/bytes.js';
import type { Settings } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { Installation } from '../database/installation.entity.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import type { Bucket, ByteRange, PartWriter } from './bucket.js';
import { DirectoryBucket } from './directory-bucket.js';
import { throwStoreOutage } from './store-outage.js';

/** This is part of the stored format, because a blob's size determines how many parts it has. */
const PART_BYTES = 16 * BYTES_PER_MB;

/** Everything that is needed to read a blob back, and to check that it is intact. */
export interface StoredBlob {
  key: string;
  sizeBytes: number;
  sha256: string;
}

/**
 * The stored data differs from what was written. The message completes the sentence "It is damaged:
 * …".
 */
export class DamagedBlob extends Error {}

const partKey = (key: string, part: number) => `${key}.${String(part).padStart(7, '0')}`;

/** Stores data of any size. A read or a write holds at most two parts in memory. */
export class BlobStore {
  private constructor(
    private readonly bucket: Bucket,
    private readonly db: Database,
  ) {}

  static async open(settings: Settings, db: Database): Promise<BlobStore> {
    const location = settings.CLOUDYARD_BLOB_STORE ?? join(settings.CLOUDYARD_DATA, 'blobs');
    const bucket = location.startsWith('s3://')
      ? new (await import('./s3-bucket.js')).S3Bucket(location, settings)
      : new DirectoryBucket(location);
    const store = new BlobStore(bucket, db);
    // This is not awaited, and a failure does not stop the boot, because all other work runs
    // without the store.
    store.assertShared({ mayClaim: false }).catch((err: unknown) => {
      log.warn({ err }, 'this process cannot use the blob store');
    });
    return store;
  }

  /**
   * Each write gets a key of its own, so a write that lands late cannot overwrite a recorded blob.
   */
  async write(
    folder: string,
    bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
  ): Promise<StoredBlob> {
    const key = `${folder}/${randomUUID()}`;
    const hash = createHash('sha256');
    let sizeBytes = 0;
    let part: PartWriter | undefined;
    // One part is made durable while the next is written. This promise resolves to the earlier
    // part's failure, if any.
    let finishing: Promise<{ error: unknown } | undefined> | undefined;
    const finish = async () => {
      const failure = await finishing;
      if (failure) throwStoreOutage(failure.error);
      finishing = part?.finish().then(
        () => undefined,
        (error: unknown) => ({ error }),
      );
      part = undefined;
    };
    try {
      for await (let chunk of bytes) {
        hash.update(chunk);
        while (chunk.length > 0) {
          part ??= await this.bucket
            .create(partKey(key, sizeBytes / PART_BYTES))
            .catch(throwStoreOutage);
          const piece = chunk.subarray(0, PART_BYTES - (sizeBytes % PART_BYTES));
          await part.write(piece).catch(throwStoreOutage);
          chunk = chunk.subarray(piece.length);
          sizeBytes += piece.length;
          if (sizeBytes % PART_BYTES === 0) await finish();
        }
      }
      while (part ?? finishing) await finish();
    } catch (error) {
      await Promise.all([part?.abandon(), finishing]);
      await this.discardParts(key, sizeBytes);
      throw error;
    }
    return { key, sizeBytes, sha256: hash.digest('hex') };
  }

  /**
   * Only a read of the whole blob can verify the checksum. On a mismatch it throws `DamagedBlob`
   * instead of yielding the last chunk.
   */
  async *read(blob: StoredBlob, range?: ByteRange): AsyncGenerator<Buffer> {
    const { key, sizeBytes, sha256 } = blob;
    const { start = 0, end = sizeBytes } = range ?? {};
    const hash = end - start === sizeBytes ? createHash('sha256') : undefined;
    const parts = Math.ceil(sizeBytes / PART_BYTES);
    let leftBytes = end - start;
    let last: Buffer | undefined;
    for (let part = Math.floor(start / PART_BYTES); part * PART_BYTES < end; part++) {
      const damage = (what: string) => new DamagedBlob(`part ${part + 1} of ${parts} ${what}`);
      const offset = part * PART_BYTES;
      const partRange = {
        start: Math.max(start - offset, 0),
        end: Math.min(end - offset, PART_BYTES),
      };
      const chunks = await this.bucket
        .get(partKey(key, part), hash ? undefined : partRange)
        .catch(throwStoreOutage);
      if (!chunks) throw damage('is missing');
      let partBytesLeft = partRange.end - partRange.start;
      try {
        for await (const chunk of chunks) {
          partBytesLeft -= chunk.length;
          leftBytes -= chunk.length;
          if (partBytesLeft < 0) break;
          hash?.update(chunk);
          if (leftBytes > 0) yield chunk;
          else last = chunk;
        }
      } catch (error) {
        throwStoreOutage(error);
      }
      if (partBytesLeft !== 0) throw damage(partBytesLeft < 0 ? 'is too long' : 'is cut short');
    }
    if (hash && hash.digest('hex') !== sha256) throw new DamagedBlob('its checksum does not match');
    if (last) yield last;
  }

  /**
   * Removes the contents of a folder, including unfinished writes.
   * @param readKept is called after the folder has been listed. If it proves that the caller still
   * holds the folder's lease, then nothing that a later holder of the lease writes can be removed.
   */
  async clear(folder: string, readKept?: () => Promise<StoredBlob[]>): Promise<void> {
    const keys = await this.keysIn(folder).catch(throwStoreOutage);
    const kept = new Set((await readKept?.())?.map(({ key }) => key));
    for (const key of keys) {
      if (!kept.has(key.replace(/\.\d+$/, '')))
        await this.bucket.delete(key).catch(throwStoreOutage);
    }
  }

  /**
   * Tests the store before work that is costly to start, such as freezing a volume. Rejects with an
   * `Outage`.
   */
  async assertWritable(folder: string): Promise<void> {
    const { key } = await this.write(folder, [Buffer.from('probe')]);
    await this.bucket.delete(partKey(key, 0)).catch(throwStoreOutage);
  }

  /**
   * Call this before any other use. The first process to use a store leaves a marker there. A
   * process that cannot see the marker is configured with a different store, where every blob would
   * appear to be missing.
   */
  async assertShared({ mayClaim } = { mayClaim: true }): Promise<void> {
    const installation = this.db.unscoped(Installation);
    const { id, blobMarker } = await installation.findOneByOrFail({});
    if (blobMarker) {
      const marker = await this.bucket.get(blobMarker).catch(throwStoreOutage);
      if (marker) {
        await text(marker).catch(throwStoreOutage);
        return;
      }
      throw new Outage(
        `A server's blob store lacks ${blobMarker}, so it is not the one that was used before. ` +
          'An operator must give every server the same CLOUDYARD_BLOB_STORE.',
      );
    }
    if (!mayClaim) return;
    const claim = `markers/${randomUUID()}`;
    const marker = await this.bucket.create(claim).catch(throwStoreOutage);
    await marker
      .write(Buffer.from(`${id}\n`))
      .then(() => marker.finish())
      .catch(throwStoreOutage);
    await installation.update({ id, blobMarker: IsNull() }, { blobMarker: claim });
    await this.assertShared({ mayClaim: false });
  }

  private async keysIn(folder: string): Promise<string[]> {
    const keys: string[] = [];
    for await (const key of this.bucket.keysIn(folder)) keys.push(key);
    return keys;
  }

  /** Without this cleanup, a write that fails repeatedly would fill the store. */
  private async discardParts(key: string, sizeBytes: number): Promise<void> {
    try {
      for (let part = 0; part * PART_BYTES <= sizeBytes; part++) {
        await this.bucket.delete(partKey(key, part));
      }
    } catch (err) {
      log.debug({ err, key }, 'an unfinished blob stays until its folder is cleared');
    }
  }
}
