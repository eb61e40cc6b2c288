import { createHash } from 'node:crypto';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { Gunzip } from 'node:zlib';
import { ApiError, BYTES_PER_GB, messageOf } from '#platform';

const MAX_UNZIPPED_GB = 10;
const GZIP_MAGIC = Buffer.from([0x1f, 0x8b]);
/** The starts of zstd, bzip2 and xz. An engine would unpack these, to a size that nothing limits. */
const OTHER_MAGIC = /^(28b52ffd|5.2a4d18|425a683.314159|fd377a585a00)/;
const MAGIC_BYTES = 7;

const refuse = (fault: string) => new ApiError('INVALID_INPUT', `A layer ${fault}.`);

/** Yields the same bytes, with at least `MAGIC_BYTES` of them in the first chunk. */
async function* withWholeMagic(bytes: AsyncIterable<Buffer> | Iterable<Buffer>) {
  let start: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const next: Buffer = start ? Buffer.concat([start, chunk]) : chunk;
    start = start && next.length < MAGIC_BYTES ? next : undefined;
    if (!start) yield next;
  }
  if (start) yield start;
}

/** Finds the digest of a blob's unzipped bytes while the blob is being stored. */
export class DiffIdReader {
  /** Set at the end of a gzipped blob. That of any other blob is its own digest. */
  diffId?: string;

  async *pass(bytes: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    let gunzip: Gunzip | undefined;
    let failure: Promise<unknown> | undefined;
    let isFirst = true;
    let unzippedBytes = 0;
    try {
      for await (const chunk of withWholeMagic(bytes)) {
        if (isFirst && OTHER_MAGIC.test(chunk.toString('hex', 0, MAGIC_BYTES))) {
          throw refuse('is compressed with something other than gzip');
        }
        if (isFirst && chunk.subarray(0, 2).equals(GZIP_MAGIC)) {
          gunzip = createGunzip().on('data', (data: Buffer) => {
            hash.update(data);
            unzippedBytes += data.length;
          });
          failure = finished(gunzip).catch((error: unknown) => error);
        }
        isFirst = false;
        if (gunzip) {
          const written = new Promise<void>((resolve) => gunzip?.write(chunk, () => resolve()));
          assertUnzipped(await Promise.race([failure, written]));
        }
        if (unzippedBytes > MAX_UNZIPPED_GB * BYTES_PER_GB) {
          throw refuse(`is over ${MAX_UNZIPPED_GB} GiB once it is unzipped`);
        }
        yield chunk;
      }
      if (!gunzip) return;
      gunzip.end();
      assertUnzipped(await failure);
      this.diffId = `sha256:${hash.digest('hex')}`;
    } finally {
      gunzip?.destroy();
    }
  }
}

function assertUnzipped(failure: unknown): void {
  if (failure) throw refuse(`cannot be unzipped: ${messageOf(failure)}`);
}
