import type { Readable } from 'node:stream';

const NOTHING = Buffer.alloc(0);

/**
 * Reads the body of one response from the store. Once closed, it refers to none of the response's
 * buffers, so a download that stays stalled does not keep them in memory.
 */
export class ResponseReader {
  private open?: { stream: Readable; chunks: AsyncIterator<Buffer, undefined> };
  /** What is left of a chunk that is being handed out in pieces. */
  private rest: Buffer = NOTHING;

  constructor(stream: Readable) {
    this.open = { stream, chunks: stream[Symbol.asyncIterator]() };
  }

  /** Resolves to undefined at the end of the body. Rejects if the reader has been closed. */
  async read(maxBytes: number): Promise<Buffer | undefined> {
    if (!this.open) throw new Error('The connection to the blob store was closed.');
    const chunk = this.rest.length > 0 ? this.rest : (await this.open.chunks.next()).value;
    if (!chunk) return undefined;
    this.rest = chunk.length > maxBytes ? chunk.subarray(maxBytes) : NOTHING;
    // A piece is copied, since a view would keep the whole chunk in memory.
    return maxBytes === Infinity ? chunk : Buffer.from(chunk.subarray(0, maxBytes));
  }

  close(): void {
    this.open?.stream.destroy();
    this.open = undefined;
    this.rest = NOTHING;
  }
}
