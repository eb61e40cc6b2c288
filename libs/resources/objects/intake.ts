import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  BYTES_PER_GB,
  BYTES_PER_MB,
  currentActor,
  Database,
  KeyedSemaphore,
  ConcurrencyLimiter,
} from '#platform';
import { Blobs } from '#resources/blobs';
import { Quotas } from '#resources/identity';
import { summerOf } from './checksums.js';
import type { Algorithm } from './checksums.js';
import { MAX_BODY_BYTES } from './object.entity.js';
import type { Content } from './object.entity.js';
import { Refusal } from './refusal.js';

/** For each tenant in each api process. */
const AT_ONCE = 32;
/** A body is held against the quota whenever it has grown by this much. */
const ROOM_CHECK_BYTES = 64 * BYTES_PER_MB;

/** A body, with what its sender claims of it. */
export interface Incoming {
  bytes: AsyncIterable<Buffer>;
  sizeBytes?: number;
  /** Both in hex. */
  sha256?: string;
  md5?: string;
  /** It may come after the bytes, and is asked for only then. */
  checksum?: { algorithm: Algorithm; claimed(): string | undefined };
}

/** Takes in the bytes of an object or a part, and keeps them only if they are as claimed. */
@Injectable()
export class Intake {
  private readonly lanes = new KeyedSemaphore(AT_ONCE, 'uploads');

  constructor(
    private readonly db: Database,
    private readonly blobs: Blobs,
    private readonly quotas: Quotas,
    private readonly limiter: ConcurrencyLimiter,
  ) {}

  /**
   * @param freedBytes of what it is to replace, so that a full quota does not stop that.
   * @param own writes the row that owns the content, in a transaction.
   */
  take<T>(incoming: Incoming, freedBytes: number, own: (content: Content) => Promise<T>) {
    return this.inTurn(async () => {
      const algorithm = incoming.checksum?.algorithm;
      const md5 = createHash('md5');
      const summer = algorithm && algorithm !== 'sha256' ? await summerOf(algorithm) : undefined;
      const bytes = this.admitted(incoming, freedBytes, (chunk) => {
        md5.update(chunk);
        summer?.update(chunk);
      });
      // `own` runs again after a deadlock, and a digest can be taken only once.
      let content: Content | undefined;
      return this.blobs.keep('objects', bytes, (blob) => {
        const { sizeBytes, sha256 } = blob;
        const value = () => (summer?.digest() ?? Buffer.from(sha256, 'hex')).toString('base64');
        content ??= {
          sizeBytes,
          sha256,
          blobs: [blob],
          etag: md5.digest('hex'),
          checksum: algorithm ? { algorithm, value: value() } : null,
        };
        assertAsClaimed(content, incoming);
        return own(content);
      });
    });
  }

  /** Runs `work` as one of the tenant's uploads. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.lanes.run(currentActor().tenantId, work);
  }

  private async *admitted(incoming: Incoming, freedBytes: number, see: (chunk: Buffer) => void) {
    let allowedBytes = ROOM_CHECK_BYTES;
    const admit = async (sizeBytes: number) => {
      if (sizeBytes > MAX_BODY_BYTES) {
        const message = `One request takes up to ${MAX_BODY_BYTES} bytes. Send it in parts.`;
        throw new Refusal('EntityTooLarge', message, { limit: MAX_BODY_BYTES });
      }
      const check = () =>
        this.quotas.assertRoom({ storageGb: (sizeBytes - freedBytes) / BYTES_PER_GB });
      await this.limiter.run(currentActor().tenantId, () => this.db.transaction(check));
      allowedBytes = Math.min(sizeBytes + ROOM_CHECK_BYTES, MAX_BODY_BYTES);
    };
    if (incoming.sizeBytes && incoming.sizeBytes > allowedBytes) await admit(incoming.sizeBytes);
    let sizeBytes = 0;
    for await (const chunk of incoming.bytes) {
      sizeBytes += chunk.length;
      if (sizeBytes > allowedBytes) await admit(sizeBytes);
      see(chunk);
      yield chunk;
    }
  }
}

function assertAsClaimed(content: Content, { sizeBytes, sha256, md5, checksum }: Incoming): void {
  const differs = (what: string, found: unknown, claimed: unknown) =>
    `The body's ${what} is ${String(found)}, and not ${String(claimed)}. Nothing was kept.`;
  if (sizeBytes !== undefined && sizeBytes !== content.sizeBytes) {
    throw new Refusal('IncompleteBody', differs('length', content.sizeBytes, sizeBytes));
  }
  if (sha256 && sha256 !== content.sha256) {
    throw new Refusal('XAmzContentSHA256Mismatch', differs('SHA-256', content.sha256, sha256));
  }
  if (md5 && md5 !== content.etag)
    throw new Refusal('BadDigest', differs('MD5', content.etag, md5));
  const claimed = checksum?.claimed();
  if (checksum && claimed !== undefined && claimed !== content.checksum?.value) {
    const found = content.checksum?.value;
    throw new Refusal('BadDigest', differs(checksum.algorithm, found, claimed.slice(0, 64)));
  }
}
