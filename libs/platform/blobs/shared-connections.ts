import type { Readable } from 'node:stream';
import { currentContext } from '../context/context.js';
import { log } from '../ops/log.js';
import { ResponseReader } from './response-reader.js';

/** A reader that has consumed nothing for this long loses its connection to a waiting reader. */
const STALL_MS = 100;

interface Body {
  stream: Readable;
  sizeBytes: number;
}

/**
 * Requests the object's bytes after the first `skippedBytes`. Resolves to undefined if the object
 * does not exist.
 */
type Open = (skippedBytes: number) => Promise<Body | undefined>;

/**
 * Lets any number of readers, however slow, share a few connections. A reader that loses its
 * connection, to another reader or to a network error, resumes where it was.
 */
export class SharedConnections {
  private readonly waiting: (() => void)[] = [];
  /** The responses whose readers are busy with a chunk, and since when. Oldest first. */
  private readonly unread = new Map<ResponseReader, number>();
  private evictions?: NodeJS.Timeout;

  constructor(private free: number) {}

  async read(open: Open): Promise<AsyncIterable<Buffer> | undefined> {
    const first = await this.connect(open, 0);
    return first && this.chunksOf(first.response, first.sizeBytes, open);
  }

  private async *chunksOf(first: ResponseReader, sizeBytes: number, open: Open) {
    let response: ResponseReader | undefined = first;
    let readBytes = 0;
    while (response) {
      const resumedAt = readBytes;
      try {
        for (let chunk; (chunk = await response.read(this.isCrowded));) {
          readBytes += chunk.length;
          this.unread.set(response, performance.now());
          yield chunk;
          this.unread.delete(response);
        }
        return;
      } catch (err) {
        currentContext().signal?.throwIfAborted();
        if (readBytes === resumedAt) throw err;
        log.debug({ err }, 'resuming a read from the blob store');
      } finally {
        this.close(response);
      }
      if (readBytes >= sizeBytes) return;
      response = (await this.connect(open, readBytes))?.response;
    }
  }

  /** A reader that stalls keeps its last chunk, so chunks are small while there are many readers. */
  private get isCrowded(): boolean {
    return this.free === 0;
  }

  private async connect(open: Open, skippedBytes: number) {
    await this.acquire();
    let body: Body | undefined;
    try {
      body = await open(skippedBytes);
      return body && { response: new ResponseReader(body.stream), sizeBytes: body.sizeBytes };
    } finally {
      if (body) body.stream.once('close', () => this.release());
      else this.release();
    }
  }

  private close(response: ResponseReader): void {
    this.unread.delete(response);
    response.close();
  }

  private async acquire(): Promise<void> {
    if (this.free > 0) {
      this.free--;
      return;
    }
    this.evictions ??= setInterval(() => this.evictStalled(), STALL_MS / 2);
    await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private release(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.free++;
  }

  private evictStalled(): void {
    if (this.waiting.length === 0) {
      clearInterval(this.evictions);
      this.evictions = undefined;
    }
    const stalled = [...this.unread].filter(
      ([, sinceMs]) => performance.now() - sinceMs > STALL_MS,
    );
    for (const [response] of stalled.slice(0, this.waiting.length)) this.close(response);
  }
}
