import { Inject, Injectable } from '@nestjs/common';
import { ApiError, BYTES_PER_GB, DAY_MS, fromNow, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { Blobs } from '#resources/blobs';
import { DiffIdReader } from './diff-id.js';
import type { ImageBlob } from './image-blob.entity.js';
import { ImageBlobsStore } from './image-blobs.store.js';
import type { BlobHolder } from './image-blobs.store.js';

type Bytes = AsyncIterable<Buffer> | Iterable<Buffer>;

/** An upload that no image has come to use is removed after this time. */
const UPLOAD_KEPT_MS = DAY_MS;

const uploadsOf = (tenantId: string): BlobHolder => ({
  holderId: tenantId,
  tenantId,
  expiresAt: fromNow(UPLOAD_KEPT_MS),
});

/** Stores and reads the bytes of images. A write is slow, so it must be outside any transaction. */
@Injectable()
export class ImageBlobs {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly blobs: Blobs,
    private readonly store: ImageBlobsStore,
  ) {}

  /** Stores a blob for an image that the tenant is about to add. */
  async upload(tenantId: string, bytes: Bytes): Promise<ImageBlob> {
    const limit = this.settings.CLOUDYARD_IMAGE_STORE_GB;
    let bytesLeft = limit * BYTES_PER_GB - (await this.store.bytesOfTenant(tenantId));
    async function* limited() {
      for await (const chunk of bytes) {
        if ((bytesLeft -= chunk.length) < 0) {
          const message = `This tenant's images would take over ${limit} GiB. Delete some first.`;
          throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit });
        }
        yield chunk;
      }
    }
    return this.write(uploadsOf(tenantId), limited());
  }

  /** Lets a tenant's coming image have blobs of an image that the tenant may run. */
  share(tenantId: string, digests: string[]): Promise<void> {
    return this.store.addUses(uploadsOf(tenantId), digests);
  }

  /** Stores a blob that is no tenant's, until its holder releases it. */
  keep(holderId: string, bytes: Bytes): Promise<ImageBlob> {
    return this.write({ holderId, tenantId: null, expiresAt: null }, bytes);
  }

  release(holderId: string): Promise<void> {
    return this.store.removeUses(holderId);
  }

  getAll(digests: string[]): Promise<ImageBlob[]> {
    return this.store.getAll(digests);
  }

  /** Those of the blobs that the tenant has, in any order. */
  findOfTenant(tenantId: string, digests: string[]): Promise<ImageBlob[]> {
    return this.store.findOfTenant(tenantId, digests);
  }

  read({ blob }: ImageBlob): AsyncGenerator<Buffer> {
    return this.blobs.read([blob]);
  }

  private write(holder: BlobHolder, bytes: Bytes): Promise<ImageBlob> {
    const reader = new DiffIdReader();
    return this.blobs.write('images', reader.pass(bytes), async (blob) => {
      const digest = `sha256:${blob.sha256}`;
      const row = await this.store.insertIfNew({ digest, diffId: reader.diffId ?? digest, blob });
      if (row.blob.key !== blob.key) await this.blobs.release([blob]);
      await this.store.addUses(holder, [digest]);
      return row;
    });
  }
}
