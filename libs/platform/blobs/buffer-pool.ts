// Buffers for reads, used again. With a new one for each, a download spends half of its time in
// full garbage collections, which V8 starts after every 64 MiB that is allocated outside its heap.
import { BYTES_PER_MB } from '../units/bytes.js';

/** Each write or read of a file is a trip to the thread pool, so they are large. */
export const LARGE_BLOCK_BYTES = BYTES_PER_MB;
/** A reader that stalls keeps its block, so only a few get large ones. */
const LARGE_READERS = 16;
const SMALL_BLOCK_BYTES = 16 * 1024;
const SPARE_BYTES_PER_SIZE = 16 * BYTES_PER_MB;

const lent = new WeakSet<Buffer>();
const spare = new Map<number, Buffer[]>([
  [LARGE_BLOCK_BYTES, []],
  [SMALL_BLOCK_BYTES, []],
]);
let largeReaders = 0;

/** Lends one reader its blocks. It must be closed. */
export class BlockLender {
  private isLarge = false;

  /** At most `wantedBytes` long. It holds what it held before, and giving it back is optional. */
  borrow(wantedBytes: number): Buffer {
    if (!this.isLarge && largeReaders < LARGE_READERS) {
      this.isLarge = true;
      largeReaders++;
    }
    const bytes = this.isLarge ? LARGE_BLOCK_BYTES : SMALL_BLOCK_BYTES;
    // The end of a file is sent after its reader has closed, and so must be small.
    if (wantedBytes <= SMALL_BLOCK_BYTES) return Buffer.allocUnsafe(wantedBytes);
    if (wantedBytes <= bytes) return Buffer.allocUnsafe(wantedBytes - SMALL_BLOCK_BYTES);
    const block = spare.get(bytes)?.pop() ?? Buffer.allocUnsafeSlow(bytes);
    lent.add(block);
    return block;
  }

  close(): void {
    if (this.isLarge) largeReaders--;
    this.isLarge = false;
  }
}

/** For the last user of `bytes`. Anything but a whole block that was lent is left alone. */
export function giveBack(bytes: Buffer): void {
  const blocks = lent.delete(bytes) ? spare.get(bytes.length) : undefined;
  if (blocks && blocks.length * bytes.length < SPARE_BYTES_PER_SIZE) blocks.push(bytes);
}
