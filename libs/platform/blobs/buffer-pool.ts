// A pool of read buffers. With a new buffer for each read, a download spends half of its time in
// full garbage collections, which V8 starts after every 64 MiB that is allocated outside its heap.
import { BYTES_PER_MB } from '../units/bytes.js';

/** Blocks are large, because each read or write of a file is a round trip to the thread pool. */
export const LARGE_BLOCK_BYTES = BYTES_PER_MB;
/** A reader that stalls keeps its block, so only a few readers get large blocks. */
const LARGE_READERS = 16;
const SMALL_BLOCK_BYTES = 16 * 1024;
const MAX_FREE_BYTES_PER_SIZE = 16 * BYTES_PER_MB;

const pooled = new WeakSet<Buffer>();
const freeBlocks = new Map<number, Buffer[]>([
  [LARGE_BLOCK_BYTES, []],
  [SMALL_BLOCK_BYTES, []],
]);
let largeReaders = 0;

function takeBlock(bytes: number): Buffer {
  const block = freeBlocks.get(bytes)?.pop() ?? Buffer.allocUnsafeSlow(bytes);
  pooled.add(block);
  return block;
}

/** Copies the start of `bytes`, as much as a small block holds. Releasing the copy is optional. */
export function copyToSmallBlock(bytes: Buffer): Buffer {
  if (bytes.length < SMALL_BLOCK_BYTES) return Buffer.from(bytes);
  const block = takeBlock(SMALL_BLOCK_BYTES);
  bytes.copy(block);
  return block;
}

/** Allocates the blocks of one reader. The allocator must be closed. */
export class BlockAllocator {
  private isLarge = false;

  /**
   * Returns a block of at most `wantedBytes`, which is not zeroed. Releasing the block is optional.
   */
  allocate(wantedBytes: number): Buffer {
    if (!this.isLarge && largeReaders < LARGE_READERS) {
      this.isLarge = true;
      largeReaders++;
    }
    const bytes = this.isLarge ? LARGE_BLOCK_BYTES : SMALL_BLOCK_BYTES;
    // The last block of a file is sent after its reader has closed, so that block must be small.
    if (wantedBytes <= SMALL_BLOCK_BYTES) return Buffer.allocUnsafe(wantedBytes);
    if (wantedBytes <= bytes) return Buffer.allocUnsafe(wantedBytes - SMALL_BLOCK_BYTES);
    return takeBlock(bytes);
  }

  close(): void {
    if (this.isLarge) largeReaders--;
    this.isLarge = false;
  }
}

/**
 * The last user of a block calls this to return it to the pool. Any buffer that is not a whole
 * pooled block is ignored.
 */
export function releaseBlock(bytes: Buffer): void {
  const blocks = pooled.delete(bytes) ? freeBlocks.get(bytes.length) : undefined;
  if (blocks && blocks.length * bytes.length < MAX_FREE_BYTES_PER_SIZE) blocks.push(bytes);
}
