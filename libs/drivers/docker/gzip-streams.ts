import { Readable } from 'node:stream';
import type { Transform } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';

const CHUNK_BYTES = 256 * 1024;

async function* through(chunks: AsyncIterable<Buffer>, zlib: Transform): AsyncGenerator<Buffer> {
  const source = Readable.from(chunks, { objectMode: false });
  source.on('error', (error) => zlib.destroy(error)).pipe(zlib);
  try {
    yield* zlib as AsyncIterable<Buffer>;
  } finally {
    source.destroy();
  }
}

export const gzipped = (chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> =>
  through(chunks, createGzip({ level: 1, chunkSize: CHUNK_BYTES }));

export const gunzipped = (chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> =>
  through(chunks, createGunzip({ chunkSize: CHUNK_BYTES }));
