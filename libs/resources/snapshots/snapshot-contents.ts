import { Injectable } from '@nestjs/common';
import { BlobStore, DataKeys, storeContents } from '#platform';
import { folderOf } from './snapshot.entity.js';
import type { Snapshot } from './snapshot.entity.js';

export type StoredContents = Pick<Snapshot, 'blob' | 'contentBytes'>;

export interface Contents {
  sizeBytes: number;
  /** Nothing in them is to be trusted until they have ended without a `DamagedBlob`. */
  chunks: AsyncIterable<Buffer>;
}

/** The one way in and out of the blob store for a snapshot's bytes. With a `kmsKeyId`, it encrypts. */
@Injectable()
export class SnapshotContents {
  constructor(
    private readonly store: BlobStore,
    private readonly dataKeys: DataKeys,
  ) {}

  /** Asked first, so that no source is frozen again and again while the store or a key provider is away. */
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
