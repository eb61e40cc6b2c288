// Tar archives as streams of entries. Neither direction holds a whole file in memory.
import { on } from 'node:events';
import { Readable } from 'node:stream';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { extract, pack } from 'tar-stream';
import type { Headers, Pack } from 'tar-stream';
import { messageOf } from '../errors/errors.js';
import { BYTES_PER_MB } from '../units/bytes.js';

const BLOCK_BYTES = 512;
/** The parser keeps an extended header in memory. This also allows for what it reads ahead. */
const MAX_BYTES_BETWEEN_ENTRIES = 8 * BYTES_PER_MB;

export interface TarEntry {
  header: Headers;
  /** The contents of a file. Their length is the header's `size`. */
  body?: AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** The bytes are no tar archive, or only the start of one. */
export class DamagedTar extends Error {}

export function tarFile(name: string, text: string | Buffer): TarEntry {
  const bytes = Buffer.from(text);
  return { header: { name, size: bytes.length }, body: [bytes] };
}

/** The length of an archive of these entries, if no name is over 100 bytes long. */
export const tarBytesOf = (entries: TarEntry[]): number =>
  BLOCK_BYTES *
  entries.reduce((sum, { header }) => sum + 1 + Math.ceil((header.size ?? 0) / BLOCK_BYTES), 2);

/**
 * Yields an archive's entries. A body must be read whole before the next entry, or not at all.
 * An error of `bytes` is thrown as it is.
 */
export async function* readTar(
  bytes: AsyncIterable<Buffer>,
): AsyncGenerator<{ header: Headers; body: AsyncIterable<Buffer> }> {
  const parser = extract();
  const ended = new AbortController();
  let allowedBytes = MAX_BYTES_BETWEEN_ENTRIES;
  let body: Readable | undefined;
  let failure: { error: unknown } | undefined;

  async function* input() {
    try {
      for await (const chunk of bytes) {
        if ((allowedBytes -= chunk.length) < 0) throw new DamagedTar('a header is too long');
        yield chunk;
      }
    } catch (error) {
      failure ??= { error };
      throw error;
    }
  }
  const failureOf = (error: unknown) => (failure ??= { error: new DamagedTar(messageOf(error)) });
  async function* contentsOf(stream: Readable) {
    try {
      yield* stream as AsyncIterable<Buffer>;
    } catch (error) {
      throw failureOf(error).error;
    }
  }

  const entries = on(parser, 'entry', { signal: ended.signal });
  const parsing = pipeline(input(), parser)
    .catch(failureOf)
    .finally(() => {
      body?.destroy();
      ended.abort();
    });
  try {
    for await (const event of entries) {
      const [header, stream, next] = event as [Headers, Readable, () => void];
      allowedBytes = (header.size ?? 0) + MAX_BYTES_BETWEEN_ENTRIES;
      body = stream;
      yield { header, body: contentsOf(stream) };
      stream.resume();
      next();
    }
  } catch (error) {
    if (!ended.signal.aborted) failureOf(error);
  } finally {
    parser.destroy();
    await parsing;
  }
  if (failure) throw failure.error;
}

/** Node's `pipeline` would wait for ever for an entry of this library to close. */
function addEntry(archive: Pack, { header, body }: TarEntry): Promise<void> {
  return new Promise((resolve, reject) => {
    const source = body && Readable.from(body, { objectMode: false });
    const sink = archive.entry(header, (error) => {
      source?.destroy();
      if (error) reject(error);
      else resolve();
    }) as Writable | undefined;
    if (!sink) reject(new Error('The archive is closed'));
    else source?.on('error', reject).pipe(sink);
  });
}

/**
 * Streams an archive of `entries` to `send`. If the entries fail, that error is thrown, and not the
 * one that a broken stream causes in `send`.
 */
export async function sendTar<T>(
  entries: AsyncIterable<TarEntry> | Iterable<TarEntry>,
  send: (archive: Readable) => Promise<T>,
): Promise<T> {
  const archive = pack();
  const fill = async () => {
    for await (const entry of entries) await addEntry(archive, entry);
    archive.finalize();
  };
  try {
    return await new Promise<T>((resolve, reject) => {
      archive.on('error', reject);
      fill().catch(reject);
      send(archive).then(resolve, reject);
    });
  } finally {
    archive.destroy(new Error('The archive was not sent to its end'));
  }
}
