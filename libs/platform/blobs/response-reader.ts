import type { Readable } from 'node:stream';
import { copyToSmallBlock } from './buffer-pool.js';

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

  /**
   * Resolves to undefined at the end of the body. Rejects if the reader has been closed.
   * @param inPieces returns small copies. A view would keep the whole chunk in memory.
   */
  async read(inPieces: boolean): Promise<Buffer | undefined> {
    if (!this.open) throw new Error('The connection to the blob store was closed.');
    const chunk = this.rest.length > 0 ? this.rest : (await this.open.chunks.next()).value;
    if (!chunk) return undefined;
    const piece = inPieces ? copyToSmallBlock(chunk) : chunk;
    this.rest = piece.length < chunk.length ? chunk.subarray(piece.length) : NOTHING;
    return piece;
  }

  close(): void {
    this.open?.stream.destroy();
    this.open = undefined;
    this.rest = NOTHING;
  }
}
