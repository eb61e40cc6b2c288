import { Injectable } from '@nestjs/common';
import { HostImages } from '#drivers';
import { currentContext, currentHostId, Database, Pending } from '#platform';
import { ImageWaiters } from '../../worker/image-waiters.js';
import { digestReferenceOf, parseReference, referenceOf } from '../image-names.js';
import { IMAGE_FETCH, LoadedImage } from '../stored-image.entity.js';
import { StoredImagesStore } from '../stored-images.store.js';

/** `ImageSupply` for the names of stored images. What a host has proves nothing: only the store does. */
@Injectable()
export class StoredImageSupply {
  constructor(
    private readonly db: Database,
    private readonly store: StoredImagesStore,
    private readonly hostImages: HostImages,
    private readonly waiters: ImageWaiters,
  ) {}

  async ensure(tenantId: string, name: string): Promise<string | undefined> {
    const { work } = currentContext();
    if (!work) throw new Error('Only background work can wait for an image');
    const reference = parseReference(name);
    const image = reference?.tenantId === tenantId && (await this.store.find(reference));
    if (!image) return `This tenant has no stored image ${name}.`;
    await this.store.markUsed([image]);

    const key = { hostId: currentHostId(), image: digestReferenceOf(image), loginDigest: '' };
    const loaded = await this.hostImages.inspect(key.image);
    if (!loaded) {
      const failure = await this.waiters.takeFailure(work, key);
      if (failure) return `The image ${image.name} could not be loaded: ${failure}`;
      const reason = await this.waiters.join(work, IMAGE_FETCH, key, { tenantId });
      throw new Pending(reason ?? `Loading the image ${image.name} from the store.`);
    }
    const tagged = referenceOf(reference);
    if (tagged !== key.image && (await this.hostImages.inspect(tagged))?.id !== loaded.id) {
      const row = { hostId: key.hostId, name: tagged, imageId: image.id };
      await work.write(() => this.db.unscoped(LoadedImage).upsert(row, ['hostId', 'name']));
      await this.hostImages.tag(loaded.id, tagged);
    }
    return undefined;
  }
}
