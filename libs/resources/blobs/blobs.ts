import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path/posix';
import { Injectable } from '@nestjs/common';
import {
  BlobStore,
  ConcurrencyLimiter,
  currentContext,
  Database,
  log,
  Outage,
  SECOND_MS,
} from '#platform';
import type { ByteRange, StoredBlob } from '#platform';
import { LooseBlobsStore } from './loose-blobs.store.js';

const RENEW_MS = 10 * SECOND_MS;

const folderOf = ({ key }: StoredBlob) => dirname(key);

/**
 * Stores blobs that rows own. Whatever crashes, each blob is either owned or listed as loose, and
 * loose blobs are swept.
 */
@Injectable()
export class Blobs {
  private sharedUntilMs = 0;
  private checking?: Promise<void>;
  /** The folders of each upload and read that is under way. One statement renews them all. */
  private readonly inUse = new Set<string[]>();

  constructor(
    private readonly db: Database,
    private readonly store: BlobStore,
    private readonly loose: LooseBlobsStore,
    private readonly limiter: ConcurrencyLimiter,
  ) {
    setInterval(() => this.renew(), RENEW_MS).unref();
  }

  /**
   * Stores `bytes`, then calls `own` in a transaction, to write the row that owns them. If anything
   * fails, nothing is kept. An upload can be slow, so call this outside any transaction.
   */
  async write<T>(
    kind: string,
    bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
    own: (blob: StoredBlob) => Promise<T>,
  ): Promise<T> {
    if (this.db.isInTransaction) throw new Error('A blob cannot be stored inside a transaction');
    await this.assertShared();
    const id = randomUUID();
    const folder = `${kind}/${id.slice(0, 2)}/${id}`;
    await this.loose.add([folder]);
    const endUse = this.markInUse([folder]);
    try {
      const blob = await this.store.write(folder, bytes);
      const commit = () => this.db.transaction(() => this.claim(folder).then(() => own(blob)));
      return await this.limiter.run(currentContext().actor?.tenantId, commit);
    } catch (error) {
      await this.discard(folder).catch((err: unknown) => {
        log.warn({ err }, 'could not remove an unfinished blob; it will be swept');
      });
      throw error;
    } finally {
      endUse();
    }
  }

  /** Call this in the transaction that deletes the blobs' owner. Reads that are under way continue. */
  async release(blobs: StoredBlob[]): Promise<void> {
    if (blobs.length > 0) await this.loose.add(blobs.map(folderOf));
  }

  /**
   * Reads a range of the concatenated blobs. A blob that is read whole has its checksum checked
   * before its last byte.
   */
  async *read(blobs: StoredBlob[], range?: ByteRange): AsyncGenerator<Buffer> {
    await this.assertShared();
    const endUse = this.markInUse(blobs.map(folderOf));
    try {
      let offset = 0;
      for (const blob of blobs) {
        const start = Math.max((range?.start ?? 0) - offset, 0);
        const end = Math.min((range?.end ?? Infinity) - offset, blob.sizeBytes);
        if (start < end) yield* this.store.read(blob, { start, end });
        offset += blob.sizeBytes;
      }
    } finally {
      endUse();
    }
  }

  /** Removes up to `limit` loose blobs that are due, and resolves to their number. */
  async sweep(limit: number): Promise<number> {
    const folders = await this.loose.beginDueRemovals(limit);
    await this.remove(folders);
    return folders.length;
  }

  private markInUse(folders: string[]): () => void {
    this.inUse.add(folders);
    return () => this.inUse.delete(folders);
  }

  private renew(): void {
    if (this.inUse.size === 0) return;
    this.loose.postponeRemoval([...new Set([...this.inUse].flat())]).catch((err: unknown) => {
      log.warn({ err }, 'could not postpone the removal of the blobs that are in use');
    });
  }

  private async claim(folder: string): Promise<void> {
    if (await this.loose.claim(folder)) return;
    throw new Outage('The upload was held up for so long that it was swept. Send it again.');
  }

  /**
   * A folder that is not loose has been swept already, or is owned after all, by a commit whose
   * answer was lost.
   */
  private async discard(folder: string): Promise<void> {
    if (await this.loose.beginRemoval(folder)) await this.remove([folder]);
  }

  private async remove(folders: string[]): Promise<void> {
    if (folders.length === 0) return;
    await this.assertShared();
    const cleared: string[] = [];
    for (const folder of folders) {
      try {
        await this.store.clear(folder);
        cleared.push(folder);
      } catch (err) {
        // Otherwise this folder would stay first in the queue, and hold up all others.
        log.warn({ err, folder }, 'could not remove a blob; will try again');
        await this.loose.postponeRemoval([folder]);
      }
    }
    await this.loose.delete(cleared);
  }

  private async assertShared(): Promise<void> {
    if (performance.now() < this.sharedUntilMs) return;
    // A burst of downloads shares one check.
    await (this.checking ??= this.store.assertShared().finally(() => (this.checking = undefined)));
    this.sharedUntilMs = performance.now() + RENEW_MS;
  }
}
