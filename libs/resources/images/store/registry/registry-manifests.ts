import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  ConcurrencyLimiter,
  currentActor,
  Database,
  Download,
  notFound,
  quote,
} from '#platform';
import { ImageBlobs } from '../image-blobs.js';
import { assertDocumentSize, imageInIndex } from '../image-formats.js';
import { DIGEST, TAG } from '../image-names.js';
import { ImageStore } from '../image-store.js';
import type { StoredImage } from '../stored-image.entity.js';
import { sendCreated } from './registry-call.js';
import type { RegistryCall } from './registry-call.js';

async function documentIn(body: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of body) {
    assertDocumentSize('manifest', (bytes += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

@Injectable()
export class RegistryManifests {
  constructor(
    private readonly db: Database,
    private readonly limiter: ConcurrencyLimiter,
    private readonly images: ImageStore,
    private readonly blobs: ImageBlobs,
  ) {}

  async read({ name, ref, reply }: RegistryCall): Promise<void> {
    const { digest, mediaType } = await this.get(name, ref);
    const [manifest] = await this.blobs.getAll([digest]);
    if (!manifest) throw new Error('An image has its manifest');
    const headers = {
      'content-type': mediaType,
      'content-length': manifest.blob.sizeBytes,
      'docker-content-digest': digest,
    };
    await new Download(200, headers, () => this.blobs.read(manifest)).send(reply);
  }

  /** An index is not kept. Its tag goes to the image in it that is for this platform. */
  async write({ name, ref, body, reply }: RegistryCall): Promise<void> {
    const bytes = await documentIn(body);
    const digest = `sha256:${hash('sha256', bytes)}`;
    const tag = TAG.test(ref) ? ref : undefined;
    if (!tag && ref !== digest) {
      throw new ApiError(
        'INVALID_INPUT',
        `${quote(ref)} is neither a tag nor the digest ${digest}.`,
      );
    }
    const chosen = imageInIndex(bytes);
    const image = chosen ? await this.get(name, chosen) : await this.images.check(bytes);
    await this.limiter.run(currentActor().tenantId, () =>
      this.db.transaction(() => this.images.add(name, image, { tag })),
    );
    await sendCreated(reply, `/v2/${name}/manifests/${image.digest}`, digest);
  }

  private async get(name: string, version: string): Promise<StoredImage> {
    const ref = `${name}${DIGEST.test(version) ? '@' : ':'}${version}`;
    const image = (DIGEST.test(version) || TAG.test(version)) && (await this.images.find(ref));
    if (!image) throw notFound('image', ref);
    return image;
  }
}
