import type { DataKey } from '../crypto/data-key.js';
import type { BlobStore } from './blob-store.js';
import type { StoredBlob } from './parted-blobs.js';

/**
 * Stores `chunks`, encrypted if there is a key. `contentBytes` is their length before encryption.
 */
export async function storeContents(
  store: BlobStore,
  folder: string,
  chunks: AsyncIterable<Buffer>,
  key?: DataKey,
): Promise<{ blob: StoredBlob; contentBytes: number }> {
  let contentBytes = 0;
  async function* counted() {
    for await (const chunk of chunks) {
      contentBytes += chunk.length;
      yield chunk;
    }
  }
  const blob = await store.write(folder, key?.encrypt(counted()) ?? counted());
  return { blob, contentBytes };
}
