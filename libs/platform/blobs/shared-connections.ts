import type { Readable } from 'node:stream';
import { currentContext } from '../context/context.js';
import { log } from '../ops/log.js';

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
  /** The streams whose readers are busy with a chunk, and since when. Oldest first. */
  private readonly unread = new Map<Readable, number>();
  private evictions?: NodeJS.Timeout;

  constructor(private free: number) {}

  async read(open: Open): Promise<AsyncIterable<Buffer> | undefined> {
    const first = await this.connect(open, 0);
    return first && this.chunksOf(first, open);
  }

  private async *chunksOf(first: Body, open: Open): AsyncGenerator<Buffer> {
    let body: Body | undefined = first;
    let readBytes = 0;
    while (body) {
      const { stream } = body;
      const resumedAt = readBytes;
      try {
        for await (const chunk of stream as AsyncIterable<Buffer>) {
          readBytes += chunk.length;
          if (!stream.destroyed) this.unread.set(stream, performance.now());
          yield chunk;
          this.unread.delete(stream);
        }
        return;
      } catch (err) {
        currentContext().signal?.throwIfAborted();
        if (readBytes === resumedAt) throw err;
        log.debug({ err }, 'resuming a read from the blob store');
      }
      body = readBytes < first.sizeBytes ? await this.connect(open, readBytes) : undefined;
    }
  }

  private async connect(open: Open, skippedBytes: number): Promise<Body | undefined> {
    await this.acquire();
    let body: Body | undefined;
    try {
      return (body = await open(skippedBytes));
    } finally {
      const { stream } = body ?? {};
      if (stream) stream.once('close', () => this.release(stream));
      else this.release();
    }
  }

  private async acquire(): Promise<void> {
    if (this.free > 0) {
      this.free--;
      return;
    }
    this.evictions ??= setInterval(() => this.evictStalled(), STALL_MS / 2);
    await new Promise<void>((resolve) => this.waiting.push(resolve));
  }

  private release(stream?: Readable): void {
    if (stream) this.unread.delete(stream);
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
    for (const [stream] of stalled.slice(0, this.waiting.length)) stream.destroy();
  }
}
