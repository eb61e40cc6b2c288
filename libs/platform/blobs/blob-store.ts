import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { IsNull } from 'typeorm';
import type { Settings } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { Installation } from '../database/installation.entity.js';
import { Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import type { Bucket, ByteRange } from './bucket.js';
import { openBucket } from './open-bucket.js';
import { PartedBlobs, partKey } from './parted-blobs.js';
import type { StoredBlob } from './parted-blobs.js';
import { throwStoreOutage } from './store-outage.js';

/** The store of snapshots and objects, which all processes of an installation share. */
export class BlobStore {
  private readonly blobs: PartedBlobs;

  private constructor(
    private readonly bucket: Bucket,
    private readonly db: Database,
  ) {
    this.blobs = new PartedBlobs(bucket, throwStoreOutage);
  }

  static async open(settings: Settings, db: Database): Promise<BlobStore> {
    const location = settings.CLOUDYARD_BLOB_STORE ?? join(settings.CLOUDYARD_DATA, 'blobs');
    const store = new BlobStore(await openBucket(location, settings), db);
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
  write(folder: string, bytes: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<StoredBlob> {
    return this.blobs.write(`${folder}/${randomUUID()}`, bytes);
  }

  /** See `PartedBlobs.read`. */
  read(blob: StoredBlob, range?: ByteRange): AsyncGenerator<Buffer> {
    return this.blobs.read(blob, range);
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
}
