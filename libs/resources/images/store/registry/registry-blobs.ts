import { Injectable } from '@nestjs/common';
import { ApiError, currentActor, Download, notFound } from '#platform';
import type { ImageBlob } from '../image-blob.entity.js';
import { ImageBlobs } from '../image-blobs.js';
import { DIGEST } from '../image-names.js';
import { sendCreated } from './registry-call.js';
import type { RegistryCall } from './registry-call.js';

/** The name of an upload that has no bytes yet. Once it has them, their digest is its name. */
const EMPTY_UPLOAD = 'new';

async function assertNoMore(body: AsyncIterable<Buffer>): Promise<void> {
  for await (const chunk of body) {
    if (chunk.length === 0) continue;
    throw new ApiError('INVALID_INPUT', 'A blob must come in one request, and not in chunks.');
  }
}

/** An upload has no state but its address, so each of its requests may reach another api. */
@Injectable()
export class RegistryBlobs {
  constructor(private readonly blobs: ImageBlobs) {}

  async read({ ref, reply }: RegistryCall): Promise<void> {
    const found = await this.get(ref);
    const headers = {
      'content-type': 'application/octet-stream',
      'content-length': found.blob.sizeBytes,
      'docker-content-digest': found.digest,
    };
    await new Download(200, headers, () => this.blobs.read(found)).send(reply);
  }

  async beginUpload({ name, reply }: RegistryCall): Promise<void> {
    const location = `/v2/${name}/blobs/uploads/${EMPTY_UPLOAD}`;
    await reply.status(202).headers({ location, range: '0-0' }).send();
  }

  async upload(call: RegistryCall): Promise<void> {
    const { digest, blob } = await this.bytesOf(call);
    const location = `/v2/${call.name}/blobs/uploads/${digest}`;
    const range = `0-${Math.max(0, blob.sizeBytes - 1)}`;
    await call.reply.status(202).headers({ location, range }).send();
  }

  async finishUpload(call: RegistryCall, claimed: unknown): Promise<void> {
    const { digest } = await this.bytesOf(call);
    if (digest !== claimed) {
      throw new ApiError('INVALID_INPUT', `The blob has the digest ${digest}, not the given one.`);
    }
    await sendCreated(call.reply, `/v2/${call.name}/blobs/${digest}`, digest);
  }

  private async bytesOf({ ref, body }: RegistryCall): Promise<ImageBlob> {
    if (!ref || ref === EMPTY_UPLOAD) return this.blobs.upload(currentActor().tenantId, body);
    await assertNoMore(body);
    return this.get(ref);
  }

  private async get(digest: string): Promise<ImageBlob> {
    const digests = DIGEST.test(digest) ? [digest] : [];
    const [found] = await this.blobs.findOfTenant(currentActor().tenantId, digests);
    if (!found) throw notFound('blob', digest);
    return found;
  }
}
