import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  BYTES_PER_GB,
  BYTES_PER_MB,
  ConcurrencyLimiter,
  currentActor,
  Database,
  KeyedSemaphore,
} from '#platform';
import { Blobs } from '#resources/blobs';
import { Quotas } from '#resources/identity';
import { createHasher } from './checksums.js';
import type { Algorithm } from './checksums.js';
import { MAX_BODY_BYTES } from './object.entity.js';
import type { Content } from './object.entity.js';
import { StorageError } from './storage-error.js';

/** The most concurrent uploads of one tenant in one api process. */
const MAX_CONCURRENT_UPLOADS = 32;
/** A body is checked against the quota whenever it has grown by this much. */
const QUOTA_CHECK_BYTES = 64 * BYTES_PER_MB;

/** A request's body, with the size and the digests that its sender claims. */
export interface IncomingBody {
  bytes: AsyncIterable<Buffer>;
  sizeBytes?: number;
  /** Both digests are in hex. */
  sha256?: string;
  md5?: string;
  /** The value may come in a trailer, so `claimed` is called only after the last byte. */
  checksum?: { algorithm: Algorithm; claimed(): string | undefined };
}

/** Receives the bytes of an object or a part, and keeps them only if they are as claimed. */
@Injectable()
export class BodyReceiver {
  private readonly uploadSlots = new KeyedSemaphore(MAX_CONCURRENT_UPLOADS, 'uploads');

  constructor(
    private readonly db: Database,
    private readonly blobs: Blobs,
    private readonly quotas: Quotas,
    private readonly limiter: ConcurrencyLimiter,
  ) {}

  /**
   * @param freedBytes the size of what the body replaces, so that a full quota still allows that.
   * @param saveOwner writes the row that owns the content, in a transaction.
   */
  receive<T>(
    incoming: IncomingBody,
    freedBytes: number,
    saveOwner: (content: Content) => Promise<T>,
  ) {
    return this.withUploadSlot(async () => {
      const algorithm = incoming.checksum?.algorithm;
      const md5 = createHash('md5');
      const hasher =
        algorithm && algorithm !== 'sha256' ? await createHasher(algorithm) : undefined;
      const bytes = this.withinLimits(incoming, freedBytes, (chunk) => {
        md5.update(chunk);
        hasher?.update(chunk);
      });
      // `saveOwner` runs again after a deadlock, and a digest can be taken only once.
      let content: Content | undefined;
      return this.blobs.write('objects', bytes, (blob) => {
        const { sizeBytes, sha256 } = blob;
        const value = () => (hasher?.digest() ?? Buffer.from(sha256, 'hex')).toString('base64');
        content ??= {
          sizeBytes,
          sha256,
          blobs: [blob],
          etag: md5.digest('hex'),
          checksum: algorithm ? { algorithm, value: value() } : null,
        };
        assertAsClaimed(content, incoming);
        return saveOwner(content);
      });
    });
  }

  /** Runs `work` as one of the tenant's limited number of concurrent uploads. */
  withUploadSlot<T>(work: () => Promise<T>): Promise<T> {
    return this.uploadSlots.run(currentActor().tenantId, work);
  }

  private async *withinLimits(
    incoming: IncomingBody,
    freedBytes: number,
    onChunk: (chunk: Buffer) => void,
  ) {
    let allowedBytes = QUOTA_CHECK_BYTES;
    const checkLimits = async (sizeBytes: number) => {
      if (sizeBytes > MAX_BODY_BYTES) {
        const message = `One request takes up to ${MAX_BODY_BYTES} bytes. Send it in parts.`;
        throw new StorageError('EntityTooLarge', message, { limit: MAX_BODY_BYTES });
      }
      const check = () =>
        this.quotas.assertAvailable({ storageGb: (sizeBytes - freedBytes) / BYTES_PER_GB });
      await this.limiter.run(currentActor().tenantId, () => this.db.transaction(check));
      allowedBytes = Math.min(sizeBytes + QUOTA_CHECK_BYTES, MAX_BODY_BYTES);
    };
    if (incoming.sizeBytes && incoming.sizeBytes > allowedBytes)
      await checkLimits(incoming.sizeBytes);
    let sizeBytes = 0;
    for await (const chunk of incoming.bytes) {
      sizeBytes += chunk.length;
      if (sizeBytes > allowedBytes) await checkLimits(sizeBytes);
      onChunk(chunk);
      yield chunk;
    }
  }
}

function assertAsClaimed(
  content: Content,
  { sizeBytes, sha256, md5, checksum }: IncomingBody,
): void {
  const differs = (what: string, actual: unknown, claimed: unknown) =>
    `The body's ${what} is ${String(actual)}, and not ${String(claimed)}. Nothing was kept.`;
  if (sizeBytes !== undefined && sizeBytes !== content.sizeBytes) {
    throw new StorageError('IncompleteBody', differs('length', content.sizeBytes, sizeBytes));
  }
  if (sha256 && sha256 !== content.sha256) {
    throw new StorageError('XAmzContentSHA256Mismatch', differs('SHA-256', content.sha256, sha256));
  }
  if (md5 && md5 !== content.etag)
    throw new StorageError('BadDigest', differs('MD5', content.etag, md5));
  const claimed = checksum?.claimed();
  if (checksum && claimed !== undefined && claimed !== content.checksum?.value) {
    const actual = content.checksum?.value;
    throw new StorageError('BadDigest', differs(checksum.algorithm, actual, claimed.slice(0, 64)));
  }
}
