import { randomUUID } from 'node:crypto';
import { dirname } from 'node:path/posix';
import { Injectable } from '@nestjs/common';
import {
  BlobStore,
  ConcurrencyLimiter,
  CONTROL_DATABASE_RESTORED,
  currentContext,
  Database,
  Handles,
  log,
  Outage,
  SECOND_MS,
} from '#platform';
import type { ByteRange, StoredBlob } from '#platform';

const GRACE = `interval '30 seconds'`;
const RENEW_MS = 10 * SECOND_MS;

const folderOf = ({ key }: StoredBlob) => dirname(key);

/** Blobs that rows own. Whatever crashes, each is owned or loose, and what is loose is swept. */
@Injectable()
export class Blobs {
  private sharedUntilMs = 0;
  private checking?: Promise<void>;
  /** The folders of each upload and read that is under way. One statement renews them all. */
  private readonly inUse = new Set<string[]>();

  constructor(
    private readonly db: Database,
    private readonly store: BlobStore,
    private readonly limiter: ConcurrencyLimiter,
  ) {
    setInterval(() => this.renew(), RENEW_MS).unref();
  }

  /** An upload that these rows show as under way may since have been completed. */
  @Handles(CONTROL_DATABASE_RESTORED)
  async keepLooseBlobs(): Promise<void> {
    await this.db.query('DELETE FROM loose_blobs WHERE NOT is_doomed');
  }

  /**
   * Stores `bytes`, then calls `own` in a transaction, to write the row that owns them. If anything
   * fails, nothing is kept. It takes as long as the bytes do, so call it outside any transaction.
   */
  async keep<T>(
    kind: string,
    bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
    own: (blob: StoredBlob) => Promise<T>,
  ): Promise<T> {
    if (this.db.isInTransaction) throw new Error('A blob cannot be stored inside a transaction');
    await this.assertShared();
    const id = randomUUID();
    const folder = `${kind}/${id.slice(0, 2)}/${id}`;
    await this.loosen([folder]);
    const letGo = this.holdOnTo([folder]);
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
      letGo();
    }
  }

  /** Call it in the transaction that drops their owner. Reads that are under way go on. */
  async release(blobs: StoredBlob[]): Promise<void> {
    if (blobs.length > 0) await this.loosen(blobs.map(folderOf));
  }

  /** A range of the blobs laid end to end. One that is read whole is checked before its last byte. */
  async *read(blobs: StoredBlob[], range?: ByteRange): AsyncGenerator<Buffer> {
    await this.assertShared();
    const letGo = this.holdOnTo(blobs.map(folderOf));
    try {
      let offset = 0;
      for (const blob of blobs) {
        const start = Math.max((range?.start ?? 0) - offset, 0);
        const end = Math.min((range?.end ?? Infinity) - offset, blob.sizeBytes);
        if (start < end) yield* this.store.read(blob, { start, end });
        offset += blob.sizeBytes;
      }
    } finally {
      letGo();
    }
  }

  /** Removes some of what is due, and resolves to how many that was. */
  async sweep(most: number): Promise<number> {
    const doomed = await this.db.query<{ folder: string }>(
      `UPDATE loose_blobs SET is_doomed = true WHERE folder IN (
         SELECT folder FROM loose_blobs WHERE due_at <= now() ORDER BY due_at LIMIT $1
         FOR UPDATE SKIP LOCKED)
       RETURNING folder`,
      [most],
    );
    await this.remove(doomed.map(({ folder }) => folder));
    return doomed.length;
  }

  private async loosen(folders: string[]): Promise<void> {
    await this.db.query(
      `INSERT INTO loose_blobs (folder, due_at) SELECT unnest($1::text[]), now() + ${GRACE}`,
      [folders],
    );
  }

  private async putOff(folders: string[]): Promise<void> {
    const sql = `UPDATE loose_blobs SET due_at = now() + ${GRACE} WHERE folder = ANY($1)`;
    await this.db.query(sql, [folders]);
  }

  private holdOnTo(folders: string[]): () => void {
    this.inUse.add(folders);
    return () => this.inUse.delete(folders);
  }

  private renew(): void {
    if (this.inUse.size === 0) return;
    this.putOff([...new Set([...this.inUse].flat())]).catch((err: unknown) => {
      log.warn({ err }, 'could not hold on to the blobs that are in use');
    });
  }

  private async claim(folder: string): Promise<void> {
    const sql = 'DELETE FROM loose_blobs WHERE folder = $1 AND NOT is_doomed RETURNING 1';
    if ((await this.db.query(sql, [folder])).length > 0) return;
    throw new Outage('The upload was held up for so long that it was swept. Send it again.');
  }

  /** Without its row it is owned after all, by a commit whose answer was lost, or swept already. */
  private async discard(folder: string): Promise<void> {
    const sql = 'UPDATE loose_blobs SET is_doomed = true WHERE folder = $1 RETURNING 1';
    if ((await this.db.query(sql, [folder])).length > 0) await this.remove([folder]);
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
        // Or it would stay first in line, and hold up all others.
        log.warn({ err, folder }, 'could not remove a blob; will try again');
        await this.putOff([folder]);
      }
    }
    await this.db.query('DELETE FROM loose_blobs WHERE folder = ANY($1)', [cleared]);
  }

  private async assertShared(): Promise<void> {
    if (performance.now() < this.sharedUntilMs) return;
    // A burst of downloads shares one check.
    await (this.checking ??= this.store.assertShared().finally(() => (this.checking = undefined)));
    this.sharedUntilMs = performance.now() + RENEW_MS;
  }
}
