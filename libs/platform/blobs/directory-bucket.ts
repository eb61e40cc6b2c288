import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { access, constants, mkdir, open, readdir, rm, rmdir } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { hasCode } from '../errors/errors.js';
import type { Bucket, ByteRange, PartWriter } from './bucket.js';
import { BlockAllocator, LARGE_BLOCK_BYTES } from './buffer-pool.js';

const ignoreCodes =
  (...codes: string[]) =>
  (error: unknown): undefined => {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  };

async function* blocksOf(file: FileHandle, range?: ByteRange): AsyncGenerator<Buffer> {
  const allocator = new BlockAllocator();
  try {
    const { start, end } = range ?? { start: 0, end: (await file.stat()).size };
    for (let at = start; at < end;) {
      const block = allocator.allocate(end - at);
      const { bytesRead } = await file.read(block, 0, block.length, at);
      if (bytesRead === 0) return;
      at += bytesRead;
      yield bytesRead === block.length ? block : block.subarray(0, bytesRead);
    }
  } finally {
    allocator.close();
    await file.close();
  }
}

export class DirectoryBucket implements Bucket {
  private readonly root: string;

  constructor(root: string) {
    this.root = resolve(root);
  }

  async create(key: string): Promise<PartWriter> {
    const path = join(this.root, key);
    const firstMade = await this.makeFolder(dirname(path));
    const file = createWriteStream(path, {
      mode: 0o600,
      flush: true,
      highWaterMark: LARGE_BLOCK_BYTES,
    });
    // The next call of `write` or `finish` throws the stream's error.
    const closed = finished(file).catch(() => undefined);
    const throwIfFailed = () => {
      if (file.errored) throw file.errored;
    };
    return {
      async write(bytes) {
        throwIfFailed();
        if (!file.write(bytes)) await once(file, 'drain');
      },
      async finish() {
        file.end();
        await closed;
        throwIfFailed();
        // A new file is durable only after the directory that holds it has been synced.
        for (let name = path; name !== dirname(firstMade ?? path); name = dirname(name)) {
          const directory = await open(dirname(name));
          await directory.sync().finally(() => directory.close());
        }
      },
      async abandon() {
        file.destroy();
        await closed;
      },
    };
  }

  async get(key: string, range?: ByteRange): Promise<AsyncIterable<Buffer> | undefined> {
    const file = await open(join(this.root, key)).catch(ignoreCodes('ENOENT'));
    return file && blocksOf(file, range);
  }

  async *keysIn(folder: string): AsyncGenerator<string> {
    const names = await readdir(join(this.root, folder)).catch(ignoreCodes('ENOENT'));
    for (const name of names ?? []) yield `${folder}/${name}`;
  }

  async delete(key: string): Promise<void> {
    const path = join(this.root, key);
    await rm(path, { force: true });
    await rmdir(dirname(path)).catch(ignoreCodes('ENOTEMPTY', 'ENOENT'));
  }

  /** Resolves to the first directory that had to be created. */
  private async makeFolder(path: string): Promise<string | undefined> {
    try {
      return await mkdir(path, { recursive: true, mode: 0o700 });
    } catch (error) {
      // Node reports a read-only disk here as ENOENT.
      await access(this.root, constants.W_OK);
      throw error;
    }
  }
}
