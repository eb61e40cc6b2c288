import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import {
  ApiError,
  currentActor,
  Database,
  Hooks,
  IMAGE_STORE_HOST,
  Installation,
  notFound,
  quote,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { Quotas } from '#resources/identity';
import type { ImageBlob } from './image-blob.entity.js';
import { ImageBlobs } from './image-blobs.js';
import { ImageBlobsStore } from './image-blobs.store.js';
import { assertDocumentSize, parseConfig, parseManifest } from './image-formats.js';
import { parseReference } from './image-names.js';
import { IMAGE_RETENTION, IMAGES_IN_USE, StoredImage } from './stored-image.entity.js';
import { StoredImagesStore } from './stored-images.store.js';

const MAX_IMAGES = 2000;
const MAX_TAGS_OF_IMAGE = 100;

/** An image whose blobs are all stored and have been checked. */
export type CheckedImage = Pick<
  StoredImage,
  'digest' | 'mediaType' | 'configDigest' | 'layerDigests' | 'sizeBytes' | 'exposedPorts'
>;

/** The current tenant's images. */
@Injectable()
export class ImageStore {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly installation: Installation,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly history: History,
    private readonly blobs: ImageBlobs,
    private readonly uses: ImageBlobsStore,
    private readonly store: StoredImagesStore,
  ) {}

  private get images() {
    return this.db.owned(StoredImage, 'image');
  }

  /**
   * Checks and stores a manifest, outside any transaction. An engine that has a layer skips its
   * bytes, so an image that only claimed another tenant's layer would get that layer's files.
   */
  async check(manifestBytes: Buffer): Promise<CheckedImage> {
    const { tenantId } = currentActor();
    const manifest = parseManifest(manifestBytes);
    const digests = [manifest.config, ...manifest.layers].map(({ digest }) => digest);
    const found = await this.blobs.findOfTenant(tenantId, digests);
    const blobOf = ({ digest }: { digest: string }): ImageBlob => {
      const blob = found.find((it) => it.digest === digest);
      if (blob) return blob;
      throw new ApiError('INVALID_INPUT', `The blob ${digest} has not been uploaded.`);
    };
    const config = blobOf(manifest.config);
    const layers = manifest.layers.map(blobOf);
    assertDocumentSize('config', config.blob.sizeBytes);
    const { diffIds, exposedPorts } = parseConfig(await buffer(this.blobs.read(config)));
    if (diffIds.join() !== layers.map(({ diffId }) => diffId).join()) {
      throw new ApiError(
        'INVALID_INPUT',
        "The image's layers are not those that its config names.",
      );
    }
    return {
      digest: (await this.blobs.upload(tenantId, [manifestBytes])).digest,
      mediaType: manifest.mediaType,
      configDigest: config.digest,
      layerDigests: layers.map(({ digest }) => digest),
      sizeBytes: layers.reduce((sum, { blob }) => sum + blob.sizeBytes, 0),
      exposedPorts,
    };
  }

  /** Must run in a transaction. Adding an image again only marks it as used. */
  async add(
    name: string,
    checked: CheckedImage,
    { tag, bases = [] }: { tag?: string; bases?: string[] },
  ): Promise<StoredImage> {
    const { digest, configDigest, layerDigests } = checked;
    const { id: tenantId } = await this.quotas.lock();
    let [image] = await this.images.find({ name, digest });
    if (image) await this.store.markUsed([image]);
    else {
      await this.images.assertBelowLimit(MAX_IMAGES);
      image = await this.images.insert({ ...checked, name, bases, tags: [], usedAt: new Date() });
    }
    const digests = [digest, configDigest, ...layerDigests];
    await this.uses.addUses({ holderId: image.id, tenantId, expiresAt: null }, digests);
    await this.uses.removeUses(tenantId, digests);
    if (tag && !image.tags.includes(tag) && image.tags.length >= MAX_TAGS_OF_IMAGE) {
      throw new ApiError(
        'RESOURCE_LIMIT_EXCEEDED',
        `An image has at most ${MAX_TAGS_OF_IMAGE} tags.`,
      );
    }
    if (tag) await this.store.moveTag(image, tag);
    await this.history.record('image.add', image, { name, digest, tag });
    return image;
  }

  list(query: PageQuery & { name?: string }): Promise<Page<StoredImage>> {
    const where = query.name ? { name: query.name } : {};
    return this.images.page(query, { where, newestFirst: true });
  }

  /** @param ref is an id, a full name, or a name with a tag or a digest. */
  async get(ref: string): Promise<StoredImage> {
    const image = await this.find(ref.trim());
    if (!image) throw notFound('image', ref);
    return image;
  }

  async find(ref: string): Promise<StoredImage | undefined> {
    if (isUUID(ref, 'loose')) return this.images.lookUp(ref);
    const { tenantId } = currentActor();
    const reference =
      parseReference(ref) ?? parseReference(`${IMAGE_STORE_HOST}/${tenantId}/${ref}`);
    if (reference?.tenantId !== tenantId) return undefined;
    return (await this.store.find(reference)) ?? undefined;
  }

  async delete(ref: string): Promise<void> {
    await this.quotas.lock();
    const image = await this.get(ref);
    const { id, name, digest } = image;
    if ((await this.inUseAmong(image.tenantId, [image])).length > 0) {
      const message = `The image ${quote(name)} at ${digest} is in use. Delete or change what uses it first.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.images.delete(image);
    await this.uses.removeUses(id);
    await this.history.record('image.delete', image, { name, digest });
    await this.ledger.request(IMAGE_RETENTION, { id: this.installation.id });
  }

  async deleteUnusedNamed(name: string): Promise<void> {
    await this.quotas.lock();
    const named = await this.images.find({ name });
    const used = await this.inUseAmong(currentActor().tenantId, named);
    for (const { id } of named.filter((it) => !used.includes(it))) await this.delete(id);
  }

  async inUseAmong(tenantId: string, images: StoredImage[]): Promise<StoredImage[]> {
    const names = (await this.hooks.call(IMAGES_IN_USE, tenantId)).flat();
    const used = names.flatMap((name) => parseReference(name) ?? []);
    return images.filter(({ name, digest, tags }) =>
      used.some((it) => it.name === name && [digest, ...tags].includes(it.version)),
    );
  }
}
