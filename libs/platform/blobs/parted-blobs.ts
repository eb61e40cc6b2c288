import { createHash } from 'node:crypto';
import { log } from '../ops/log.js';
import { BYTES_PER_MB } from '../units/bytes.js';
import type { Bucket, ByteRange, PartWriter } from './bucket.js';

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

export const partKey = (key: string, part: number) => `${key}.${String(part).padStart(7, '0')}`;

/** Keeps data of any size in a bucket. A read or a write holds at most two parts in memory. */
export class PartedBlobs {
  /** @param throwFailure rethrows an error of the bucket, in the words that its reader needs. */
  constructor(
    private readonly bucket: Bucket,
    private readonly throwFailure: (error: unknown) => never,
  ) {}

  async write(key: string, bytes: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<StoredBlob> {
    const hash = createHash('sha256');
    let sizeBytes = 0;
    let part: PartWriter | undefined;
    // One part is made durable while the next is written. This promise resolves to the earlier
    // part's failure, if any.
    let finishing: Promise<{ error: unknown } | undefined> | undefined;
    const finish = async () => {
      const failure = await finishing;
      if (failure) this.throwFailure(failure.error);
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
            .catch(this.throwFailure);
          const piece = chunk.subarray(0, PART_BYTES - (sizeBytes % PART_BYTES));
          await part.write(piece).catch(this.throwFailure);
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
        .catch(this.throwFailure);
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
        this.throwFailure(error);
      }
      if (partBytesLeft !== 0) throw damage(partBytesLeft < 0 ? 'is too long' : 'is cut short');
    }
    if (hash && hash.digest('hex') !== sha256) throw new DamagedBlob('its checksum does not match');
    if (last) yield last;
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
