// The `aws-chunked` framing, in which SDKs send a body before they know its hash.
import { createHash, hash } from 'node:crypto';
import type { SignatureChain } from '#resources/identity';
import { StorageError } from '../storage-error.js';

const MAX_LINE_BYTES = 1024;
const MAX_TRAILERS = 8;
const CHUNK_HEADER = /^([\da-f]{1,10})(?:;chunk-signature=([\da-f]{64}))?$/i;
const EMPTY_SHA256 = hash('sha256', '');

const malformed = (why: string) =>
  new StorageError('IncompleteBody', `The body is not in aws-chunked form: ${why}.`);

class Reader {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly source: AsyncIterator<Buffer>) {}

  /** Resolves to undefined at the end of the body. */
  async line(): Promise<string | undefined> {
    for (;;) {
      const end = this.rest.subarray(0, MAX_LINE_BYTES).indexOf('\n');
      if (end >= 0)
        return this.take(end + 1)
          .toString('latin1')
          .trim();
      if (this.rest.length >= MAX_LINE_BYTES) throw malformed('a line is too long');
      const next = await this.source.next();
      if (next.done) return this.take(Infinity).toString('latin1').trim() || undefined;
      this.rest = Buffer.concat([this.rest, next.value]);
    }
  }

  async *bytes(count: number): AsyncGenerator<Buffer> {
    while (count > 0) {
      if (this.rest.length === 0) {
        const next = await this.source.next();
        if (next.done) throw malformed('it ends within a chunk');
        this.rest = next.value;
      }
      const piece = this.take(count);
      count -= piece.length;
      yield piece;
    }
  }

  private take(count: number): Buffer {
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(taken.length);
    return taken;
  }
}

/**
 * Yields the body's bytes. None of them can be trusted until the generator has ended.
 * @param trailers is filled with the headers that follow the last chunk.
 * @param chain checks each chunk, if the chunks are signed.
 */
export async function* unchunked(
  framed: AsyncGenerator<Buffer>,
  trailers: Map<string, string>,
  chain?: SignatureChain,
): AsyncGenerator<Buffer> {
  const reader = new Reader(framed);
  try {
    for (let size = -1; size !== 0;) {
      const line = await reader.line();
      // A missing signature is an empty one, which never matches.
      const [, hex, signature = ''] = line === undefined ? [] : (CHUNK_HEADER.exec(line) ?? []);
      if (!hex) throw malformed('a chunk does not begin with its size');
      size = parseInt(hex, 16);
      const sum = chain && createHash('sha256');
      for await (const piece of reader.bytes(size)) {
        sum?.update(piece);
        yield piece;
      }
      if (sum) chain('PAYLOAD', [EMPTY_SHA256, sum.digest('hex')], signature);
      if (size > 0 && (await reader.line()) !== '')
        throw malformed('a chunk is longer than it says');
    }
    await readTrailers(reader, trailers, chain);
  } finally {
    await framed.return(undefined);
  }
}

async function readTrailers(reader: Reader, trailers: Map<string, string>, chain?: SignatureChain) {
  let signature = '';
  for (let count = 0, line; (line = await reader.line()) !== undefined; count++) {
    if (count > MAX_TRAILERS) throw malformed('too much follows its last chunk');
    if (line === '') continue;
    const [, name, value] = /^([\w-]+): *(.*)$/.exec(line) ?? [];
    if (name === undefined || value === undefined) {
      throw malformed('what follows its last chunk is no header');
    }
    if (name === 'x-amz-trailer-signature') signature = value;
    else trailers.set(name.toLowerCase(), value);
  }
  const text = [...trailers].map(([name, value]) => `${name}:${value}\n`).join('');
  if (text) chain?.('TRAILER', [hash('sha256', text)], signature);
}
