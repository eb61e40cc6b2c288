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
import { storeAway } from './store-outage.js';

/** Part of the stored format: a blob's size tells how many parts it has. */
const PART_BYTES = 16 * BYTES_PER_MB;

/** All that is needed to read a blob back, and to know that it is whole. */
export interface StoredBlob {
  key: string;
  sizeBytes: number;
  sha256: string;
}

/** What the store holds is not what was written. The message continues "it is damaged: ". */
export class DamagedBlob extends Error {}

const partKey = (key: string, part: number) => `${key}.${String(part).padStart(7, '0')}`;

/** Large data of any size, written and read with the memory of two parts at most. */
export class BlobStore {
  private constructor(
    private readonly bucket: Bucket,
    private readonly db: Database,
  ) {}

  static async open(settings: Settings, db: Database): Promise<BlobStore> {
    const place = settings.CLOUDYARD_BLOB_STORE ?? join(settings.CLOUDYARD_DATA, 'blobs');
    const bucket = place.startsWith('s3://')
      ? new (await import('./s3-bucket.js')).S3Bucket(place, settings)
      : new DirectoryBucket(place);
    const store = new BlobStore(bucket, db);
    // Not awaited, and no reason not to start: all other work goes on without the store.
    store.assertShared({ mayClaim: false }).catch((err: unknown) => {
      log.warn({ err }, 'this process cannot use the blob store');
    });
    return store;
  }

  /** Each write gets a key of its own, so one that lands late cannot spoil a recorded blob. */
  async write(
    folder: string,
    bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
  ): Promise<StoredBlob> {
    const key = `${folder}/${randomUUID()}`;
    const hash = createHash('sha256');
    let sizeBytes = 0;
    let part: PartWriter | undefined;
    // One part is made durable while the next is written. This resolves to its failure.
    let finishing: Promise<{ error: unknown } | undefined> | undefined;
    const finish = async () => {
      const failure = await finishing;
      if (failure) storeAway(failure.error);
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
          part ??= await this.bucket.create(partKey(key, sizeBytes / PART_BYTES)).catch(storeAway);
          const piece = chunk.subarray(0, PART_BYTES - (sizeBytes % PART_BYTES));
          await part.write(piece).catch(storeAway);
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

  /** Only a read of the whole can be checked. It throws `DamagedBlob` in place of its last chunk. */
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
      const own = { start: Math.max(start - offset, 0), end: Math.min(end - offset, PART_BYTES) };
      const chunks = await this.bucket
        .get(partKey(key, part), hash ? undefined : own)
        .catch(storeAway);
      if (!chunks) throw damage('is missing');
      let dueBytes = own.end - own.start;
      try {
        for await (const chunk of chunks) {
          dueBytes -= chunk.length;
          leftBytes -= chunk.length;
          if (dueBytes < 0) break;
          hash?.update(chunk);
          if (leftBytes > 0) yield chunk;
          else last = chunk;
        }
      } catch (error) {
        storeAway(error);
      }
      if (dueBytes !== 0) throw damage(dueBytes < 0 ? 'is too long' : 'is cut short');
    }
    if (hash && hash.digest('hex') !== sha256) throw new DamagedBlob('its checksum does not match');
    if (last) yield last;
  }

  /**
   * Removes what a folder holds, unfinished writes included.
   * @param readKept is called once the folder has been listed. If it proves that the caller still
   *   holds the folder's lease, nothing that a later holder writes can be removed.
   */
  async clear(folder: string, readKept?: () => Promise<StoredBlob[]>): Promise<void> {
    const keys = await this.keysIn(folder).catch(storeAway);
    const kept = new Set((await readKept?.())?.map(({ key }) => key));
    for (const key of keys) {
      if (!kept.has(key.replace(/\.\d+$/, ''))) await this.bucket.delete(key).catch(storeAway);
    }
  }

  /** For work that is costly to begin, such as freezing a volume. Rejects with an `Outage`. */
  async assertWritable(folder: string): Promise<void> {
    const { key } = await this.write(folder, [Buffer.from('probe')]);
    await this.bucket.delete(partKey(key, 0)).catch(storeAway);
  }

  /**
   * Call it before other use. The first to use a store leaves a marker there, and a process that
   * cannot see the marker has some other store, where it would find every blob missing.
   */
  async assertShared({ mayClaim } = { mayClaim: true }): Promise<void> {
    const installation = this.db.unscoped(Installation);
    const { id, blobMarker } = await installation.findOneByOrFail({});
    if (blobMarker) {
      const marker = await this.bucket.get(blobMarker).catch(storeAway);
      if (marker) {
        await text(marker).catch(storeAway);
        return;
      }
      throw new Outage(
        `A server's blob store lacks ${blobMarker}, so it is not the one that was used before. ` +
          'An operator must give every server the same CLOUDYARD_BLOB_STORE.',
      );
    }
    if (!mayClaim) return;
    const claim = `markers/${randomUUID()}`;
    const marker = await this.bucket.create(claim).catch(storeAway);
    await marker
      .write(Buffer.from(`${id}\n`))
      .then(() => marker.finish())
      .catch(storeAway);
    await installation.update({ id, blobMarker: IsNull() }, { blobMarker: claim });
    await this.assertShared({ mayClaim: false });
  }

  private async keysIn(folder: string): Promise<string[]> {
    const keys: string[] = [];
    for await (const key of this.bucket.keysIn(folder)) keys.push(key);
    return keys;
  }

  /** Or a write that fails over and over would fill the store. */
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
