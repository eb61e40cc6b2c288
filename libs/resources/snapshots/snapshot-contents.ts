import { Injectable } from '@nestjs/common';
import { BlobStore, DataKeys, storeContents } from '#platform';
import { folderOf } from './snapshot.entity.js';
import type { Snapshot } from './snapshot.entity.js';

export type StoredContents = Pick<Snapshot, 'blob' | 'contentBytes'>;

export interface Contents {
  sizeBytes: number;
  /** No chunk can be trusted until the last has been read without a `DamagedBlob`. */
  chunks: AsyncIterable<Buffer>;
}

/**
 * Writes and reads a snapshot's bytes in the blob store, encrypted if the snapshot has a
 * `kmsKeyId`.
 */
@Injectable()
export class SnapshotContents {
  constructor(
    private readonly store: BlobStore,
    private readonly dataKeys: DataKeys,
  ) {}

  /**
   * Call this first, so that no source is frozen again and again while the store or a key provider
   * is unreachable.
   */
  async assertWritable(snapshot: Snapshot): Promise<void> {
    await this.keyOf(snapshot);
    await this.store.assertWritable(folderOf(snapshot));
  }

  async write(snapshot: Snapshot, chunks: AsyncIterable<Buffer>): Promise<StoredContents> {
    return storeContents(this.store, folderOf(snapshot), chunks, await this.keyOf(snapshot));
  }

  async read(snapshot: Snapshot): Promise<Contents> {
    const { id, blob, contentBytes } = snapshot;
    if (!blob) throw new Error(`The snapshot ${id} holds nothing`);
    await this.store.assertShared();
    const key = await this.keyOf(snapshot);
    const stored = this.store.read(blob);
    return { sizeBytes: contentBytes ?? blob.sizeBytes, chunks: key?.decrypt(stored) ?? stored };
  }

  private async keyOf(snapshot: Snapshot) {
    return snapshot.kmsKeyId ? this.dataKeys.of(snapshot) : undefined;
  }
}
