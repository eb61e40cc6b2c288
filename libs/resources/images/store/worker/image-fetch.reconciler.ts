import { Injectable } from '@nestjs/common';
import { Archives, HostImages } from '#drivers';
import { currentHostId, DamagedBlob, Database, engineNameOf, onHost } from '#platform';
import { gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { ImagePull } from '../../image-pull.entity.js';
import { ImageWaiters } from '../../worker/image-waiters.js';
import { ImageBlobs } from '../image-blobs.js';
import { digestReferenceOf, parseReference } from '../image-names.js';
import { loadArchiveOf } from '../load-archive.js';
import { IMAGE_FETCH, LoadedImage } from '../stored-image.entity.js';
import type { StoredImage } from '../stored-image.entity.js';
import { StoredImagesStore } from '../stored-images.store.js';

/** How many images of the same name are searched for layers that the host has. */
const SIBLINGS = 4;

/** Loads a stored image into a host's engine, and wakes all that wait for it. */
@Injectable()
export class ImageFetchReconciler extends Reconciler {
  readonly kind = IMAGE_FETCH;

  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly store: StoredImagesStore,
    private readonly blobs: ImageBlobs,
    private readonly hostImages: HostImages,
    private readonly archives: Archives,
    private readonly waiters: ImageWaiters,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const fetch = await this.db.unscoped(ImagePull).findOneBy({ id: run.id });
    if (!fetch) return gone();
    const reference = parseReference(fetch.image);
    const isWanted = (await this.waiters.isWanted(fetch)) && (await this.hosts.find(fetch.hostId));
    const image = isWanted && reference && (await this.store.find(reference));
    const failure = image ? await onHost(fetch.hostId, () => this.load(run, image)) : undefined;
    return gone(() => this.waiters.end(fetch, failure));
  }

  override async explain(id: string, { reason, isFailure }: Setback): Promise<void> {
    const fetch = await this.db.unscoped(ImagePull).findOneBy({ id });
    if (fetch && isFailure) await this.waiters.end(fetch, reason);
    else if (fetch) await this.waiters.setReason(fetch, reason);
  }

  /** Resolves to why the host cannot have the image, if it cannot. */
  private async load(run: Run, image: StoredImage): Promise<string | undefined> {
    const name = engineNameOf(digestReferenceOf(image));
    const row = { hostId: currentHostId(), name, imageId: image.id };
    await run.write(() => this.db.unscoped(LoadedImage).upsert(row, ['hostId', 'name']));

    const blobs = await this.blobs.getAll([image.configDigest, ...image.layerDigests]);
    const send = (skippedLayers: number) =>
      this.archives.loadImage(loadArchiveOf(this.blobs, name, blobs, skippedLayers));
    const diffIds = blobs.slice(1).map(({ diffId }) => diffId);
    const present = await this.presentLayersOf(image, diffIds);
    try {
      // Not every engine takes an archive that lacks the layers which it has.
      const failure = await send(present);
      return failure && present > 0 ? await send(0) : failure;
    } catch (error) {
      if (error instanceof DamagedBlob) return `It is damaged: ${error.message}.`;
      throw error;
    }
  }

  /** How many of the image's lowest layers the host has as a part of a related image. */
  private async presentLayersOf(image: StoredImage, diffIds: string[]): Promise<number> {
    const siblings = await this.store.siblingsOf(image, SIBLINGS);
    const names = [...image.bases, ...siblings.map(digestReferenceOf)];
    const related = await Promise.all(names.map((name) => this.hostImages.inspect(name)));
    const counts = related.map((other) => {
      const firstOther = diffIds.findIndex((diffId, at) => other?.diffIds[at] !== diffId);
      return firstOther < 0 ? diffIds.length : firstOther;
    });
    return Math.max(0, ...counts);
  }
}
